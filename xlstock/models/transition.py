"""The years between one of Thompson and Bell's steady states and the next, with steady recruitment."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import exprel

from xlstock.errors import ModelError
from xlstock.models.arrays import Array, require_positive
from xlstock.models.growth import Growth, time_in_class
from xlstock.models.thompson_bell import thompson_bell


@dataclass(frozen=True)
class Transition:
    """`yields` and the mean `biomass` have a value for each year after the change, in the unit of the weights.

    `catch` is in numbers, with a row for each year and a column for each class. `before` and `after` are the
    yields of the two steady states.
    """

    yields: Array
    biomass: Array
    catch: Array
    before: float
    after: float


def transition(
    lower: Array,
    f: Array,
    new_f: Array,
    recruits: float,
    weights: Array,
    growth: Growth,
    m: float,
    years: int = 10,
) -> Transition:
    """F at length changes from `f` to `new_f` at the start of the first year. The last class is a plus group.

    There is no time step: each integral is taken exactly, between the ages or times at which a rate changes.
    """
    require_positive(m=m, years=years)
    if not len(lower) == len(f) == len(new_f) == len(weights):
        raise ModelError("each class needs an F, a new F and a weight")
    starts = time_in_class(lower[0], lower, growth)  # years since recruitment
    old, new = _mortality_so_far(starts, f + m), _mortality_so_far(starts, new_f + m)

    def log_alive(age: Array, time: Array) -> Array:
        at_change = np.maximum(age - time, 0)
        return np.asarray(new(at_change) - old(at_change) - new(age))

    ends = np.arange(years + 1.0)
    times = _merged(ends, np.clip(starts[:, None] - starts, 0, years))
    entering = np.zeros((years, len(lower) + 1))
    entering[:, :-1] = _integrals(times, log_alive(starts[:, None], times), ends[:-1]).T
    ages = _merged(starts, starts + ends[:, None])
    alive = log_alive(ages, ends[:, None])
    present = _integrals(ages, alive, starts)
    # Older fish were already in the plus group at the change, so their numbers fall with age at its old Z.
    present[:, -1] += np.exp(alive[:, -1]) / (f[-1] + m)

    deaths = np.maximum(-np.diff(entering, axis=1) - np.diff(present, axis=0), 0)
    mean_number = recruits * deaths / (new_f + m)
    catch = mean_number * new_f
    before, after = (float(thompson_bell(lower, x, recruits, growth, m).catch @ weights) for x in (f, new_f))
    return Transition(catch @ weights, mean_number @ weights, catch, before, after)


def _mortality_so_far(starts: Array, z: Array) -> Callable[[Array], Array]:
    """The integral of Z from recruitment to an age."""
    totals = np.append(0.0, np.cumsum(z[:-1] * np.diff(starts)))
    return lambda age: np.asarray(np.interp(age, starts, totals) + z[-1] * np.maximum(age - starts[-1], 0))


def _merged(shared: Array, rows: Array) -> Array:
    """Each of the `rows` with the `shared` values, in rising order."""
    return np.sort(np.hstack([np.broadcast_to(shared, (len(rows), len(shared))), rows]))


def _integrals(x: Array, log_y: Array, starts: Array) -> Array:
    """Of each row of y from each of the `starts` to the next, or to the end, where ln(y) is straight between the `x`."""
    pieces = np.diff(x) * np.exp(np.maximum(log_y[:, :-1], log_y[:, 1:])) * exprel(-np.abs(np.diff(log_y)))
    places = np.searchsorted(starts, x[:, :-1], side="right") - 1 + len(starts) * np.arange(len(x))[:, None]
    sums = np.bincount(places.ravel(), pieces.ravel(), len(x) * len(starts))
    return np.asarray(sums, float).reshape(len(x), -1)
