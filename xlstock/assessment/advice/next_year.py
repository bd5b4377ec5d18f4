"""Next year's effort: a bounded step, from the chances and not from the best estimate."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np

from xlstock import policy
from xlstock.assessment.advice.target import action_for
from xlstock.assessment.uncertainty.verdict import doubts_on, rests_on_gear
from xlstock.assessment.work import Chances, Work
from xlstock.models.arrays import Array
from xlstock.results.advice import Advice, NextYear, Outcome

_Why = Literal["danger", "too_high", "safe_rise", "near_target", "uncertain", "state"]

# With these the chances themselves are wrong, and mostly call for cuts that are not needed.
_MISLEADING = ("growth_not_determined", "dome_selection", "large_fish_missing")
# The chances carry this doubt already.
_CARRIED = ("one_year_one_mesh",)


def plan_next_year(work: Work) -> None:
    advice, current = work.stock.advice, work.stock.current
    if not (advice and current):
        return
    chances = work.chances or _from_trials(work, advice, current)
    danger = float(np.mean(chances.share < policy.DANGER_SHARE))
    wanted, why = _step(work, advice, chances, danger)
    wanted = float(np.clip(wanted, min(advice.f_factor, 1), max(advice.f_factor, 1)))  # never past the target
    least = 0 if why == "danger" else 1 - work.settings.largest_cut
    factor = min(max(wanted, least), 1 + work.settings.largest_rise)
    if action_for(factor) == "keep":
        factor, why = 1.0, "near_target" if why in ("too_high", "safe_rise", "danger") else why
    bounded = factor != 1 and not math.isclose(factor, wanted)
    soon = (
        why in ("danger", "state")
        or (bounded and factor < 1)
        or (why == "uncertain" and advice.action == "cut")
    )
    effort, review = work.stock.catch.effort, policy.EARLY_REVIEW if soon else policy.USUAL_REVIEW
    accepted = danger <= work.settings.accepted_risk
    step = NextYear(
        action_for(factor), factor, effort and effort * factor, why, bounded, danger, accepted, review
    )
    work.report(advice=replace(advice, next_year=step))


def _from_trials(work: Work, advice: Advice, current: Outcome) -> Chances:
    """With no resamples, the trials of other inputs stand in for them."""
    trials = work.stock.sensitivity.trials if work.stock.sensitivity else ()
    target = np.array([advice.f_factor, *(np.inf if x.f_factor is None else x.f_factor for x in trials)])
    safe = (work.stock.reference_points or {}).get("precautionary") or advice
    return Chances(target, np.array([safe.f_factor]), np.array([current.guarded_share]))


def _step(work: Work, advice: Advice, chances: Chances, danger: float) -> tuple[float, _Why]:
    """The F-factor before its bounds, and the rule that gives it."""
    doubts, status = doubts_on(work, advice), work.stock.status
    grave = [code for code in doubts if code not in (*_CARRIED, "advice_conflicts_with_state")]
    grades = {
        name: one.grade
        for name, one in status.items()
        if name in ("last_year", "biomass", "spawners", "exploitation")
    }

    def below(values: Array, share: float) -> float:
        return float(np.quantile(values, share, method="nearest"))

    if any(code in _MISLEADING for code in doubts):
        return 1.0, "uncertain"
    # Escapes would make the danger look as large as deaths do, and so would a model that misfits.
    sure = advice.action == "cut" and not (doubts or rests_on_gear(work, advice))
    if (
        sure
        and danger > policy.DANGER_CHANCE
        and "very_low" in grades.values()
        and 0 < below(chances.target, 0.5) < 1
    ):
        return below(chances.target, 0.5), "danger"
    needed = policy.FIRM_CHANCE if grave else policy.LIKELY_CHANCE if doubts else policy.CUT_CHANCE
    if advice.action == "cut" and (level := below(chances.target, needed)) < 1:
        return level, "too_high"
    if advice.action == "raise" and set(grades.values()) != {"good"}:
        return 1.0, "state"
    level = below(
        np.minimum(chances.target, below(chances.safe, work.settings.accepted_risk)),
        work.settings.accepted_risk,
    )
    if advice.action == "raise" and not doubts and level > 1:
        return level, "safe_rise"
    return 1.0, "near_target" if advice.action == "keep" else "uncertain"
