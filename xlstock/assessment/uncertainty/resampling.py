"""The whole chain, run again on inputs that might as well have been the true ones."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtri

from xlstock import policy, progress
from xlstock.assessment.inputs.stock_inputs import Samples, StockInputs
from xlstock.assessment.work import Resample, Work
from xlstock.copying import changed
from xlstock.models.arrays import Array
from xlstock.models.bootstrap import day_weights
from xlstock.models.growth import Growth, age_at_length
from xlstock.settings.declared import Settings
from xlstock.tables.kinds.catch import CatchTable

_DRAWN = ("linf", "k", "m", "z", "terminal_f", "lc", "l50")


def resamples(work: Work) -> Iterator[Work]:
    inputs = work.inputs
    count, seed = int(inputs.settings.resamples), int(inputs.settings.seed)
    random, tell = np.random.default_rng(seed), progress.meter(f"resampling {inputs.name}")
    # One draw from each slice of the normal curve, so that a few hundred resamples give steady intervals.
    slices = ndtri((np.arange(count) + 0.5) / count)
    normals = np.column_stack([random.permutation(slices) for _ in _DRAWN])
    normals[:, 1] = (
        policy.LINF_K_CORRELATION * normals[:, 0]
        + math.sqrt(1 - policy.LINF_K_CORRELATION**2) * normals[:, 1]
    )
    for index, normal in enumerate(normals.tolist()):
        tell(index / count)
        yield _resample(work, dict(zip(_DRAWN, normal, strict=True)), random)


def _log_sd(cv: float) -> float:
    return math.sqrt(math.log1p(cv**2))


def _resample(work: Work, normal: dict[str, float], random: np.random.Generator) -> Work:
    inputs, stock = work.inputs, work.stock
    settings, samples, catch = inputs.settings, inputs.samples, inputs.catch
    cvs = {name: getattr(settings, f"{name}_cv") for name in _DRAWN}
    factor = {name: math.exp(_log_sd(cvs[name]) * normal[name]) for name in _DRAWN}
    drawn = {
        name: value * factor[name] for name in _DRAWN if isinstance(value := getattr(settings, name), float)
    }
    weights = _day_weights(samples, random) if samples else np.ones(0)
    if inputs.redraw_growth:
        refitted = inputs.redraw_growth(_by_measured_day(samples, weights) if samples else weights, random)
        drawn |= {
            x: value
            for x, value in zip(("linf", "k"), refitted.tolist(), strict=True)
            if x not in inputs.given
        }
    if stock.catch.lower:  # below this there is nothing to analyse, and the resample fails as it should
        drawn["linf"] = max(drawn["linf"], 1.001 * stock.catch.lower[2])
    if drawn.get("lc", 0) >= drawn["linf"]:
        drawn["lc"] = policy.NEAR_LINF * drawn["linf"]
    if catch:
        catch = _another_catch(
            catch, inputs, weights, Growth(*(getattr(settings, x) for x in ("linf", "k"))), random
        )
    other = changed(inputs, settings=settings.changed(**drawn), catch=catch)
    assert stock.prediction
    return work.again(
        other, Resample(1.0 if "m" in drawn else factor["m"], np.array(stock.prediction.f_factor))
    )


def _day_weights(samples: Samples, random: np.random.Generator) -> Array:
    strata = np.zeros(len(samples.days), int) if samples.raised is None else samples.strata
    return day_weights(strata, random)


def _by_measured_day(samples: Samples, weights: Array) -> Array:
    """A day's weight in the growth fit is the mean of its sites' weights in the catch."""
    if samples.raised is None:
        return weights
    day = np.searchsorted(samples.days, samples.raised_days.astype(samples.days.dtype))
    size = len(samples.days) + 1
    return np.asarray((np.bincount(day, weights, size) + 1e-9) / (np.bincount(day, None, size) + 1e-9))[:-1]


def _another_catch(
    table: CatchTable, inputs: StockInputs, weights: Array, growth: Growth, random: np.random.Generator
) -> CatchTable:
    settings, samples = inputs.settings, inputs.samples
    lower, number = np.array([(one.lower, one.number) for one in table.classes]).T
    if samples and samples.raised is not None and samples.can_resample:
        number = weights @ samples.raised
    else:
        number = number * random.lognormal(0, _log_sd(settings.catch_cv), len(number))
    uneven = number * _year_classes(lower, growth, settings, random)
    uneven *= number @ (lower + 1) ** 3 / (uneven @ (lower + 1) ** 3)  # the yield was observed, and stays
    classes = (changed(one, number=n) for one, n in zip(table.classes, uneven.tolist(), strict=True))
    return changed(table, classes=tuple(classes))


def _year_classes(lower: Array, growth: Growth, settings: Settings, random: np.random.Generator) -> Array:
    """The models take every year class to be equal. Strong and weak ones bend the catch as fishing would."""
    age = age_at_length(np.minimum(lower, policy.NEAR_LINF * growth.linf), growth) + random.random()
    strength = random.normal(0, _log_sd(settings.recruitment_cv), int(age[-1]) + 2)
    return np.asarray(np.exp(np.interp(age, np.arange(len(strength)), strength)))
