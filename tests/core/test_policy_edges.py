"""Traps, senseless assumptions, alarms, and fixing times from simulated bugs."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

import reliability_core as rc
from reliability_core.history import FixRecord

CURVE = rc.curve("exponential", total=100, rate=0.01)
S_CURVE = rc.curve("delayed-s", total=100, rate=0.1)
ENDLESS = rc.curve("log-poisson", initial_intensity=5, decay=0.02)
COSTS = rc.Costs(testing=1, fix_in_test=5, fix_in_field=100)
History = rc.FaultHistory


@pytest.mark.parametrize("unit", [1e-6, 1, 1e9])
def test_okumoto_and_goels_closed_form_in_any_unit(unit):
    curve = rc.curve("exponential", total=100, rate=0.01 / unit)
    decision = rc.cheapest_release(curve, rc.Costs(1 / unit, 5, 100))
    assert decision.time / unit == pytest.approx(100 * math.log(95), rel=1e-6)


def test_the_reason_names_what_binds():
    assert rc.cheapest_release(CURVE, COSTS, now=900).reason == "now"
    assert rc.cheapest_release(CURVE, COSTS, life=100).reason == "life"
    assert rc.cheapest_release(CURVE, COSTS, max_intensity=1e-4).reason == "target"
    assert rc.cheapest_release(CURVE, COSTS, life=50, max_intensity=0.1).reason == "unreachable"
    rising = rc.curve("power-law", scale=1, exponent=2)
    assert rc.cheapest_release(rising, COSTS, life=50, max_intensity=3).reason == "unreachable"


def test_an_s_curve_does_not_trap_a_warranty_or_a_target_at_time_0():
    dear = rc.Costs(testing=1000, fix_in_test=5, fix_in_field=100)
    warranty = rc.Warranty(30, growth=False)
    assert rc.cheapest_release(S_CURVE, dear, warranty=warranty).time == pytest.approx(10, abs=1e-5)
    time = rc.cheapest_release(S_CURVE, dear, max_intensity=1).time
    assert time > 10 and time * math.exp(-time / 10) == pytest.approx(1)


def test_a_curve_that_explodes_still_has_a_cost():
    history = History.from_counts([1] + [0] * 2000 + [1, 1, 1, 3, 10**6])
    curve = rc.fit(history, "inflection-s").curve
    assert math.isfinite(rc.cheapest_release(curve, COSTS, 3 * history.end, history.end).cost)


@pytest.mark.parametrize("weight", [0.2, 0.5, 0.8])
def test_a_change_that_gains_nothing_is_not_made(weight):
    # Half as fast again, at half as much again, finds each fault at the same price.
    change = rc.PlannedChange(speedup=1.5, testing=1.5)
    plan = rc.best_tradeoff(CURVE, COSTS, 2000, weight, change=change)
    assert plan.change_point == plan.time
    assert plan.time == pytest.approx(rc.best_tradeoff(CURVE, COSTS, 2000, weight).time, abs=0.01)


def test_the_window_ends_where_the_cost_is_2_percent_higher():
    decision = rc.cheapest_release(CURVE, COSTS)
    early, late = decision.window()
    assert early < decision.time < late
    for t in (early, late):
        assert t + 500 + 9500 * math.exp(-t / 100) == pytest.approx(1.02 * decision.cost)


def test_senseless_assumptions_that_have_a_right_answer_get_it():
    cheap_field = rc.cheapest_release(CURVE, rc.Costs(1, 100, 5), now=7)
    assert (cheap_field.time, cheap_field.reason) == (7, "now")
    assert rc.cheapest_release(CURVE, rc.Costs(0, 100, 5)).time == 0
    assert rc.cheapest_release(CURVE, rc.Costs(0, 5, 100), life=300).time == 300
    assert rc.cheapest_release(CURVE, COSTS, life=20, now=20).time == 20
    assert rc.cheapest_release(CURVE, rc.Costs(0, 5, 100), life=1e6).cost == pytest.approx(500)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: rc.Costs(testing=-1), "“testing” is -1"),
        (lambda: rc.Costs(fix_in_field=math.nan), "“fix_in_field” is nan"),
        (lambda: rc.cheapest_release(CURVE, rc.Costs(0, 5, 100)), "Testing is free"),
        (lambda: rc.cheapest_release(CURVE, COSTS, life=5, now=9), "before now"),
        (lambda: rc.cheapest_release(ENDLESS, COSTS), "finite life"),
        (lambda: rc.cheapest_release(CURVE, COSTS, max_intensity=-2), "target rate"),
        (lambda: rc.FixTimes.exponential(5, dependence=2), "from -1 to 1"),
        (lambda: rc.Warranty(length=-3), "length is -3"),
        (lambda: rc.best_tradeoff(CURVE, COSTS, 5000, reliability_weight=1.2), "from 0 to 1"),
        (lambda: rc.best_tradeoff(CURVE, COSTS, budget=0), "budget is 0"),
        (lambda: rc.best_tradeoff(CURVE, COSTS, budget=500), "Raise the budget to 1055.39"),
        (lambda: rc.best_tradeoff(ENDLESS, COSTS, budget=5000), "finite life"),
        (lambda: rc.Preferences(reliability=(0.9, 0.5)), "no higher"),
        (lambda: rc.control_chart(History.from_counts([5, 0, 0, 3])), "at least 4 periods"),
        (lambda: rc.control_chart(History.from_counts([1, 2, 4, 8, 16])).curve, "not falling"),
        (lambda: rc.estimate_fix_times(History.from_counts([5, 3])), "no fix date"),
    ],
)
def test_other_senseless_assumptions_get_a_clear_message(make, cause):
    with pytest.raises(rc.InputError, match=cause):
        make()


def test_alarms_name_a_burst_a_run_and_a_silence():
    def kinds(counts):
        return [alarm.kind for alarm in rc.control_chart(History.from_counts(counts)).alarms]

    steady = [21, 19] * 12
    assert kinds(steady) == kinds([7] * 20) == []
    assert "above" in kinds([*steady[:12], 60, *steady[12:]])
    assert kinds([*steady, 0, 0]) == ["silence"]
    assert "run-below" in kinds([*steady[:10], *[15] * 9, *steady[:10]])


def test_a_long_history_is_grouped_for_the_chart():
    counts = np.random.default_rng(0).poisson(5 * np.exp(-np.arange(700) / 400))
    assert 12 <= rc.control_chart(History.from_counts(counts)).found.size <= 40


def simulated_bugs(fixing, dependence, count=16_000, end=100):
    """Discovery and fixing times from an FGM copula, by inverting its conditional."""
    rng = np.random.default_rng(1)
    share, chance = rng.random((2, count))
    lean = dependence * (1 - 2 * share)
    rank = 2 * chance / (1 + lean + np.sqrt((1 + lean) ** 2 - 4 * lean * chance))
    found = -40 * np.log1p(-share)
    closed = found + fixing.ppf(rank)
    seen = found < end
    record = FixRecord(found[seen], np.where(closed > end, np.inf, closed)[seen], seen[seen])
    return replace(History.from_times(found[seen], end), fixes=record), found, closed


@pytest.mark.parametrize("dependence", [-0.7, 0.0, 0.7])
@pytest.mark.parametrize(
    ("name", "fixing"),
    [
        ("exponential", stats.expon(scale=58)),
        ("weibull", stats.weibull_min(0.6, scale=55)),
        ("log-normal", stats.lognorm(1.2, scale=38)),
    ],
)
def test_the_dependence_is_recovered_with_a_third_still_open(name, fixing, dependence):
    history, _, _ = simulated_bugs(fixing, dependence)
    estimate = rc.estimate_fix_times(history, total=16_000)
    assert 0.28 < estimate.still_open / history.total < 0.38
    assert estimate.fix_times.dependence == pytest.approx(dependence, abs=0.1)
    assert estimate.dependence_range[0] < dependence < estimate.dependence_range[1]
    assert estimate.fix_times.median == pytest.approx(fixing.median(), rel=0.08)
    assert name in (estimate.fix_times.distribution, "exponential")


@pytest.mark.parametrize(
    ("fix_times", "fixing"),
    [
        (rc.FixTimes("weibull", 0.6, 20, 0.8), stats.weibull_min(0.6, scale=20)),
        (rc.FixTimes("log-normal", 1 / 1.2, 20, 0.8), stats.lognorm(1.2, scale=20)),
    ],
)
def test_the_backlog_and_the_work_agree_with_a_simulation(fix_times, fixing):
    history, found, closed = simulated_bugs(fixing, 0.8, count=200_000, end=50)
    curve = rc.curve("exponential", total=200_000, rate=1 / 40)
    backlog = rc.backlog(curve, fix_times, history)
    assert backlog.open(50) == pytest.approx(np.isinf(history.fixes.closed).sum())
    assert backlog.open(90) == pytest.approx(((found < 90) & (closed > 90)).sum(), rel=0.01)
    assert backlog.open(90, found_by=60) == pytest.approx(
        ((found < 60) & (closed > 90)).sum(), rel=0.015
    )
    work = rc.cheapest_release(curve, rc.Costs(1, 1, 2), fix_times=fix_times).cost_at.parts(30)
    spread = integrate.quad(lambda s: fixing.cdf(s) * fixing.sf(s), 0, np.inf)[0]
    share = 1 - math.exp(-30 / 40)
    assert work["fix_in_test"] == pytest.approx(
        2e5 * share * (fixing.mean() - 0.8 * (1 - share) * spread)
    )
