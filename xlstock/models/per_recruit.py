"""Yield and biomass per recruit, with knife-edge selection and cubic weight. Beverton and Holt (1957)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlstock.errors import ModelError
from xlstock.models import reference_points
from xlstock.models.arrays import Array, require_positive
from xlstock.models.growth import Growth, time_in_class

_HIGHEST_E = 0.999  # E = 1 would take an infinite F


@dataclass(frozen=True)
class ExploitationTargets:
    """Each is None where the curve does not reach it below E = 1."""

    e_max: float | None
    e_01: float | None
    e_05: float | None


def biomass_per_recruit(
    f: ArrayLike, m: float, lc: float, growth: Growth, winf: float = 1.0, lr: float = 0.0
) -> Array:
    """Mean biomass above the length at first capture `lc`, for each fish that reaches `lr` (cm).

    It comes in the unit of `winf`. The defaults give FiSAT's relative form.
    """
    require_positive(m=m)
    if not lr <= lc < growth.linf:
        raise ModelError(f"the length at first capture, {lc:g} cm, does not lie between {lr:g} cm and L∞")
    z, k, u = np.asarray(f, float) + m, growth.k, 1 - lc / growth.linf
    survival = float(np.exp(-m * time_in_class(lr, lc, growth)))
    lifetime: Array = 1 / z - 3 * u / (z + k) + 3 * u**2 / (z + 2 * k) - u**3 / (z + 3 * k)
    return winf * survival * lifetime


def yield_per_recruit(
    f: ArrayLike, m: float, lc: float, growth: Growth, winf: float = 1.0, lr: float = 0.0
) -> Array:
    """Y/R in the unit of `winf`. The defaults give the relative yield per recruit, Y′/R."""
    fishing: Array = np.asarray(f, float)
    return fishing * biomass_per_recruit(f, m, lc, growth, winf, lr)


def relative_biomass_per_recruit(f: ArrayLike, m: float, lc: float, growth: Growth) -> Array:
    """B/R as a share of its value without fishing."""
    return biomass_per_recruit(f, m, lc, growth) / biomass_per_recruit(0.0, m, lc, growth)


def spawning_biomass_per_recruit(f: ArrayLike, m: float, lc: float, l50: float, growth: Growth) -> Array:
    """Mean biomass above `l50` (cm), on the scale of the defaults of `biomass_per_recruit`."""
    if l50 >= lc:
        escaping: Array = np.exp(-np.asarray(f, float) * time_in_class(lc, l50, growth))
        return escaping * biomass_per_recruit(f, m, l50, growth)
    too_small_to_catch = biomass_per_recruit(0.0, m, l50, growth) - biomass_per_recruit(0.0, m, lc, growth)
    return too_small_to_catch + biomass_per_recruit(f, m, lc, growth)


def f_at(e: ArrayLike, m: float) -> Array:
    """The fishing mortality that gives the exploitation rate `e`."""
    rate = np.asarray(e, float)
    return np.asarray(m * rate / (1 - rate))


def exploitation_targets(m: float, lc: float, growth: Growth) -> ExploitationTargets:
    """Emax, E0.1 and E0.5. As in FiSAT II, the slope for E0.1 is taken against E, not F."""

    def yields(e: ArrayLike) -> Array:
        return yield_per_recruit(f_at(e, m), m, lc, growth)

    def biomass(e: ArrayLike) -> Array:
        return biomass_per_recruit(f_at(e, m), m, lc, growth)

    return ExploitationTargets(
        e_max=reference_points.maximum(yields, _HIGHEST_E),
        e_01=reference_points.tenth_of_slope(yields, _HIGHEST_E),
        e_05=reference_points.falls_to(biomass, 0.5, _HIGHEST_E),
    )
