"""The length-converted catch curve, and the selection curve read from its rising limb. Pauly (1984)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, stdtrit

from xlstock.errors import ModelError
from xlstock.models.arrays import Array, Mask
from xlstock.models.growth import Growth, age_at_length, length_at_age, time_in_class

MIN_POINTS = 3  # two would leave nothing to estimate the error from
_ENOUGH_POINTS = 5
_NEAR_LINF = 0.9  # above this share of L∞, a length says little about an age
_SPARSE_TAIL = 0.005  # a share, not a count, so that raising the catch does not change the choice


@dataclass(frozen=True)
class Points:
    """Age at each class's midpoint, and ln(catch/Δt). NaN marks a class that gives no point."""

    age: Array
    log_catch: Array

    @property
    def usable(self) -> Mask:
        return np.isfinite(self.log_catch)


@dataclass(frozen=True)
class Line:
    """The regression through the chosen points. `z_low` and `z_high` are its 95% interval."""

    z: float
    z_se: float
    z_low: float
    z_high: float
    intercept: float
    r2: float


@dataclass(frozen=True)
class Ogive:
    """Selection that is logistic in age, with half the fish retained at `t50`."""

    t50: float
    steepness: float

    def retained(self, age: Array) -> Array:
        return np.asarray(expit(self.steepness * (age - self.t50)))

    def length_at(self, share: float, growth: Growth) -> float:
        """The length (cm) at which `share` of the fish is retained."""
        return float(length_at_age(self.t50 + math.log(share / (1 - share)) / self.steepness, growth))


def catch_curve_points(lower: Array, upper: Array, catch: Array, growth: Growth) -> Points:
    """A class gives a point if it has a catch and ends below L∞."""
    age, log_catch = np.full(len(lower), np.nan), np.full(len(lower), np.nan)
    aged = upper < growth.linf
    age[aged] = age_at_length((lower[aged] + upper[aged]) / 2, growth)
    caught = aged & (catch > 0)
    log_catch[caught] = np.log(catch[caught] / time_in_class(lower[caught], upper[caught], growth))
    return Points(age, log_catch)


def choose_points(lower: Array, upper: Array, catch: Array, growth: Growth) -> Mask:
    """The classes that the gear retains in full, and that are neither sparse nor close to L∞."""
    points = catch_curve_points(lower, upper, catch, growth)
    if not points.usable.any():
        return points.usable
    index = np.arange(len(lower))
    falling = points.usable & (index > np.nanargmax(points.log_catch))
    at_least_as_long = np.cumsum(catch[::-1])[::-1] / catch.sum()
    fullest = np.argmax(np.where(points.usable, catch / (upper - lower), 0))

    # Each rule gives way where it would leave too few points for a sound line.
    chosen = falling
    for rule, fewest in (
        (upper <= _NEAR_LINF * growth.linf, MIN_POINTS),
        (at_least_as_long >= _SPARSE_TAIL, MIN_POINTS),
        (index > fullest, _ENOUGH_POINTS),
    ):
        if np.count_nonzero(chosen & rule) >= fewest:
            chosen = chosen & rule
    return chosen


def points_between(
    lower: Array, upper: Array, catch: Array, growth: Growth, start: float | None, end: float | None
) -> Mask:
    """The classes from `start` to `end` (cm). An open end comes from `choose_points`, if that leaves enough."""
    automatic = choose_points(lower, upper, catch, growth)
    if start is None and end is None:
        return automatic
    given = (lower >= (start or 0)) & (upper <= (end or np.inf)) & (catch > 0)
    index, picked = np.arange(len(given)), np.flatnonzero(automatic)
    if not len(picked) or (start is not None and end is not None):
        return given
    narrowed = given & (index >= picked[0] if start is None else index <= picked[-1])
    # Only the upper end may give way: below the lower one, the gear lets fish through.
    return narrowed if start is None or np.count_nonzero(narrowed) >= MIN_POINTS else given


def fit_catch_curve(points: Points, chosen: Mask) -> Line:
    """Z as minus the slope of an unweighted regression. The interval ignores errors in L∞ and K."""
    use = chosen & points.usable
    x, y = points.age[use], points.log_catch[use]
    if len(x) < MIN_POINTS:
        raise ModelError(f"a line needs {MIN_POINTS} classes with a catch, and there are {len(x)} to use")
    slope, intercept = _straight_line(x, y)
    if slope >= 0:
        raise ModelError("the catch does not fall with age over the classes used")
    unexplained = float(np.sum((y - intercept - slope * x) ** 2))
    se = math.sqrt(unexplained / (len(x) - 2) / np.sum((x - x.mean()) ** 2))
    margin = float(stdtrit(len(x) - 2, 0.975)) * se
    r2 = 1 - unexplained / float(np.sum((y - y.mean()) ** 2))
    return Line(-slope, se, -slope - margin, -slope + margin, intercept, r2)


def observed_selection(points: Points, line: Line) -> Array:
    """Each class's catch as a share of what the line, drawn back to it, expects."""
    return np.exp(np.minimum(points.log_catch - line.intercept + line.z * points.age, 100))


def fit_ogive(points: Points, chosen: Mask, line: Line, growth: Growth) -> Ogive:
    """A logistic curve through the classes to the left of the chosen ones."""
    share = observed_selection(points, line)
    rising = (np.arange(len(share)) < np.argmax(chosen)) & (share > 0) & (share < 1)
    if np.count_nonzero(rising) < 2:
        raise ModelError("fewer than 2 classes are partly retained")
    slope, intercept = _straight_line(points.age[rising], np.log(1 / share[rising] - 1))
    if slope >= 0:
        raise ModelError("the share retained does not rise with length")
    # A nearly flat fit puts its midpoint anywhere at all.
    if not growth.t0 < -intercept / slope < np.nanmax(points.age[chosen]):
        raise ModelError("the share retained rises too slowly to show where it is a half")
    return Ogive(t50=-intercept / slope, steepness=-slope)


def _straight_line(x: Array, y: Array) -> tuple[float, float]:
    """Slope and intercept. `polyfit` is slower, and every resample comes here twice."""
    x_mean, y_mean = x.sum() / len(x), y.sum() / len(y)
    slope = (x - x_mean) @ (y - y_mean) / ((x - x_mean) @ (x - x_mean))
    return float(slope), float(y_mean - slope * x_mean)
