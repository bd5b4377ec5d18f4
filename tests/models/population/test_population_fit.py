"""Fits to simulated lakes, whose truth comes from a simulator that shares no code with the model."""

from dataclasses import fields, replace

import numpy as np
import pytest
from population_cases import interval, lake, quick_fit, six_year_fit
from pytest import approx

from xlstock.errors import ModelError
from xlstock.models.growth import Growth
from xlstock.models.population import DEFAULTS, Fleet, Observations, Prior, Priors, Sample, default_priors

UNKNOWN = np.full((1, 1), np.nan)


def holds(fit, target):
    low, high = interval(np.minimum(fit.draws.target_factor(0.4), 20))
    return fit.checks.converged and low < target < high


def width(fit):
    return np.log(np.minimum(fit.draws.target_factor(0.4), 20)).std()


def shift(fit, name):
    return next(x for x in fit.checks.priors if x.name == name)


def test_six_years_give_the_target_and_the_history():
    truth, fit = lake("six years")[0].truth, six_year_fit()
    history = fit.best.history
    assert holds(fit, truth.target)
    assert fit.best.target_factor(0.4) == approx([truth.target], rel=0.2)
    assert np.mean(fit.draws.target_factor(0.4) < 1) > 0.9
    assert history.yield_t[0] == approx(truth.history["yield_t"], rel=0.15)
    assert history.spr[0] == approx(truth.history["spr"], abs=0.1)
    low, high = interval(fit.draws.history.spawners_t)
    assert np.all((low < truth.history["spawners_t"]) & (truth.history["spawners_t"] < high))
    assert np.corrcoef(history.recruits[0, :5], truth.history["recruits"][:5])[0, 1] > 0.7
    assert fit.best.selection_mode(1) == approx([21], rel=0.05)
    assert not fit.relative and not fit.checks.at_limit


def test_a_lightly_fished_lake_is_not_told_to_cut():
    made, data, priors = lake("six years", 0.5)
    fit = quick_fit(data, priors)
    assert holds(fit, made.truth.target)
    assert np.mean(fit.draws.target_factor(0.4) > 1) > 0.8


def test_one_year_of_one_mesh_cannot_tell():
    low, high = interval(quick_fit(*lake("one mesh")[1:]).draws.target_factor(0.4))
    assert low < 0.5 and high > 1.2


def test_the_checks_show_the_data_beside_the_fit():
    data, checks = lake("six years")[1], six_year_fit().checks
    assert [(x.fleet, x.year) for x in checks.lengths] == [(i, year) for i in range(3) for year in range(6)]
    assert [x.fitted.sum() for x in checks.lengths] == approx(np.ones(18))
    assert [x.fitted_mean for x in checks.lengths] == approx(
        [x.observed_mean for x in checks.lengths], rel=0.05
    )
    assert checks.observed_catch_per_effort == approx(data.catch / data.effort)
    assert checks.fitted_catch_per_effort == approx(data.catch / data.effort, rel=0.35)
    assert np.all(checks.misplaced_share < 0.07)
    assert all(abs(x.shift) < 2 for x in checks.priors)
    assert shift(six_year_fit(), "k").fitted == approx(six_year_fit().best.life.k[0])
    assert shift(six_year_fit(), "k").sd_ratio < 0.6 < shift(six_year_fit(), "l50").sd_ratio


def test_the_retrospective_gives_mohns_rho():
    earlier = six_year_fit().retrospective
    assert earlier.last_year == (5, 4, 3, 2) and earlier.converged.all()
    spawners = earlier.spawners_t
    assert np.isnan(spawners).sum(axis=1).tolist() == [0, 1, 2, 3]
    ratios = [
        spawners[1, 4] / spawners[0, 4],
        spawners[2, 3] / spawners[0, 3],
        spawners[3, 2] / spawners[0, 2],
    ]
    assert earlier.rho_spawners == approx(np.mean(ratios) - 1)
    assert 0 < abs(earlier.rho_spawners) < 0.5


@pytest.mark.parametrize("unknown", [("effort",), ("catch",), ("effort", "catch")])
def test_effort_or_catch_may_be_unknown(unknown):
    made, data, priors = lake("six years")
    fit = quick_fit(replace(data, **dict.fromkeys(unknown, data.effort * np.nan)), priors)
    assert holds(fit, made.truth.target)
    assert fit.relative == ("catch" in unknown)
    yields = fit.best.history.yield_by_fleet_t[0].sum(axis=0)
    assert yields / yields.sum() == approx(data.catch.sum(axis=0) / data.catch.sum(), abs=0.06)


def test_years_may_be_gaps_and_a_fleet_may_stop():
    made, data, priors = lake("six years")
    effort, catch = data.effort.copy(), data.catch.copy()
    effort[2], catch[2], effort[5, 0], catch[5, 0] = np.nan, np.nan, 0, 0
    samples = [x for x in data.samples if int(x.start) != 2 and (x.fleet, int(x.start)) != (0, 5)]
    fit = quick_fit(replace(data, samples=samples, effort=effort, catch=catch), priors)
    assert fit.best.f_by_fleet[0, 0] == 0
    assert fit.best.history.yield_t[0, 2] == approx(made.truth.history["yield_t"][2], rel=0.25)


def test_earlier_years_of_yield_and_effort_sharpen_one_year_of_lengths():
    made, data, priors = lake("yield and effort")
    samples = [replace(x, start=x.start - 14, end=x.end - 14) for x in data.samples]
    last = {name: getattr(data, name)[-1:] for name in ("effort", "catch", "index")}
    fit = quick_fit(data, priors, peels=3)
    assert holds(fit, made.truth.target)
    assert width(fit) < width(quick_fit(replace(data, years=1, samples=samples, **last), priors))
    assert fit.retrospective is None, "no earlier year has lengths"


def test_an_index_stands_in_for_effort():
    made, data, priors = lake("yield and effort")
    fit = quick_fit(replace(data, effort=data.effort * np.nan, index=data.catch / data.effort), priors)
    assert holds(fit, made.truth.target)
    assert fit.checks.fitted_index == approx(data.catch / data.effort, rel=0.35)


def test_a_lone_survey_gets_an_unseen_fishery():
    made, data, priors = lake("seine")
    survey = replace(data, fleets=[replace(data.fleets[0], fishes=False)], effort=UNKNOWN, catch=UNKNOWN)
    fit = quick_fit(survey, priors)
    assert fit.unseen_fishery and fit.relative and len(fit.fleets) == 2
    assert fit.best.f_by_fleet[0, 0] == 0 < fit.best.f_by_fleet[0, 1]
    assert holds(fit, made.truth.target)


@pytest.mark.parametrize("domed", [True, None])
def test_a_coarse_catch_table_with_open_ends_is_enough(domed):
    made, data, priors = lake("one mesh")
    firsts = np.append(0, np.flatnonzero(np.isin(data.edges, [14, 16, 18, 20, 22, 24, 26, 29, 32])))
    counts = np.add.reduceat(sum(x.counts for x in data.samples), firsts)
    edges = np.array([0, *data.edges[firsts[1:]], np.inf])
    table = replace(data, edges=edges, fleets=[Fleet("net", None, domed)], samples=[Sample(0, 0, 1, counts)])
    fit = quick_fit(table, priors)
    assert holds(fit, made.truth.target)
    assert fit.best.history.yield_t[0] == approx(data.catch[0])
    assert fit.checks.lengths[0].observed == approx(counts / counts.sum())


def test_months_give_growth_that_is_not_given():
    made, data, priors = lake("seine")
    fit = quick_fit(data, replace(priors, linf=None, k=None, m=None, l50=None), starts=[Growth(50, 0.9)])
    for name in ("linf", "k"):
        low, high = interval(getattr(fit.draws.life, name))
        assert low < getattr(made.traits, name) < high < 2 * low
    assert fit.best.life.m / fit.best.life.k == approx([shift(fit, "m_over_k").fitted])


def test_a_cv_of_zero_fixes_a_value():
    _, data, priors = lake("one mesh")
    fit = quick_fit(data, replace(priors, linf=Prior(43, 0), m=Prior(0.8, 0), m_size=0, m_size_sd=0))
    assert fit.draws.life.linf == approx(43) and fit.draws.life.m == approx(0.8)
    assert not fit.draws.life.m_size.any()
    assert shift(fit, "linf").shift == 0


def test_units_of_effort_and_the_size_of_the_lake_do_not_move_the_advice():
    _, data, priors = lake("mesh and seine")
    first = quick_fit(data, priors).best
    second = quick_fit(replace(data, effort=data.effort * [1000, 0.01], catch=data.catch * 7), priors).best
    assert second.target_factor(0.4) == approx(first.target_factor(0.4), rel=1e-4)
    assert second.history.biomass_t == approx(7 * first.history.biomass_t, rel=1e-4)


def test_the_seed_sets_the_draws_and_progress_rises_to_one():
    shares, inputs = [], lake("one mesh")[1:]
    first, again, other = (
        quick_fit(*inputs, progress=shares.append),
        quick_fit(*inputs),
        quick_fit(*inputs, seed=1),
    )
    assert first.draws.life.m.tolist() == again.draws.life.m.tolist() != other.draws.life.m.tolist()
    assert first.best.life.m == other.best.life.m
    assert shares == sorted(shares) and shares[-1] == 1


def test_a_wrong_given_value_shows_as_a_prior_that_moved():
    _, data, priors = lake("seine")
    assert shift(quick_fit(data, replace(priors, linf=Prior(25, 0.05))), "linf").shift > 3


@pytest.mark.parametrize("linf", [10, 420])
def test_a_fixed_linf_that_the_fish_deny_is_at_a_limit(linf):
    _, data, priors = lake("seine")
    assert "linf" in quick_fit(data, replace(priors, linf=Prior(linf, 0))).checks.at_limit


def test_lengths_that_the_model_cannot_follow_lose_weight():
    _, data, priors = lake("four meshes")
    swapped = [data.fleets[i] for i in (3, 1, 2, 0)]
    right, wrong = quick_fit(data, priors).checks, quick_fit(replace(data, fleets=swapped), priors).checks
    assert right.length_dispersion[0] < 1.5 and wrong.length_dispersion[0] > 2
    assert wrong.lengths[0].effective_size < right.lengths[0].effective_size / 1.5


def test_every_assumption_has_one_default():
    names = [field.name for field in fields(Priors)]
    assert names == ["linf", "k", "m", "l50", *(row.name for row in DEFAULTS)]


def one_table(counts=(1, 5, 9, 4, 1), **changes):
    parts = {
        "edges": np.arange(10, 34, 4.0),
        "fleets": [Fleet("net")],
        "years": 1,
        "samples": [Sample(0, 0, 1, np.array(counts, float))],
        **dict.fromkeys(["effort", "catch", "index"], UNKNOWN),
    }
    return Observations(**parts | changes, a=0.02, b=3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"counts": (0, 5, 9, 0, 0)}, "at least 4 length classes"),
        ({"samples": []}, "at least 4 length classes"),
        ({"counts": (1, 2, 3)}, "for each length class"),
        ({"counts": (1, 2, np.nan, 4, 5)}, "for each length class"),
        ({"edges": np.array([10, 14, 14, 22, 26, 30.0])}, "must rise"),
        ({"effort": np.zeros((1, 1))}, "no fleet fished in the last year"),
        ({"catch": np.full((1, 1), -1.0)}, "catch must be a number"),
        ({"years": 2}, "a row for each year"),
        ({"samples": [Sample(0, 1, 2, np.ones(5))]}, "outside the years"),
    ],
)
def test_data_that_cannot_be_fitted_are_refused(changes, message):
    with pytest.raises(ModelError, match=message):
        quick_fit(one_table(**changes), default_priors(Prior(40, 0.05), Prior(0.4, 0.15)))


@pytest.mark.parametrize("change", [{"steepness": 0.2}, {"power_sd": -1}, {"tangling": Prior(1, 0.5)}])
def test_priors_that_mean_nothing_are_refused(change):
    with pytest.raises(ModelError, match=next(iter(change))):
        default_priors(**change)
