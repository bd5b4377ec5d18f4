"""Where each stock stands against the usual reference levels."""

import math
from collections.abc import Sequence

from xlstock import rounding
from xlstock.language import phrase, term
from xlstock.outputs.items import Chart, TableOf
from xlstock.outputs.table import Column, Entry, Number, Table, table, table_of_rows, titled
from xlstock.results.advice import Advice, Outcome
from xlstock.results.stock import Assessment, Stock
from xlstock.results.total import Sum, Total
from xlstock.wording.labels import ALL_STOCKS, shared_text
from xlstock.wording.state import guarded_name, sign, state_in_brief, status_lines


def status_table(stock: Stock) -> Table | None:
    rows = [line[1:] for line in status_lines(stock)]
    return table_of_rows("Status", _titles(), rows) if rows else None


def worst_first(stocks: Sequence[Stock]) -> list[Stock]:
    """Those with no advice come last."""
    return sorted(stocks, key=lambda x: x.status[guarded_name(x)].value if x.advice else math.inf)


def overview_table(result: Assessment, total: Total, most: int | None = None) -> Table:
    """One line for each of several stocks, or for the `most` that stand lowest, and the sum of them all."""
    stocks, unit, note = list(result.stocks), shared_text(result.stocks, "effort_unit"), ""
    in_nets = bool(unit) and all(stock.catch.effort for stock in stocks)
    if most and len(stocks) > most:
        note = phrase(
            "These are the {shown} lowest of {count} stocks. The report lists them all, under Options.",
            shown=most,
            count=len(stocks),
        )
        stocks = worst_first(stocks)[:most]

    def line(
        name: str,
        effort: float | None,
        yield_t: float | None,
        step: float | None,
        advice: Outcome | Sum | None,
    ) -> list[Entry]:
        efforts = (effort, step, advice.effort if advice else None) if in_nets else (None, None, None)
        factors = (
            (advice.next_year.f_factor, advice.f_factor)
            if isinstance(advice, Advice) and advice.next_year
            else (None, None)
        )
        tonnes = (yield_t, advice.yield_t if advice else None)
        return [
            name,
            *(Number(x, rounding.effort_decimals(x)) if x is not None else None for x in efforts),
            *(Number(x, percent=True) if x is not None and not in_nets else None for x in factors),
            *(Number(x, rounding.decimals_for(x)) if x else None for x in tonnes),
        ]

    rows = [
        [
            *line(
                s.name,
                s.catch.effort,
                s.catch.yield_t,
                s.advice.next_year.effort if s.advice and s.advice.next_year else None,
                s.advice,
            ),
            state_in_brief(s),
        ]
        for s in stocks
    ]
    if total.yield_t:
        rows.append(
            [
                *line(
                    phrase(ALL_STOCKS),
                    total.current.effort if total.current else None,
                    total.yield_t,
                    total.advice.next_year_effort if total.advice else None,
                    total.advice,
                ),
                None,
            ]
        )
    efforts = (
        titled(phrase("Effort now"), term(unit)),
        phrase("Next year"),
        phrase("Target"),
        phrase("Next year (of present effort)"),
        phrase("Target (of present effort)"),
    )
    titles = (
        phrase("Stock"),
        *efforts,
        phrase("Yield now (t a year)"),
        phrase("At the target (t a year)"),
        phrase("State, if this effort goes on"),
    )
    keys = ("stock", "now", "next_year", "target", "next_year", "target", "", "", "")
    return table(
        "Status", *map(Column, titles, zip(*rows, strict=True), keys), note=note, strong=[len(stocks)]
    )


OVERVIEW_CHART = Chart("Fishing effort", "stock", ("now", "next_year", "target"))
CONTENT = (TableOf("status", status_table, "annex"),)


def full_status_table(result: Assessment) -> Table | None:
    return overview_table(result, result.total) if result.total else status_table(result.stocks[0])


def short_status_table(stock: Stock) -> Table | None:
    """For page one, where a second opinion stands only if it disagrees."""
    wanted = ("effort", "yield", "last_year", guarded_name(stock), "immature")
    rows = [
        (*line, f"{sign(stock, name)} {reading}".strip())
        for name, *line, reading in status_lines(stock)
        if name in wanted or (name == "lbspr" and stock.status[name].agrees is False)
    ]
    return table_of_rows("Status", _titles(), rows) if rows else None


def _titles() -> tuple[str, ...]:
    return phrase("Indicator"), phrase("Now"), phrase("Reference level"), phrase("Reading")
