"""Both solvers against brute force, with the formulas written out again."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import MUSA, OHBA
from scipy import stats

import reliability_core as rc

FORECASTS = [rc.forecast(history).curve for history in (MUSA, OHBA)]


def ratios(low, high):
    return st.floats(math.log(low), math.log(high)).map(math.exp)


def maybe(strategy, default=None):
    return st.just(default) | strategy


@st.composite
def curves(draw):
    size, scale = draw(ratios(10, 5000)), draw(ratios(3, 60))
    model, params = draw(
        st.sampled_from(
            [
                ("exponential", {"total": size, "rate": 1 / scale}),
                ("delayed-s", {"total": size, "rate": 2 / scale}),
                ("weibull", {"total": size, "shape": 5, "scale": scale}),
                ("inflection-s", {"total": size, "peak": scale, "width": scale / 15}),
                ("log-poisson", {"initial_intensity": size / scale, "decay": 3 / size}),
                ("forecast", {}),
            ]
        )
    )
    if model == "forecast":
        return draw(st.sampled_from(FORECASTS))
    if draw(st.booleans()):
        params |= {"change_point": draw(ratios(1, 80)), "speedup": draw(ratios(0.2, 6))}
    return rc.curve(model, **params)


COSTS = st.builds(
    rc.Costs,
    testing=ratios(0.1, 500),
    fix_in_test=ratios(0.1, 20),
    fix_in_field=ratios(5, 500),
    delay=maybe(ratios(1e-3, 2), 0.0),
    fixed=maybe(ratios(1, 1000), 0.0),
)
NOW = maybe(st.floats(0, 40), 0.0)
LIFE = st.floats(45, 300)


def total_of(curve, life):
    return curve.total if math.isfinite(curve.total) else curve.mean(life)


def release_cost(t, curve, costs, life, fix_times, warranty):
    total = total_of(curve, life)

    def work(t):
        found = curve.mean(t)
        if fix_times is None:
            return found
        share, mean, dependence = np.minimum(found / total, 1), fix_times.mean, fix_times.dependence
        past_total = (found - total * share) * mean * (1 + dependence / 2)
        return total * share * mean * (1 - dependence * (1 - share) / 2) + past_total

    if warranty is None:
        field = work(life) - work(t)
    else:
        lengths = np.array([warranty.length])
        if warranty.spread:
            lengths = stats.truncnorm.ppf(
                (np.arange(400) + 0.5) / 400,
                -warranty.length / warranty.spread,
                np.inf,
                warranty.length,
                warranty.spread,
            )
        if warranty.growth:
            field = work(t[:, None] + lengths).mean(1) - work(t)
        else:
            share = np.minimum(curve.mean(t) / total, 1)
            each = fix_times.mean * (1 + fix_times.dependence * (share - 0.5)) if fix_times else 1
            field = curve.intensity(t) * each * lengths.mean()
    time_costs = costs.fixed + costs.testing * t + costs.delay * t**2
    return time_costs + costs.fix_in_test * work(t) + costs.fix_in_field * field


@settings(max_examples=300)
@given(
    curves(),
    COSTS,
    LIFE,
    NOW,
    maybe(ratios(0.01, 50)),
    maybe(st.builds(rc.FixTimes.exponential, ratios(0.2, 5), st.floats(-1, 1))),
    maybe(st.builds(rc.Warranty, ratios(2, 100), maybe(ratios(1, 20), 0.0), st.booleans())),
)
def test_no_grid_time_beats_the_cheapest_release(
    curve, costs, life, now, target, fix_times, warranty
):
    decision = rc.cheapest_release(curve, costs, life, now, target, fix_times, warranty)
    times = np.linspace(now, life, 1201)
    allowed = np.ones(times.size, bool)
    if target is not None:
        allowed = np.maximum.accumulate(curve.intensity(times)[::-1])[::-1] <= target
        assert (decision.reason == "unreachable") == (not allowed[-1])
        if not allowed[-1]:
            return
        assert curve.intensity(np.linspace(decision.time, life, 3000)).max() <= target * (1 + 1e-9)
    if warranty is not None:
        whole = np.linspace(0, life, 200_001)
        peak = whole[curve.intensity(whole).argmax()]
        allowed &= times >= min(peak + whole[1] * (peak > 0), life)
        assert decision.time >= peak - whole[1]
    assert now <= decision.time <= life
    brute = release_cost(
        np.append(decision.time, times[allowed]), curve, costs, life, fix_times, warranty
    )
    assert brute[0] <= brute[1:].min() * 1.001
    # The 400 lengths that stand in for a random warranty are the coarser of the two rules.
    assert decision.cost == pytest.approx(
        brute[0], rel=2e-3 if warranty and warranty.spread else 1e-9
    )


@settings(max_examples=250)
@given(
    curves(),
    COSTS,
    LIFE,
    NOW,
    ratios(0.9, 4),
    st.floats(0, 1),
    maybe(
        st.builds(rc.PlannedChange, ratios(0.5, 5), maybe(ratios(0.1, 40)), maybe(ratios(0.1, 900)))
    ),
    st.builds(
        rc.Preferences,
        st.sampled_from([(0.5, 1.0), (0.8, 0.99)]),
        st.sampled_from([(1.0, 0.5), (0.9, 0.1)]),
        maybe(st.floats(0.1, 3) | st.floats(-3, -0.1), 0.0),
    ),
)
def test_no_grid_plan_beats_the_best_tradeoff(curve, costs, life, now, room, weight, change, likes):
    total = total_of(curve, life)
    speedup = change.speedup if change else 1
    fix_after = (change and change.fix_in_test) or costs.fix_in_test
    testing_after = (change and change.testing) or costs.testing

    def cost_and_share(time, point):
        before = np.minimum(curve.mean(point), total)
        found = np.minimum(curve.mean(point + speedup * (time - point)), total)
        cost = (
            costs.fixed
            + costs.delay * time**2
            + costs.testing * point
            + testing_after * (time - point)
        )
        cost += costs.fix_in_test * before + fix_after * (found - before)
        return cost + costs.fix_in_field * (total - found), found / total

    def utility(cost, share):
        def value(level, worst, best):
            x, bend = (level - worst) / (best - worst), likes.risk_aversion
            return (1 - np.exp(-bend * x)) / (1 - np.exp(-bend)) if bend else x

        thrift = value(cost / budget, *likes.spending) - 1
        return weight * value(share, *likes.reliability) + (1 - weight) * thrift

    times, points = np.linspace(now, life, 300)[np.array(np.tril_indices(300))]
    grid_costs, shares = cost_and_share(times, points)
    budget = grid_costs.min() * room * 1.0001
    try:
        plan = rc.best_tradeoff(curve, costs, budget, weight, life, now, change, likes)
    except rc.OverBudget as error:
        assert budget < error.needed <= grid_costs.min() * 1.0001
        assert rc.best_tradeoff(curve, costs, error.needed * 1.00001, weight, life, now, change)
        return
    point = plan.time if change is None else plan.change_point
    assert now <= point <= plan.time <= life and plan.cost <= budget
    cost, share = cost_and_share(plan.time, point)
    assert (plan.cost, plan.reliability) == pytest.approx((cost, share))
    assert plan.utility == pytest.approx(utility(cost, share))
    fits = grid_costs <= budget
    assert plan.utility >= utility(grid_costs[fits], shares[fits]).max(initial=-np.inf) - 0.0005
