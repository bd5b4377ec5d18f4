"""Gillnet selection from the catches of meshes fished together: SELECT. Millar and Holst (1997)."""

import math
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_softmax, xlogy

from xlstock.errors import ModelError
from xlstock.models.arrays import Array, Mask, require_positive

Form = Literal["normal_location", "normal_scale", "lognormal"]
FORMS: tuple[Form, ...] = get_args(Form)

_NO_CURVE = "the catches do not show that larger meshes take longer fish along a bell-shaped curve"


@dataclass(frozen=True)
class GillnetSelection:
    """`mode` and `sd` (cm) are those of the smallest `mesh`. `spread` is the sd of ln(length) if lognormal, or `sd`.

    The standard errors take each fish as caught independently. Where `deviance` is well above `freedom`, they are
    too small by about the square root of the ratio.
    """

    form: Form
    mesh: float
    mode: float
    sd: float
    spread: float
    mode_se: float
    sd_se: float
    deviance: float
    freedom: int

    def retention(self, length: ArrayLike, mesh: float) -> Array:
        """From 0 to 1 at the mode, at each `length` (cm), for any `mesh` in the unit of those fitted."""
        require_positive(mesh=mesh)
        size, ratio = np.asarray(length, float), mesh / self.mesh
        if self.form == "lognormal":
            distance = np.log(np.maximum(size, 1e-300) / (ratio * self.mode))
        else:
            distance = (size - ratio * self.mode) / (ratio if self.form == "normal_scale" else 1)
        return np.asarray(np.exp(-((distance / self.spread) ** 2) / 2))


def fit_gillnet(
    length: Array, meshes: Array, catch: Array, form: Form, effort: Array | None = None
) -> GillnetSelection:
    """`catch` has a row for each mesh and a column for each `length` (midpoints, cm). NaN marks a mesh not set.

    `effort` is each mesh's relative effort or fishing power, and equal if None.
    """
    effort = np.ones(len(meshes)) if effort is None else effort
    if catch.shape != (len(meshes), len(length)) or len(effort) != len(meshes):
        raise ModelError("each mesh needs an effort, and a catch for each class")
    if not all(np.all(np.isfinite(one) & (one > 0)) for one in (length, meshes, effort)):
        raise ModelError("every length, mesh and effort must be above 0")
    held = np.nansum(catch, axis=0) > 0
    fished, counts = ~np.isnan(catch.T[held]), np.nan_to_num(catch.T[held])
    freedom = int(fished.sum() - held.sum() - 2)
    if len(np.unique(meshes[counts.sum(axis=0) > 0])) < 2 or held.sum() < 3 or freedom < 1:
        raise ModelError("it takes a catch in 2 sizes of mesh and in 3 classes")

    # Lengths as multiples of their mean keep the equations well scaled.
    unit = float(np.average(length[held], weights=counts.sum(axis=1)))
    terms = _terms(form, length[held, None] / unit, meshes / meshes.min())
    line, covariance, deviance = _multinomial_fit(terms, np.log(effort), counts, fished)
    noise = max(deviance / freedom, 1.0)
    if line[1] <= 2 * math.sqrt(noise * covariance[1, 1]) or (form != "lognormal" and line[0] <= 0):
        raise ModelError(_NO_CURVE)
    mode, sd, spread = _curve(form, line, unit).tolist()
    if mode > length[held].max() or mode * meshes.max() / meshes.min() < length[held].min():
        raise ModelError("the fitted curves all peak outside the lengths that were caught")
    steps = 1e-6 * line[1] * np.eye(2)
    slopes = np.array(
        [(_curve(form, line + h, unit) - _curve(form, line - h, unit)) / (2 * h.sum()) for h in steps]
    )
    mode_se, sd_se, _ = np.sqrt(np.diag(slopes.T @ covariance @ slopes)).tolist()
    return GillnetSelection(form, float(meshes.min()), mode, sd, spread, mode_se, sd_se, deviance, freedom)


def best_gillnet(length: Array, meshes: Array, catch: Array, effort: Array | None = None) -> GillnetSelection:
    """The form with the lowest deviance. Each has two parameters, so that is also the lowest AIC."""
    fits = []
    for form in FORMS:
        with suppress(ModelError):
            fits.append(fit_gillnet(length, meshes, catch, form, effort))
    # Where no form fits, the first says why.
    return (
        min(fits, key=lambda fit: fit.deviance)
        if fits
        else fit_gillnet(length, meshes, catch, FORMS[0], effort)
    )


def _terms(form: Form, length: Array, ratio: Array) -> Array:
    """Apart from what the meshes have in common, ln(retention) is linear in these two, by class and mesh."""
    if form == "normal_location":
        return np.stack(np.broadcast_arrays(length * ratio, -(ratio**2) / 2), axis=-1)
    scaled = np.log(length / ratio) if form == "lognormal" else length / ratio
    return np.stack([scaled, -(scaled**2) / 2], axis=-1)


def _curve(form: Form, line: Array, unit: float) -> Array:
    """The mode, the sd and the spread that the coefficients of `_terms` stand for."""
    first, second = line
    if form == "lognormal":
        if max(abs(first), 1) > 20 * second:
            raise ModelError(_NO_CURVE)
        mode, variance = unit * math.exp(first / second), 1 / second
        return np.array(
            [mode, mode * math.exp(1.5 * variance) * math.sqrt(math.expm1(variance)), variance**0.5]
        )
    mode, sd = (
        (first / second, second**-0.5) if form == "normal_scale" else (second / first, second**0.5 / first)
    )
    return np.array([unit * mode, unit * sd, unit * sd])


def _multinomial_fit(terms: Array, offset: Array, counts: Array, fished: Mask) -> tuple[Array, Array, float]:
    """The coefficients, their covariance and the deviance, by Newton's method. The likelihood has one peak."""
    totals = counts.sum(axis=1, keepdims=True)

    def log_shares(line: Array) -> Array:
        return np.asarray(log_softmax(np.where(fished, terms @ line + offset, -1e9), axis=1))

    def deviance(line: Array) -> float:
        return 2 * float(np.sum(xlogy(counts, counts / totals) - counts * log_shares(line)))

    line = np.zeros(2)
    for _ in range(60):
        share = np.exp(log_shares(line))
        centred = terms - np.einsum("cm,cmp->cp", share, terms)[:, None]
        information = np.einsum("cm,cmp,cmq->pq", totals * share, centred, centred)
        if np.linalg.matrix_rank(information) < 2:
            break
        step = np.linalg.solve(information, np.einsum("cm,cmp->p", counts, centred))
        if np.abs(step).max() < 1e-8 * (1 + np.abs(line).max()):
            return line, np.linalg.inv(information), max(deviance(line), 0.0)
        worst = deviance(line) + 1e-10 * totals.sum()
        while deviance(line + step) > worst:
            step /= 2
        line = line + step
    raise ModelError("the catches of the meshes overlap too little in length to show a curve")


def scaled_f(edges: Array, f: Array, ratio: float) -> Array:
    """F in each class for a mesh `ratio` times as wide, which takes fish `ratio` times as long. Baranov (1948).

    F is 0 below the first class, and stays level above the last.
    """
    # By the integral of F over length, so that a class that straddles two old ones takes its share of each.
    old = np.append(edges[:-1], 100 * edges[-1])
    area = np.append(0, np.cumsum(f * np.diff(old)))
    return np.asarray(np.diff(np.interp(edges / ratio, old, area)) / np.diff(edges / ratio))
