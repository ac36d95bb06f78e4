"""Policies that combine options, against closed forms."""

import math

import pytest

import reliability_core as rc
from reliability_core.policies.tradeoff import Plans

CURVE = rc.curve("exponential", total=100, rate=0.1)


@pytest.mark.parametrize("dependence", [-0.8, 0, 0.8])
def test_an_unpatched_warranty_pays_the_fixing_time_of_the_bugs_at_release(dependence):
    """Under the FGM copula, an exponential fix at progress u takes mean · (1 + α(u − ½))."""
    decision = rc.cheapest_release(
        CURVE,
        rc.Costs(testing=1, fix_in_test=0, fix_in_field=7),
        fix_times=rc.FixTimes.exponential(3, dependence),
        warranty=rc.Warranty(5, growth=False),
    )
    rate, progress = 10 * math.exp(-2), 1 - math.exp(-2)
    fixing = 3 * (1 + dependence * (progress - 0.5))
    assert decision.cost_at(20) == pytest.approx(20 + 7 * 5 * rate * fixing)


def test_a_plans_cost_and_share_found_follow_the_faster_testing():
    change = rc.PlannedChange(speedup=2, fix_in_test=6, testing=3)
    plans = Plans(CURVE, rc.Costs(testing=1, fix_in_test=5, fix_in_field=100), change=change)
    # 10 days at the old pace and 5 at twice the pace find what 20 would have.
    before, found = 100 * (1 - math.exp(-1)), 100 * (1 - math.exp(-2))
    cost = 1 * 10 + 3 * 5 + 5 * before + 6 * (found - before) + 100 * (100 - found)
    assert plans.evaluate(15, 10) == pytest.approx((cost, found / 100))
