"""The sentences of the advice for several stocks together."""

from collections.abc import Sequence
from dataclasses import replace

from xlstock import rounding
from xlstock.language import mark, phrase
from xlstock.results.stock import Stock
from xlstock.results.total import Obstacle, Sum, Total, TotalAdvice
from xlstock.settings.declared import BASES
from xlstock.wording.advice import (
    change_words,
    expectation,
    instruction,
    recruitment,
    rough_guide,
    with_yield,
)
from xlstock.wording.confidence import total_confidence
from xlstock.wording.labels import MOST_NAMED, in_all
from xlstock.wording.next_year import review_words, step_words

_OBSTACLES: dict[Obstacle, str] = {
    "relative": mark("The stocks are not added up, because their yields are not known in tonnes."),
    "shared_yield": mark("The stocks are not added up, because each was given the same yield."),
    "periods": mark("The stocks are not added up, because their data are for different periods."),
}
_SHARES = {
    "cut": mark("{stock} {then}, down from {now}"),
    "keep": mark("{stock} {then}, close to today's {now}"),
    "raise": mark("{stock} {then}, up from {now}"),
}


def total_in_words(stocks: Sequence[Stock], total: Total) -> Total:
    if total.obstacle:
        return replace(total, withheld=phrase(_OBSTACLES[total.obstacle]))
    if not (total.advice and total.current):
        return total
    advice, parts = total.advice, [stock.advice for stock in stocks if stock.advice]
    headline = _headline(stocks, advice, total.current)
    if rough := [stock.name for stock in stocks if stock.advice and stock.advice.rough]:
        headline = rough_guide(headline, any(part.action == "raise" for part in parts), rough)
    outlook = expectation(total.current, advice, advice.action, stocks[0].setting("currency"))
    if len({round(part.f_factor, 1) for part in parts}) > 1:
        outlook += " The change in effort differs between the stocks, as the table shows."
    aim = f"The advice aims at {BASES[parts[0].basis]} of each stock."
    if len({part.basis for part in parts}) > 1:
        aim = "Each stock's advice has its own basis, given with its options."
    reason = f"{aim} {recruitment(stocks)}"
    worded = replace(
        advice,
        next_year_text=_next_year(stocks, advice, total.current),
        headline=headline,
        expectation=outlook,
        reason=reason,
        text=f"{headline} {outlook} {reason}",
        confidence=total_confidence(stocks, advice),
    )
    return replace(total, advice=worded)


def _next_year(stocks: Sequence[Stock], advice: TotalAdvice, current: Sum) -> str:
    steps = {
        stock.name: stock.advice.next_year for stock in stocks if stock.advice and stock.advice.next_year
    }
    unit = in_all(stocks[0].setting("effort_unit"))
    order = phrase("follow each stock's own step, in the table below")
    if current.effort and advice.next_year_effort is not None:
        words = change_words(advice.next_year_effort / current.effort, current.effort, unit)
        if len(steps) <= MOST_NAMED:
            split = "; ".join(f"{name} {rounding.effort(x.effort or 0)}" for name, x in steps.items())
            words["then"] += f" ({split})"
        order = phrase("set fishing effort at {then}, against {now} now", **words)
    if {x.action for x in steps.values()} == {"keep"}:
        order = step_words("keep", 1, current.effort, unit)
    return f"{phrase('Next year, {order}.', order=order)} {review_words(min(x.assess_again_years for x in steps.values()))}"


def _headline(stocks: Sequence[Stock], advice: TotalAdvice, current: Sum) -> str:
    unit = stocks[0].setting("effort_unit")
    if not current.effort or advice.effort is None:
        return with_yield(phrase("Follow each stock's own advice on effort"), advice.yield_t)
    if advice.action:
        return with_yield(
            instruction(advice.action, advice.effort / current.effort, current.effort, unit), advice.yield_t
        )
    # A total that rises a little can hide a stock that must be spared.
    split = (
        "; ".join(map(_share, stocks))
        if len(stocks) <= MOST_NAMED
        else phrase("some stocks need less, and some can bear more")
    )
    order = phrase(
        "Set fishing effort at {then} ({split})",
        then=f"{rounding.effort(advice.effort)} {in_all(unit)}",
        split=split,
    )
    return with_yield(order, advice.yield_t)


def _share(stock: Stock) -> str:
    assert stock.advice and stock.advice.effort is not None and stock.catch.effort
    then, now = rounding.effort(stock.advice.effort), rounding.effort(stock.catch.effort)
    return phrase(_SHARES[stock.advice.action], stock=stock.name, then=then, now=now)
