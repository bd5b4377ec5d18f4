"""What all figures share. Line styles and markers carry the meaning, so that a photocopy loses nothing."""

import io
import math
import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from xlstock import rounding
from xlstock.outputs.excel.sheet_writer import DPI
from xlstock.outputs.lettering import drawable, families
from xlstock.results.stock import Stock
from xlstock.rounding import fixed, plain

_LEGEND_LETTERS = 108  # that fit across a figure
_WIDTH = 6.5  # inches
DARK, GREY, PALE = "#17365d", "#707070", "#c9d3df"
_STYLE = {
    "font.size": 8,
    "text.parse_math": False,  # a $ in a name or a currency is a $
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 8,
    "axes.titlelocation": "left",
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 5,
}


def png(plot: Callable[[Figure], None], height: float, owner: str = "") -> bytes:
    """`owner` is the stock's name, which stays with a figure that is copied elsewhere."""
    with matplotlib.style.context(["default", _STYLE | {"font.family": families()}]):
        figure = Figure(figsize=(_WIDTH, height))
        # Fixed margins, in inches. A layout engine would double the time that a figure takes.
        figure.subplots_adjust(0.6 / _WIDTH, 0.8 / height, 1 - 0.12 / _WIDTH, 1 - 0.42 / height, wspace=0.3)
        plot(figure)
        if name := drawable(owner):
            figure.suptitle(
                textwrap.shorten(name, 90, placeholder="…"), x=0.01, y=0.99, ha="left", color=GREY, size=7
            )
        buffer = io.BytesIO()
        # The usual compression is slower, and saves only a tenth of a report.
        figure.savefig(
            buffer, format="png", dpi=DPI, metadata={"Software": None}, pil_kwargs={"compress_level": 3}
        )
    return buffer.getvalue()


def tick(value: float, _position: object = None) -> str:
    if abs(value) >= 1e6:
        return f"{plain(value / 1e6)} m"
    return fixed(value) if abs(value) >= 1000 else plain(round(value, 10))


def frame(axes: Axes, x_label: str, y_label: str, percent: bool = False) -> None:
    axes.set_xlabel(textwrap.shorten(x_label, 40, placeholder="…"))
    axes.yaxis.set_major_formatter(
        FuncFormatter(lambda share, _: rounding.percent(share)) if percent else FuncFormatter(tick)
    )
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.set_title(
        textwrap.shorten(y_label, 36, placeholder="…"), y=1
    )  # a given height spares a search for one
    axes.grid(axis="y", color="#e4e4e4", linewidth=0.6)
    axes.set_axisbelow(True)


def legend(figure: Figure, pad: float = 0) -> None:
    entries = {
        label: line
        for axes in figure.axes
        for line, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if not entries:
        return
    widths = [len(label) + 8 for label in entries]
    across = len(widths) if sum(widths) <= _LEGEND_LETTERS else _LEGEND_LETTERS // max(widths)
    figure.legend(
        entries.values(), entries.keys(), loc="lower center", ncols=max(across, 1), borderaxespad=pad
    )


def effort_axis(stock: Stock) -> tuple[float, str]:
    unit = drawable(stock.setting("effort_unit")) if stock.catch.effort else "times the present"
    return stock.catch.effort or 1.0, unit


def panel_grid(figure: Figure, count: int, across: int, **shared: Any) -> list[Axes]:
    """`count` panels in rows, with room for a title above each."""
    rows = math.ceil(count / across)
    figure.subplots_adjust(hspace=0.55, wspace=0.32, bottom=0.6 / figure.get_figheight())
    panels = list(figure.subplots(rows, min(across, count), squeeze=False, **shared).flat)
    for spare in panels[count:]:
        spare.remove()
    return panels[:count]


def year_axis(axes: Axes, years: Sequence[int | None]) -> None:
    axes.set_xlim((years[0] or 0) - 0.6, (years[-1] or 0) + 0.6)
    axes.xaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda year, _: f"{year:.0f}"))
