"""Verdicts on simulated histories whose truth is known."""

import math

import numpy as np
import pytest
from samples import MUSA, OHBA, rescaled, simulated_counts

import reliability_core as rc

DAYS = np.arange(1, 61)
FALLING = rc.curve("exponential", total=1500, rate=0.04)
# With so many bugs the slower curves are ruled out, and the advice should be the true optimum.
PLENTY = rc.curve("exponential", total=150_000, rate=0.04)


def breaking_even_at(rate):
    return rc.Costs(testing=rate * 90, fix_in_test=10, fix_in_field=100)


def forecasts(curve, count=10):
    return [
        rc.forecast(simulated_counts(curve.mean, DAYS, np.random.default_rng(seed)))
        for seed in range(count)
    ]


@pytest.mark.parametrize("exponent", [1.0, 1.5, 3.0])
def test_a_rate_that_is_not_falling_gives_no_date_unless_it_is_below_break_even(exponent):
    curve = rc.curve("power-law", scale=60 / 600 ** (1 / exponent), exponent=exponent)
    for forecast in forecasts(curve):
        verdict = rc.verdict(forecast, breaking_even_at(0.5 * curve.intensity(60)))
        assert (verdict.kind, verdict.why, verdict.time) == ("no-date", "not-slowing", None)
        verdict = rc.verdict(forecast, breaking_even_at(10 * curve.intensity(60)))
        assert (verdict.kind, verdict.slowing) == ("ship", False)


def test_a_falling_rate_gives_wait_and_then_ship():
    for forecast in forecasts(FALLING):
        wait = rc.verdict(forecast, breaking_even_at(0.4 * FALLING.intensity(60)))
        assert wait.kind == "wait"
        assert forecast.curve.intensity(wait.time) == pytest.approx(wait.break_even_rate, rel=1e-4)
        ship = rc.verdict(forecast, breaking_even_at(3 * FALLING.intensity(60)))
        assert (ship.kind, ship.time) == ("ship", 60)


def test_with_plenty_of_data_the_date_is_the_closed_form():
    for forecast in forecasts(PLENTY, 5):
        verdict = rc.verdict(forecast, breaking_even_at(0.4 * PLENTY.intensity(60)))
        assert verdict.time == pytest.approx(60 + math.log(2.5) / 0.04, abs=3)


def test_a_rate_that_falls_too_slowly_gives_no_date():
    curve = rc.curve("log-poisson", initial_intensity=100, decay=0.002)
    for forecast in forecasts(curve, 5):
        verdict = rc.verdict(forecast, breaking_even_at(0.1 * curve.intensity(60)))
        assert (verdict.kind, verdict.why) == ("no-date", "too-slow")


@pytest.mark.parametrize(
    ("counts", "why"), [([40, 20, 5], "few-periods"), ([3, 2, 2, 1, 1, 0], "few-faults")]
)
def test_too_little_data(counts, why):
    verdict = rc.verdict(rc.forecast(rc.FaultHistory.from_counts(counts)), rc.Costs())
    assert (verdict.kind, verdict.why, verdict.time) == ("too-little-data", why, None)


def test_the_80_percent_range_holds_the_true_best_date():
    held = []
    for curve in (
        rc.curve("exponential", total=250, rate=0.035),
        rc.curve("delayed-s", total=400, rate=0.06),
        rc.curve("weibull", total=800, shape=2, scale=40),
        rc.curve("log-poisson", initial_intensity=40, decay=0.008),
    ):
        rate = 0.6 * curve.intensity(60)
        times = np.linspace(60, 200, 2000)
        best = times[np.argmax(curve.intensity(times) <= rate)]
        verdicts = [
            rc.verdict(forecast, breaking_even_at(rate)) for forecast in forecasts(curve, 25)
        ]
        held += [v.time_range[0] <= best <= v.time_range[1] for v in verdicts if v.time_range]
    assert len(held) > 85
    assert np.mean(held) >= 0.8


@pytest.mark.parametrize("factor", [24, 1 / 7])
@pytest.mark.parametrize("history", [MUSA, OHBA, forecasts(FALLING, 1)[0].history])
def test_hours_days_or_weeks_give_the_same_answer(history, factor):
    rate = 0.6 * rc.forecast(history).curve.intensity(history.end)
    verdict = rc.verdict(rc.forecast(history), breaking_even_at(rate))
    other = rc.verdict(rc.forecast(rescaled(history, factor)), breaking_even_at(rate / factor))
    assert verdict.kind == other.kind == "wait"
    assert other.time / factor == pytest.approx(verdict.time, rel=1e-4)
    assert np.divide(other.time_range, factor) == pytest.approx(verdict.time_range, rel=1e-4)
    assert other.faults_left == verdict.faults_left


def test_daily_and_weekly_counts_of_the_same_bugs_agree():
    curve = rc.curve("delayed-s", total=900, rate=0.03)
    daily = simulated_counts(curve.mean, np.arange(1, 127), np.random.default_rng(0))
    weekly = rc.FaultHistory.from_counts(daily.counts.reshape(-1, 7).sum(1), daily.times[6::7])
    by_day, by_week = (
        rc.verdict(rc.forecast(h), breaking_even_at(1.2)).time for h in (daily, weekly)
    )
    assert by_week == pytest.approx(by_day, abs=7)


def test_one_more_quiet_day_never_moves_the_date_wildly():
    curve = rc.curve("delayed-s", total=300, rate=0.03)
    costs = breaking_even_at(0.25)
    for seed in range(15):
        history = simulated_counts(
            curve.mean, np.arange(1, 150 + seed), np.random.default_rng(seed)
        )
        longer = rc.FaultHistory.from_counts([*history.counts, 0])
        before, after = (rc.verdict(rc.forecast(h), costs).time for h in (history, longer))
        assert abs(after - before) < 0.05 * history.end


@pytest.mark.parametrize("history", [MUSA, OHBA])
def test_a_dearer_field_fix_never_brings_the_date_earlier(history):
    forecast = rc.forecast(history)
    times = [
        rc.verdict(forecast, rc.Costs(100, 10, field)).time or math.inf
        for field in np.geomspace(5, 5000, 60)
    ]
    assert times == sorted(times)
    assert (times[0], times[-1]) == (history.end, math.inf)


def test_a_planned_date_is_judged_against_the_best_one():
    forecast, costs = forecasts(PLENTY, 1)[0], breaking_even_at(200)
    best = rc.verdict(forecast, costs)
    early, on_time, late = (
        rc.verdict(forecast, costs, planned=t).planned for t in (62, best.time, 140)
    )
    assert early.late_enough < 0.05 and late.late_enough > 0.95
    assert on_time.extra_cost == pytest.approx(0, abs=1e-6)
    missed = forecast.curve.mean(best.time) - forecast.curve.mean(62)
    assert early.extra_cost == pytest.approx(90 * missed - 18_000 * (best.time - 62))


def test_a_target_delays_the_release_or_is_out_of_reach():
    forecast, costs = forecasts(PLENTY, 1)[0], breaking_even_at(10_000)
    verdict = rc.verdict(forecast, costs, max_intensity=200)
    assert (verdict.kind, verdict.why) == ("wait", "target")
    assert verdict.time == pytest.approx(math.log(60 / 2) / 0.04, abs=3)
    assert rc.verdict(forecast, costs, max_intensity=200, planned=65).chance_on_target < 0.05
    assert rc.verdict(forecast, costs, max_intensity=200, planned=140).chance_on_target > 0.95
    assert rc.verdict(forecast, costs, max_intensity=1e-3).why == "target-out-of-reach"


def test_a_long_life_leaves_more_bugs_but_names_no_date_beyond_the_tested_horizon():
    forecast = rc.forecast(MUSA)
    near, far = (rc.verdict(forecast, breaking_even_at(0.3), life) for life in (None, 2500))
    assert far.faults_left.high > near.faults_left.high
    assert near.kind == far.kind == "no-date"
