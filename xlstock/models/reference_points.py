"""Where a yield, profit or biomass curve has its landmarks, solved for between 0 and a limit.

Each function gives None where the landmark is not inside the range. The end of the range is
never passed off as one. A `rough` answer is read from a fine grid, and is good to about 0.1%.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, minimize_scalar

from xlstock.models.arrays import Array

Curve = Callable[[ArrayLike], Array]

HIGHEST_FACTOR = 20  # how far the F-factor is searched

_SLOPE_STEP = 1e-7


def maximum(curve: Curve, limit: float, rough: bool = False) -> float | None:
    """Where `curve` is highest."""
    grid = search_grid(limit, rough)
    heights = curve(grid)
    top = int(np.argmax(heights))
    # A curve that levels off can wobble in its last digit, which is no maximum.
    if top == 0 or heights[top] - heights[-1] <= 1e-9 * abs(heights[top]):
        return None
    if rough:  # the top of a parabola, on the log scale on which the grid is even
        rise, fall = np.diff(heights[top - 1 : top + 2])
        return float(grid[top] * (grid[top + 1] / grid[top]) ** ((rise + fall) / (2 * (rise - fall))))
    bounds = (grid[top - 1], grid[top + 1])
    return float(minimize_scalar(lambda x: -curve(x), bounds=bounds, options={"xatol": 1e-10}).x)


def falls_to(
    curve: Curve, share: float, limit: float, rough: bool = False, within: float = 2e-12
) -> float | None:
    """Where `curve` first falls to `share` of its value at 0."""
    grid = search_grid(limit, rough)
    heights = curve(grid)
    level = share * heights[0]
    below = int(np.argmax(heights < level))
    if level <= 0 or below == 0:
        return None
    if rough:
        return float(np.interp(level, heights[[below, below - 1]], grid[[below, below - 1]]))
    return float(brentq(lambda x: curve(x) - level, grid[below - 1], grid[below], xtol=within))


def tenth_of_slope(curve: Curve, limit: float, rough: bool = False) -> float | None:
    """Where the slope of `curve` is a tenth of its slope at 0: F0.1. Gulland and Boerema (1973)."""
    if rough:
        middles, rise = slopes(search_grid(limit, rough), curve(search_grid(limit, rough)))
        found = float(crossings(middles, rise[None], rise[0] / 10)[0])
        return found if rise[0] > 0 and found < np.inf else None

    def slope(x: ArrayLike) -> Array:
        return (curve(np.asarray(x, float) + _SLOPE_STEP) - curve(x)) / _SLOPE_STEP

    # A closer search would only follow the rounding errors of the slope.
    return falls_to(slope, 0.1, limit, within=_SLOPE_STEP)


@cache
def search_grid(limit: float, rough: bool) -> Array:
    # Geometric, because an overfished stock has its landmarks close to 0.
    return np.concatenate([[0.0], np.geomspace(limit * 1e-5, limit, 200 if rough else 400)])


def crossings(grid: Array, curves: Array, levels: ArrayLike) -> Array:
    """Where each row of `curves` first falls below its level, or infinity. It is read between the points of `grid`."""
    above = curves - np.reshape(levels, (-1, 1))
    after = np.argmax(above < 0, axis=1)
    rows, before = np.arange(len(curves)), np.maximum(after - 1, 0)
    high, low = above[rows, before], above[rows, after]
    found = grid[before] + (grid[after] - grid[before]) * high / np.where(high > low, high - low, np.inf)
    return np.where(low < 0, found, np.inf)


def slopes(grid: Array, curves: Array) -> tuple[Array, Array]:
    """The middles of the steps of `grid`, and each row's slope there."""
    return (grid[1:] + grid[:-1]) / 2, np.diff(curves) / np.diff(grid)
