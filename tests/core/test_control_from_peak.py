"""The control chart whose line starts at the peak of the rate."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.stats import linregress

import reliability_core as rc
from reliability_core.policies.control import control_chart_from_peak

COUNTS = np.array([2, 6, 14, 30, 52, 60, 47, 41, 30, 27, 20, 19, 13, 13, 10, 9, 9, 6, 7, 5])


def from_peak(counts):
    return control_chart_from_peak(rc.forecast(rc.FaultHistory.from_counts(counts)))


@pytest.fixture(scope="module")
def chart():
    return from_peak(COUNTS)


def test_the_line_is_scipys_through_the_periods_from_the_peak(chart):
    first = chart.ramp_up.times.size
    assert first in (4, 5, 6)
    line = linregress(COUNTS.cumsum()[first:], np.log(COUNTS[first:]))
    assert (chart.decay, chart.centre(0)) == pytest.approx((-line.slope, line.intercept))
    assert chart.clearly_falling
    assert not rc.control_chart(rc.FaultHistory.from_counts(COUNTS)).clearly_falling


def test_the_curve_solves_the_lines_equation_in_the_historys_own_time(chart):
    first = chart.ramp_up.times.size
    found = COUNTS.cumsum()[:first]
    times = [first, 12, 20, 60]
    solved = solve_ivp(
        lambda t, n: np.exp(chart.centre(n)), (first, 60), found[-1:], t_eval=times, rtol=1e-10
    ).y[0]
    assert chart.curve.mean(times) == pytest.approx(solved)
    assert chart.curve.intensity(times) == pytest.approx(np.exp(chart.centre(solved)))
    assert chart.curve.mean(np.arange(first + 1)) == pytest.approx([0, *found])
    area = quad(chart.curve.intensity, 0, 20, points=range(1, first + 1))[0]
    assert area == pytest.approx(solved[2])


def test_times_and_releases_lie_on_that_curve(chart):
    assert chart.curve.intensity(chart.time_to(3)) == pytest.approx(3)
    found = chart.curve.mean(chart.time_to(3, cautious=True))
    assert np.exp(chart.centre(found) + chart.half_width(found)) == pytest.approx(3)
    assert chart.time_to(1e6) == chart.time_to(1e6, cautious=True) == chart.ramp_up.end
    # Testing pays down to 30 / (11 − 1) = 3 a period.
    costs = rc.Costs(30, 1, 11)
    assert chart.release(costs, 500, now=20).time == pytest.approx(chart.time_to(3), rel=1e-5)
    for cautious in (False, True):
        decision = chart.release(costs, 500, 20, max_intensity=2, cautious=cautious)
        assert decision.time == pytest.approx(chart.time_to(2, cautious))


def test_a_rate_that_still_rises_is_fitted_whole():
    chart = from_peak(np.arange(5, 35))
    assert (chart.times.size, chart.ramp_up.end) == (30, 0)
    assert chart.decay < 0


def test_s_shaped_histories_fall_and_steady_ones_seldom_do():
    random = np.random.default_rng(1)
    ages = np.linspace(0, 4, 21)
    s_shaped = np.diff(400 * (1 - (1 + ages) * np.exp(-ages)))
    assert all(from_peak(random.poisson(s_shaped)).clearly_falling for _ in range(10))
    assert sum(from_peak(random.poisson(15, 20)).clearly_falling for _ in range(40)) <= 4
