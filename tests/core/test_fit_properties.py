"""What must hold for every family, on any history."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import MUSA, rescaled, simulated_counts, simulated_times
from scipy import integrate, stats

import reliability_core as rc
from benchmarks import simulated, slow_search
from reliability_core.models.catalogue import lookup

History = rc.FaultHistory
RANGES = {
    "total": (5, 1e4),
    "rate": (0.01, 1),
    "p": (0, 1),
    "q": (0, 1),
    "shape": (0.4, 5),
    "scale": (1, 100),
    "peak": (-10, 50),
    "width": (3, 40),
    "initial_intensity": (0.5, 50),
    "decay": (1e-3, 0.5),
    "exponent": (0.3, 3),
}
CONTAINS = {
    "difficulty-2": ["exponential", "delayed-s"],
    "difficulty-3": ["difficulty-2", "erlang-3"],
    "gamma": ["exponential", "delayed-s", "erlang-3", "power-law"],
    "weibull": ["exponential", "power-law"],
    "log-normal": ["power-law"],
    "log-logistic": ["power-law"],
    "frechet": ["power-law"],
    "pareto": ["exponential", "log-poisson"],
    "inflection-s": ["exponential"],
    "gompertz": ["exponential"],
    "truncated-gumbel-min": ["exponential"],
    "truncated-normal": ["exponential"],
}
AWKWARD = {
    "all zeros": History.from_counts([0] * 12),
    "no failures": History.from_times([], end=10),
    "one period": History.from_counts([40]),
    "one fault": History.from_times([5], end=9),
    "all in the first period": History.from_counts([50] + [0] * 20),
    "all in the last period": History.from_counts([0] * 20 + [50]),
    "all at one instant": History.from_times([7] * 30),
    "all at time 0": History.from_times([0] * 30, end=4),
    "nearly all first": History.from_counts([10**6, 3, 1, 1, 1] + [0] * 2000 + [1]),
    "nearly all last": History.from_counts([1] + [0] * 2000 + [1, 1, 1, 3, 10**6]),
    "a narrow burst": History.from_times(1000 + np.linspace(0, 1e-3, 40), end=5000),
    "steady": History.from_counts([7] * 30),
    "doubling": History.from_counts(2 ** np.arange(20)),
    "billions": History.from_counts(MUSA.counts * 10**9),
    "microseconds": rescaled(MUSA, 1e-6),
    "aeons": rescaled(MUSA, 1e9),
    "every scale at once": History.from_times(np.geomspace(1e-6, 1e9, 40)),
    "uneven periods": History.from_counts([3, 9, 1, 4, 2, 6], [1e-6, 1, 1.001, 50, 1e4, 1e9]),
}

realistic = st.builds(
    simulated.history, st.sampled_from(list(simulated.KINDS)), st.integers(0, 10**6), st.booleans()
)
arbitrary = st.one_of(
    st.lists(st.integers(0, 60), min_size=1, max_size=30).map(History.from_counts),
    st.lists(st.floats(1e-6, 1e9), min_size=1, max_size=30).map(History.from_times),
)


@st.composite
def curves(draw, model):
    names = [parameter.name for parameter in lookup(model).named_parameters]
    params = {name: draw(st.floats(*RANGES[name])) for name in names}
    if draw(st.booleans()):
        params |= {"change_point": 12.0, "speedup": draw(st.floats(0.2, 5))}
    return rc.curve(model, **params)


def loglik_from_curve(history, curve):
    """The textbook likelihood, or None where the curve's own rounding would decide it."""
    if history.exact:
        rates = curve.intensity(history.times)
        if (rates < 1e-300).any():
            return None
        return np.log(rates) @ history.counts - curve.mean(history.end)
    found = curve.mean(history.times)
    expected = np.maximum(np.diff(found, prepend=0), 0)
    if (expected <= 1e-9 * found + 1e-300)[history.counts > 0].any():
        return None
    return stats.poisson.logpmf(history.counts, expected).sum()


def check_sound(history, fit):
    assert math.isfinite(fit.loglik) and math.isfinite(fit.mse)
    assert not np.isnan([fit.aic, *fit.params.values()]).any()
    assert math.isinf(fit.aic) == (fit.status == "too-little-data")
    times = np.linspace(0, history.end, 9)
    assert not np.isnan([fit.curve.mean(times), fit.curve.intensity(times)]).any()
    assert fit.curve.mean(history.end) == pytest.approx(history.total, rel=1e-6)
    if fit.status == "unbounded":
        assert "total" not in fit.params and fit.curve.total == math.inf
    if (again := loglik_from_curve(history, fit.curve)) is not None:
        assert fit.loglik == pytest.approx(again, abs=1e-4 + 1e-12 * history.total, rel=1e-8)


@pytest.mark.parametrize("model", rc.MODELS)
@settings(max_examples=25)
@given(data=st.data())
def test_a_curve_starts_at_zero_never_falls_and_integrates_its_intensity(model, data):
    curve = data.draw(curves(model))
    found = curve.mean(np.append(0, np.geomspace(1e-9, 1e9, 300)))
    assert found[0] == 0
    assert (np.diff(found) >= -1e-9 * found[1:]).all()
    assert found[-1] <= curve.total * (1 + 1e-9) and curve.mean(math.inf) == curve.total
    start = data.draw(st.floats(0.1, 11))
    area = integrate.quad(curve.intensity, start, 30, points=[12])[0]
    assert curve.mean(30) - curve.mean(start) == pytest.approx(area, rel=1e-6, abs=1e-9)


@pytest.mark.parametrize("name", AWKWARD)
def test_no_awkward_history_breaks_a_fit(name):
    fits = rc.fit_all(AWKWARD[name])
    assert sorted(fit.model for fit in fits) == sorted(rc.MODELS)
    assert [fit.aic for fit in fits] == sorted(fit.aic for fit in fits)
    for fit in fits:
        check_sound(AWKWARD[name], fit)


@settings(max_examples=80)
@given(realistic | arbitrary)
def test_fits_are_sound_and_never_score_below_a_model_they_contain(history):
    fits = {fit.model: fit for fit in rc.fit_all(history)}
    for fit in fits.values():
        check_sound(history, fit)
        if fit.status != "too-little-data":
            for inner in CONTAINS.get(fit.model, []):
                assert fit.loglik >= fits[inner].loglik - 1e-3, (fit.model, inner)


@settings(max_examples=20)
@given(realistic, st.sampled_from([1e-6, 1 / 7, 24, 1e9]))
def test_the_unit_of_time_changes_no_conclusion(history, factor):
    shift = history.total * math.log(factor) if history.exact else 0
    others = {fit.model: fit for fit in rc.fit_all(rescaled(history, factor))}
    for fit in rc.fit_all(history):
        other = others[fit.model]
        assert other.status == fit.status
        assert other.loglik + shift == pytest.approx(fit.loglik, abs=1e-3)
        later = 1.5 * history.end
        assert other.curve.mean(later * factor) == pytest.approx(fit.curve.mean(later), rel=1e-2)


@pytest.mark.parametrize(
    ("kind", "exact"), [("long tail", True), ("two waves", False), ("rising", False)]
)
def test_a_slow_global_search_finds_nothing_better(kind, exact):
    history = simulated.history(kind, 2026, exact, faults=80)
    for fit in rc.fit_all(history):
        assert fit.loglik > slow_search.best_loglik(history, fit.model) - 0.01, fit.model


TRUTHS = {
    "exponential": {"rate": 0.05},
    "delayed-s": {"rate": 0.1},
    "erlang-3": {"rate": 0.15},
    "difficulty-2": {"rate": 0.1, "p": 0.7},
    "difficulty-3": {"rate": 0.15, "p": 0.8, "q": 0.7},
    "gamma": {"shape": 2.5, "rate": 0.12},
    "weibull": {"shape": 1.6, "scale": 25},
    "log-normal": {"shape": 1.4, "scale": 15},
    "log-logistic": {"shape": 2.2, "scale": 18},
    "frechet": {"shape": 1.5, "scale": 10},
    "pareto": {"shape": 1.5, "scale": 5},
    "inflection-s": {"peak": 20, "width": 7},
    "gompertz": {"peak": 15, "width": 9},
    "truncated-gumbel-min": {"peak": 25, "width": 14},
    "truncated-normal": {"peak": 20, "width": 14},
}


def truth(model, size):
    if model == "log-poisson":
        return {"initial_intensity": size / 10, "decay": 2 / size}
    if model == "power-law":
        return {"scale": 60 / size ** (1 / 0.7), "exponent": 0.7}
    return {"total": size, **TRUTHS[model]}


@pytest.mark.parametrize("model", rc.MODELS)
def test_simulated_data_gives_back_its_parameters(model):
    params, rng = truth(model, 4e6), np.random.default_rng(1)
    fit = rc.fit(simulated_counts(rc.curve(model, **params).mean, np.arange(1, 61), rng), model)
    assert fit.status == "converged"
    assert fit.params == pytest.approx(params, rel=0.04)


def test_95_percent_intervals_and_bands_hold_about_that_often():
    rng, intervals, bands = np.random.default_rng(2), [], []
    for model in rc.MODELS:
        params = truth(model, 1500)
        curve = rc.curve(model, **params)
        for trial in range(12):
            if trial % 6:
                history = simulated_counts(curve.mean, np.arange(2, 61, 2), rng)
            else:
                history = simulated_times(curve.mean, 60, rng)
            fit = rc.fit(history, model)
            for name in params.keys() & fit.params.keys():
                low, high = fit.interval(name)
                intervals.append(low <= params[name] <= high)
            for t in (10, 90):
                low, high = fit.band(t)
                bands.append(low <= curve.mean(t) <= high)
    assert len(intervals) > 500
    assert 0.92 < np.mean(intervals) < 0.98
    assert 0.92 < np.mean(bands) < 0.98
