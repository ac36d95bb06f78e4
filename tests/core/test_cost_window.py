"""The window of nearly cheapest releases, against its closed form."""

import math

import pytest
from scipy.special import lambertw

import reliability_core as rc

CURVE = rc.curve("exponential", total=100, rate=0.01)
BEST = 100 * math.log(95)


@pytest.mark.parametrize("fixed", [0, 1e6])
@pytest.mark.parametrize("now", [0, 200, 400, 450])
def test_the_margin_is_a_share_of_the_costs_still_to_come(now, fixed):
    # Still to come at T: (T − now) + 500·e^(−now/100) + 9500·e^(−T/100). With x = (T − BEST)/100,
    # that is 100·(x + e^(−x) − 1) over its least, and Lambert's W gives both roots.
    least = BEST - now + 500 * math.exp(-now / 100) + 100
    level = 1 + 0.02 * least / 100
    early, late = (BEST + 100 * (level + lambertw(-math.exp(-level), k).real) for k in (-1, 0))
    decision = rc.cheapest_release(CURVE, rc.Costs(1, 5, 100, fixed=fixed), now=now)
    assert decision.window() == pytest.approx((max(early, now), late))


def test_with_nothing_left_to_pay_only_now_is_in_the_window():
    decision = rc.cheapest_release(CURVE, rc.Costs(1, 0, 0), now=300)
    assert decision.window() == pytest.approx((300, 300))
