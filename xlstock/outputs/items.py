"""How a topic declares its tables and figures, and where each is shown."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from xlstock.outputs.table import Table
from xlstock.results.stock import Stock

if TYPE_CHECKING:  # matplotlib is slow to import
    from matplotlib.figure import Figure

# The sections of the report that follow page one. Their body is for an official, and the annex for an analyst.
Section = Literal["options", "state", "data", "caveats"]
Place = Literal["body", "annex"]


@dataclass(frozen=True)
class Chart:
    """`x` and `series` are keys of the table's columns. Over length classes the chart has bars."""

    title: str
    x: str
    series: tuple[str, ...]


@dataclass(frozen=True)
class TableOf:
    """A template asks for it by `name`. A table `in_tonnes` shows only proportions where the catch is a sample.

    Each row of its `marks` is a point on the charts.
    """

    name: str
    make: Callable[[Stock], Table | None]
    place: Place | None = None
    sheet: str | None = None
    charts: tuple[Chart, ...] = ()
    in_tonnes: bool = False
    shaded: bool = False
    marks: Callable[[Stock], Table | None] | None = None


@dataclass(frozen=True)
class FigureOf:
    """It is drawn for a stock that has what it `needs`. It goes on a `sheet` if Excel has no such chart.

    A report on very many stocks has only the `chief` figure of each.
    """

    name: str
    needs: Callable[[Stock], object]
    caption: str | Callable[[Stock], str]
    plot: Callable[["Figure", Stock], None]
    height: float | Callable[[Stock], float]
    place: Place
    sheet: str | None = None
    chief: bool = False


@dataclass(frozen=True)
class Picture:
    """`draw` gives a PNG. It is not called for a picture that a template leaves out.

    One with no caption has a `description`, for a reader who cannot see it.
    """

    caption: str
    draw: Callable[[], bytes]
    description: str = ""
