"""The long-term outcome of any level of effort, whichever model gives its curves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from xlstock.models.arrays import Array
from xlstock.results.advice import Method, Outcome, Prediction
from xlstock.results.values import numbers_if_any

Columns = dict[str, Array | None]


@dataclass(frozen=True)
class Curves:
    """Each has one value for each F-factor. `whole_biomass_t` counts any fish that `biomass_t` leaves out."""

    yield_t: Array
    biomass_t: Array
    spawning_biomass_t: Array | None
    revenue: Array | None
    catch_number: Array | None = None
    whole_biomass_t: Array | None = None

    @property
    def all_fish_t(self) -> Array:
        return self.biomass_t if self.whole_biomass_t is None else self.whole_biomass_t


@dataclass(frozen=True)
class Fishery:
    """`effort` and `cost` are those of today, and both change in step with the F-factor."""

    method: Method
    curves: Callable[[ArrayLike], Curves]
    effort: float | None = None
    cost: float | None = None

    def at(self, f_factor: float) -> Outcome:
        return self.at_each([f_factor])[0]

    def at_each(self, f_factors: Sequence[float]) -> list[Outcome]:
        if new := [x for x in f_factors if x not in self._outcomes]:
            columns: dict[str, Any] = {name: numbers_if_any(x) for name, x in self.columns(new).items()}
            for i, factor in enumerate(new):
                self._outcomes[factor] = Outcome(**{name: x and x[i] for name, x in columns.items()})
        return [self._outcomes[x] for x in f_factors]

    def over(self, f_factors: Array) -> Prediction:
        columns: dict[str, Any] = {name: numbers_if_any(x) for name, x in self.columns(f_factors).items()}
        return Prediction(self.method, **columns)

    def columns(self, f_factor: ArrayLike) -> Columns:
        """The fields of an `Outcome`, by name."""
        x = np.asarray(f_factor, float)
        if (x.shape, x.tobytes()) not in self._known:
            self.work_out(x)
        return self._known[x.shape, x.tobytes()]

    def work_out(self, *f_factors: Array) -> None:
        """For `columns` to give later. Many F-factors at once take little longer than one."""
        x = np.concatenate([[0.0], *(one.ravel() for one in f_factors)])
        curves, cost = self.curves(x), None if self.cost is None else self.cost * x
        spawning = curves.spawning_biomass_t
        columns = {name: x for name, x in vars(curves).items() if name != "whole_biomass_t"} | {
            "f_factor": x,
            "effort": None if self.effort is None else self.effort * x,
            "biomass_share": curves.all_fish_t / curves.all_fish_t[0],
            "spawning_share": None if spawning is None else spawning / spawning[0],
            "cost": cost,
            "profit": None if cost is None or curves.revenue is None else curves.revenue - cost,
        }
        start = 1
        for one in f_factors:
            own = slice(start, start := start + one.size)
            self._known[one.shape, one.tobytes()] = {
                name: None if values is None else values[own].reshape(one.shape)
                for name, values in columns.items()
            }

    @cached_property
    def current(self) -> Outcome:
        now = self.at(1.0)
        # Every option is compared with this, even where the present effort would leave no fish.
        return replace(now, yield_t=max(now.yield_t, 1e-12), biomass_t=max(now.biomass_t, 1e-12))

    @cached_property
    def _known(self) -> dict[tuple[tuple[int, ...], bytes], Columns]:
        return {}

    @cached_property
    def _outcomes(self) -> dict[float, Outcome]:
        return {}
