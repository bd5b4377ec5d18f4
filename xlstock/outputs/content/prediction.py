"""The long-term curves, and the cost of effort."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from scipy.interpolate import PchipInterpolator

from xlstock import policy
from xlstock.outputs.content.options import effort_column
from xlstock.outputs.drawing import DARK, GREY, PALE, effort_axis, frame, legend, tick
from xlstock.outputs.items import Chart, FigureOf, TableOf
from xlstock.outputs.lettering import drawable
from xlstock.outputs.table import Column, Table, as_typed, numbers, shares, table, titled
from xlstock.results.advice import Outcome, Prediction
from xlstock.results.stock import Stock
from xlstock.rounding import percent
from xlstock.wording.labels import biomass_name

_COUNTED = (
    " Biomass in tonnes is that of the classes in the catch table. The spawners, and every share of the unfished "
    "stock, count the smaller fish too."
)


def prediction_table(stock: Stock) -> Table | None:
    prediction, money = stock.prediction, stock.setting("currency")
    if prediction is None:
        return None
    by = {
        "thompson_bell": "Thompson and Bell's model",
        "per_recruit": "yield per recruit",
        "population": "the population model",
        "production": "the production model",
    }[prediction.method]
    return table(
        f"Long-term prediction by {by}",
        numbers("F-factor", prediction.f_factor, 1, "f_factor"),
        effort_column(prediction.effort, stock.setting("effort_unit")),
        numbers("Catch (fish)", prediction.catch_number),
        numbers("Yield (t)", prediction.yield_t, key="yield"),
        numbers(f"{biomass_name(stock)} (t)", prediction.biomass_t, key="biomass"),
        numbers("Spawning biomass (t)", prediction.spawning_biomass_t, key="spawning"),
        numbers(titled("Revenue", money), prediction.revenue, key="revenue"),
        numbers(titled("Cost", money), prediction.cost, key="cost"),
        numbers(titled("Profit", money), prediction.profit, key="profit"),
        note="The F-factor multiplies the present fishing mortality and effort. The row in bold is the present."
        + (_COUNTED if prediction.method == "thompson_bell" else ""),
        strong=[prediction.f_factor.index(1.0)],
    )


def bands_table(stock: Stock) -> Table | None:
    if stock.intervals is None or stock.prediction is None:
        return None
    yields, biomass = (stock.intervals.bands[name] for name in ("yield_t", "biomass_share"))
    return table(
        f"The long-term curves, with their {percent(stock.intervals.level)} intervals",
        numbers("F-factor", stock.prediction.f_factor, 1, "f_factor"),
        numbers("Yield (t)", stock.prediction.yield_t, key="yield"),
        numbers("Yield, low (t)", yields.low, key="yield_low"),
        numbers("Yield, high (t)", yields.high, key="yield_high"),
        shares("Biomass, of unfished", stock.prediction.biomass_share, "biomass_share"),
        shares("Biomass, low", biomass.low, "biomass_low"),
        shares("Biomass, high", biomass.high, "biomass_high"),
    )


def costs_table(stock: Stock) -> Table | None:
    items, money = stock.costs, stock.setting("currency")
    if not items:
        return None
    yearly = [item.yearly_cost for item in items]
    return table(
        "Yearly cost of the present effort",
        Column("Item", [*(item.item for item in items), "Total"]),
        Column(titled("Unit cost", money), [*(as_typed(item.unit_cost) for item in items), None]),
        Column("Quantity", [*(as_typed(item.quantity) for item in items), None]),
        Column("Service years", [*(as_typed(item.service_years) for item in items), None]),
        numbers(titled("Yearly cost", money), [*yearly, sum(yearly)]),
        strong=[len(items)],
    )


def curves(figure: Figure, stock: Stock) -> None:
    prediction, points = stock.prediction, stock.reference_points or {}
    assert prediction and stock.current
    scale, unit = effort_axis(stock)
    known = [point for point in (*points.values(), stock.advice) if point]
    marks = [(points.get("msy"), "MSY", "^"), (points.get("mey"), "MEY", "s")]
    marks.append((points.get("precautionary"), "Precautionary", "o"))
    end = max([2.0, *(1.15 * point.f_factor for point in (stock.advice, *(m[0] for m in marks)) if point)])

    def curve(axes: Axes, field: str, style: str, label: str = "", marked: bool = True) -> None:
        axes.plot(*_through(prediction, known, field, scale), style, color=DARK, label=label)
        if marked and stock.intervals and (band := stock.intervals.bands.get(field)):
            effort = np.array(prediction.f_factor) * scale
            axes.fill_between(
                effort, band.low, band.high, color="#e6e6e6", linewidth=0, label="90% interval", zorder=0
            )
        for point, name, marker in marks if marked else ():
            if point:
                at = (point.f_factor * scale, getattr(point, field))
                axes.plot(*at, marker, color="black", fillstyle="none", markersize=6, label=name, zorder=4)

    panels = figure.subplots(1, 3 if prediction.revenue else 2, sharex=True)
    curve(panels[0], "yield_t", "-")
    frame(
        panels[0], titled("Effort", unit), "Yield (relative)" if stock.catch.relative else "Yield (t a year)"
    )
    curve(panels[1], "biomass_share", "-")
    if prediction.spawning_share:
        curve(panels[1], "spawning_share", "--", "Spawners", marked=False)
    panels[1].axhline(policy.SAFE_SHARE, color=GREY, linewidth=0.8, linestyle="-.", label="40% of unfished")
    frame(panels[1], titled("Effort", unit), "Biomass, of unfished", percent=True)
    if prediction.revenue:
        field = "profit" if prediction.profit else "revenue"
        curve(panels[2], field, "-")
        money = f"{drawable(stock.setting('currency'))} a year".strip()
        frame(panels[2], titled("Effort", unit), titled(field.capitalize(), money))
    for axes in panels:
        axes.axvline(scale, color="black", linewidth=0.9, linestyle=":", label="Present effort")
        if stock.advice:
            axes.axvline(stock.advice.f_factor * scale, color=PALE, linewidth=4, label="Target", zorder=1)
        axes.set_xlim(0, min(end, prediction.f_factor[-1]) * scale)
        axes.set_ylim(*_extent(axes))
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
        axes.xaxis.set_major_formatter(FuncFormatter(tick))
    legend(figure)


def _extent(axes: Axes) -> tuple[float, float]:
    """Room for the curve in view. A band, which may be far wider, gets only so much."""
    x, y = (np.asarray(values) for values in axes.lines[0].get_data())
    seen = y[x <= axes.get_xlim()[1]]
    low, high = min(seen.min(), 0), seen.max()
    spare = 0.6 * (high - low)
    return max(min(axes.dataLim.ymin, 0), low - spare / 2), min(axes.dataLim.ymax, high + spare) + spare / 12


def _through(
    prediction: Prediction, points: Sequence[Outcome], field: str, scale: float
) -> tuple[np.ndarray, np.ndarray]:
    """A smooth line through the table and the solved points. It never overshoots them, so it adds no peak."""
    known = dict(zip(prediction.f_factor, getattr(prediction, field), strict=True))
    known |= {round(point.f_factor, 6): getattr(point, field) for point in points}
    x, y = np.array(sorted(known.items())).T
    fine = np.union1d(x, np.linspace(0, x[-1], 400))
    return fine * scale, PchipInterpolator(x, y)(fine)


def _caption(stock: Stock) -> str:
    money = stock.prediction and stock.prediction.revenue
    return (
        f"Long-term {'yield, biomass and income' if money else 'yield and biomass'} at each level of effort"
    )


def marks_table(stock: Stock) -> Table | None:
    if stock.current is None:
        return None
    points = {
        "Present": stock.current,
        "Target": stock.advice,
        "MSY": (stock.reference_points or {}).get("msy"),
    }
    marks = {name: point for name, point in points.items() if point}
    return table(
        "The points on the charts",
        Column("Point", list(marks)),
        numbers("F-factor", [x.f_factor for x in marks.values()], 2, "f_factor"),
        numbers("Yield (t)", [x.yield_t for x in marks.values()], key="yield"),
        numbers(f"{biomass_name(stock)} (t)", [x.biomass_t for x in marks.values()], key="biomass"),
        shares("Biomass, of unfished", [x.biomass_share for x in marks.values()], "biomass_share"),
        shares("Spawners, of unfished", [x.spawning_share for x in marks.values()], "spawning_share"),
        numbers(
            titled("Profit", stock.setting("currency")), [x.profit for x in marks.values()], key="profit"
        ),
    )


def advice_curve_table(stock: Stock) -> Table | None:
    if (prediction := stock.prediction) is None:
        return None
    return table(
        "The curves of the charts",
        numbers("Effort (times the present)", prediction.f_factor, 1, "f_factor"),
        numbers("Yield (t)", prediction.yield_t, key="yield"),
        shares("Spawners, of unfished", prediction.spawning_share, "spawning_share"),
        shares(
            "Biomass, of unfished",
            None if prediction.spawning_share else prediction.biomass_share,
            "biomass_share",
        ),
    )


CONTENT = (
    FigureOf("curves", lambda stock: stock.prediction, _caption, curves, 2.7, "body", chief=True),
    TableOf(
        "prediction",
        prediction_table,
        "annex",
        "Prediction",
        (
            Chart("Yield", "f_factor", ("yield",)),
            Chart("Biomass", "f_factor", ("biomass", "spawning")),
            Chart("Income and cost", "f_factor", ("profit", "revenue", "cost")),
        ),
        in_tonnes=True,
        marks=marks_table,
    ),
    TableOf(
        "bands",
        bands_table,
        None,
        "Curves with intervals",
        (
            Chart("Yield", "f_factor", ("yield", "yield_low", "yield_high")),
            Chart("Biomass", "f_factor", ("biomass_share", "biomass_low", "biomass_high")),
        ),
        in_tonnes=True,
        marks=marks_table,
    ),
    TableOf(
        "advice_curve",
        advice_curve_table,
        charts=(
            Chart("Long-term yield", "f_factor", ("yield",)),
            Chart("Long-term stock", "f_factor", ("spawning_share", "biomass_share")),
        ),
        in_tonnes=True,
        marks=marks_table,
    ),
    TableOf("costs", costs_table, "annex", "Reference points"),
)
