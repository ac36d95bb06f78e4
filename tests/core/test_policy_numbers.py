"""Policies that combine options, against closed forms."""

import math

import pytest

import reliability_core as rc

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
