"""The yearly totals that are fitted: catches, indices, and the fleets' shares of the fish sampled.

Each is compared on the log scale, after its unknown multiplier (the size of the stock, or the catchability
of an index) has been solved for. So the residuals are linear in the logs of the fitted totals.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from xlstock.models.arrays import Array
from xlstock.models.population.estimation.pooling import usable_samples, year_of
from xlstock.models.population.estimation.terms import gears, known_effort
from xlstock.models.population.observations import Observations
from xlstock.priors import Priors

CATCH, INDEX, NUMBERS = range(3)


@dataclass(frozen=True)
class Totals:
    """`logs` and their `sd` are 3 × years × fleets, with an infinite sd where nothing was observed.

    `contrasts` turns the differences from the fitted logs into residuals in sd, of the `kinds` of total.
    """

    logs: Array
    sd: Array
    contrasts: Array
    kinds: Array

    def residuals(self, fitted_logs: Array) -> Array:
        return self.contrasts @ (self.logs - fitted_logs).ravel()

    def log_multiplier(self, fitted_logs: Array, kind: int, fleets: list[int] | slice) -> float:
        """The log of what the fitted totals must be multiplied by to match the observed, or 0 if there are none."""
        weights = self.sd[kind][:, fleets] ** -2
        gaps = (self.logs - fitted_logs)[kind][:, fleets]
        return float(np.sum(weights * gaps) / weights.sum()) if weights.any() else 0.0


def totals_for(
    observations: Observations, priors: Priors, years: int, widening: tuple[float, float]
) -> Totals:
    """The totals of the first `years`. The errors of catches and of indices are multiplied by `widening`."""
    trips, numbers = np.zeros((2, *observations.catch.shape))
    for sample in usable_samples(observations):
        at = year_of(sample, observations.years), sample.fleet
        trips[at] += sample.trips or np.inf
        numbers[at] += sample.counts.sum()
    fishes = known_effort(observations) != 0
    observed = np.array([np.where(fishes, observations.catch, 0), observations.index, numbers * fishes])
    observed[:, years:] = 0
    seen = observed > 0
    sd = np.full(observed.shape, priors.sampled_share_sd)
    sampling = priors.catch_of_trip_sd / np.sqrt(np.where(trips > 0, trips, np.inf))
    raised = np.hypot(priors.raised_catch_sd, sampling)
    sd[CATCH] = widening[CATCH] * np.where(sampling > 0, raised, priors.catch_sd)
    sd[INDEX] = widening[INDEX] * np.hypot(priors.catch_sd, priors.power_sd)
    sd[~seen] = np.inf

    places = np.arange(observed.size).reshape(observed.shape)
    series = [(CATCH, places[CATCH][seen[CATCH]])]
    series += [(INDEX, places[INDEX][:, x][seen[INDEX][:, x]]) for x in gears(observations.fleets).values()]
    blocks = []
    for kind, members in series:
        terms = np.zeros((len(members), observed.size))
        terms[np.arange(len(members)), members] = 1
        blocks.append((kind, _centred(terms, sd.ravel()[members])))
    for year in range(years):
        groups = _untied_groups(observations, year, np.flatnonzero(seen[NUMBERS, year]).tolist())
        terms = np.zeros((len(groups), observed.size))
        for row, group in zip(terms, groups, strict=True):
            row[places[NUMBERS, year, group]] = numbers[year, group] / numbers[year, group].sum()
        blocks.append((NUMBERS, _centred(terms, np.full(len(groups), priors.sampled_share_sd))))
    kinds = np.concatenate([np.full(len(block), float(kind)) for kind, block in blocks])
    return Totals(np.log(np.where(seen, observed, 1)), sd, np.vstack([block for _, block in blocks]), kinds)


def _centred(terms: Array, sd: Array) -> Array:
    """Each row less the weighted mean of the rows, in sd. One row alone tells nothing."""
    if len(terms) < 2:
        return terms[:0]
    centred: Array = (terms - np.average(terms, axis=0, weights=sd**-2)) / sd[:, None]
    return centred


def _untied_groups(observations: Observations, year: int, sampled: list[int]) -> list[list[int]]:
    """The sampled fleets, in groups whose shares of the catch neither catches nor efforts can tell."""
    counted, weighed = observations.effort > 0, observations.catch > 0
    members = gears(observations.fleets)
    groups: dict[tuple[str | int, ...], list[int]] = defaultdict(list)
    for i in sampled:
        gear = observations.fleets[i].gear
        if weighed[year, i] or (counted[year, i] and np.any((counted & weighed)[:, members[gear]])):
            groups["catch",].append(i)
        else:
            groups[("effort", gear) if counted[year, i] else ("fleet", i)].append(i)
    return list(groups.values())
