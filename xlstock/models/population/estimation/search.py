"""The optima of the posterior. Lengths by month can suit several values of K, so the search has several starts."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from xlstock.errors import ModelError
from xlstock.models.growth import Growth
from xlstock.models.population.equations.parameters import Name
from xlstock.models.population.equations.structure import LINF, K
from xlstock.models.population.estimation.likelihood import Posterior
from xlstock.models.population.estimation.optimum import Optimum, minimise
from xlstock.models.population.estimation.problem import Problem
from xlstock.models.population.estimation.terms import growth_priors
from xlstock.models.population.estimation.weighting import Dispersion, dispersion

_ROUGH, _EXACT = 0.5, 0.03  # tolerances, in cost
_FIRST_STEPS, _ROUGH_STEPS = 5, 30
_MOST_FOLLOWED = 3  # starts that go on after their first steps
_LOG_K_APART = 0.5  # between the starts
_PRIOR_SDS = 1.8  # how far the starts reach
_SAME_K = 0.1  # optima whose log K differ by less are one
_FAR_WORSE = 5.0  # in cost: an optimum that can be left out


@dataclass(frozen=True)
class Found:
    """The `optima`, best first, of a `posterior` whose weights follow the `scatter` of a first fit."""

    problem: Problem
    posterior: Posterior
    optima: list[Optimum]
    scatter: Dispersion


@dataclass(frozen=True)
class _Trial:
    posterior: Posterior
    optimum: Optimum

    @property
    def growth(self) -> Growth:
        return Growth(*np.exp(self.optimum.point.run.life[[LINF, K]]))

    @property
    def values(self) -> dict[Name, float]:
        return dict(zip(self.posterior.model.parameters.names, self.optimum.point.values, strict=True))


def search(problem: Problem, starts: Sequence[Growth], progress: Callable[[float], None]) -> Found:
    guesses = _guesses(problem, starts)
    trials = []
    for done, guess in enumerate(guesses, start=1):
        posterior = problem.posterior(guess.linf, (guess.k,))
        with suppress(ModelError):  # one start may fail where another does not
            trials.append(
                _trial(problem, posterior, guess, _FIRST_STEPS if len(guesses) > 1 else _ROUGH_STEPS)
            )
        progress(done / (len(guesses) + 2))
    if not trials:
        raise ModelError("the population model has no best fit to these data")
    if len(guesses) > 1:
        promising = _distinct([x.optimum for x in trials], math.inf)[:_MOST_FOLLOWED]
        trials = [_followed(problem, trials[i]) for i in promising]

    best = min(trials, key=lambda x: x.optimum.point.cost)
    scatter = dispersion(problem.observations, best.posterior, best.optimum.point)
    problem = problem.weighted(scatter)
    # Lower weights bring the optima closer in cost.
    margin = 2 * _FAR_WORSE * np.max([problem.dispersion.lengths, problem.dispersion.shapes])
    trials = [trials[i] for i in _distinct([x.optimum for x in trials], margin)]
    posterior = problem.posterior(best.growth.linf, tuple(x.growth.k for x in trials))
    optima = [minimise(posterior, posterior.model.parameters.values_from(x.values), _EXACT) for x in trials]
    return Found(problem, posterior, [optima[i] for i in _distinct(optima, _FAR_WORSE)], scatter)


def _guesses(problem: Problem, starts: Sequence[Growth]) -> list[Growth]:
    linf, k = growth_priors(problem.observations, problem.priors)
    reach = round(_PRIOR_SDS * k.log_sd / _LOG_K_APART - 0.25)
    spaced = [Growth(linf.value, k.value * math.exp(i * _LOG_K_APART)) for i in range(-reach, reach + 1)]
    return spaced + [Growth(x.linf if linf.cv else linf.value, x.k if k.cv else k.value) for x in starts]


def _trial(problem: Problem, posterior: Posterior, guess: Growth, steps: int) -> _Trial:
    linf, k = growth_priors(problem.observations, problem.priors)
    start: dict[Name, float] = {
        (name,): math.log(value / prior.value) / prior.log_sd
        for name, value, prior in (("linf", guess.linf, linf), ("k", guess.k, k))
        if prior.cv
    }
    values = posterior.model.parameters.values_from(start)
    return _Trial(posterior, minimise(posterior, values, _ROUGH, steps))


def _followed(problem: Problem, trial: _Trial) -> _Trial:
    """The trial taken to its optimum, on a structure that suits the growth that it has reached."""
    posterior = problem.posterior(trial.growth.linf, (trial.growth.k,))
    values = posterior.model.parameters.values_from(trial.values)
    return _Trial(posterior, minimise(posterior, values, _ROUGH, _ROUGH_STEPS))


def _distinct(optima: list[Optimum], margin: float) -> list[int]:
    """The places of the optima that differ in K and lie within `margin` of the best, best first."""
    order = sorted(range(len(optima)), key=lambda i: optima[i].point.cost)
    kept: list[int] = []
    for i in order:
        near = any(abs(optima[i].point.run.life[K] - optima[j].point.run.life[K]) < _SAME_K for j in kept)
        if not near and optima[i].point.cost <= optima[order[0]].point.cost + margin:
            kept.append(i)
    return kept
