"""Values computed independently of this code, and compared with the papers' tables."""

import math

import numpy as np
import pytest
from samples import MUSA, OHBA

import reliability_core as rc
from reliability_core.fitting.diagnostics import laplace_trend

TABLE = [
    (MUSA, "exponential", -57.2188, 35.52, {"total": 142.315, "rate": 0.124602}),
    (MUSA, "delayed-s", -94.6042, 167.73, {"total": 136.922, "rate": 0.28367}),
    (MUSA, "erlang-3", -144.1061, 288.43, {}),
    (MUSA, "difficulty-2", -57.2188, 35.52, {"p": 0}),
    (MUSA, "difficulty-3", -55.1115, 25.22, {"p": 0.2831, "q": 1}),
    (MUSA, "log-poisson", -52.0236, None, {"initial_intensity": 36.661, "decay": 0.0226462}),
    (OHBA, "exponential", -108.3801, None, {"total": 513.147, "rate": 0.0536533}),
    (OHBA, "delayed-s", -109.1877, 188.85, {"total": 359.924, "rate": 0.21263}),
    (OHBA, "erlang-3", -138.7299, 394.00, {}),
    (OHBA, "difficulty-2", -102.1957, 130.59, {"p": 0.7747}),
    (
        OHBA,
        "difficulty-3",
        -100.8542,
        103.86,
        {"total": 363.153, "rate": 0.25734, "p": 0.7664, "q": 0.8858},
    ),
    (OHBA, "log-poisson", -110.7451, None, {"initial_intensity": 27.034, "decay": 0.00255717}),
]


@pytest.mark.parametrize(("history", "model", "loglik", "mse", "params"), TABLE)
def test_agrees_with_the_musa_and_ohba_table(history, model, loglik, mse, params):
    fit = rc.fit(history, model)
    assert fit.loglik == pytest.approx(loglik, abs=0.002)
    assert fit.aic == pytest.approx(-2 * loglik + 2 * len(fit.params), abs=0.004)
    if mse is not None:
        assert fit.mse == pytest.approx(mse, abs=0.01)
    assert {name: fit.params[name] for name in params} == pytest.approx(params, rel=2e-4)


def test_a_fit_on_an_edge_says_which():
    assert rc.fit(MUSA, "difficulty-2").status == "boundary"
    assert "q = 1" in rc.fit(MUSA, "difficulty-3").detail
    assert rc.fit(OHBA, "difficulty-3").status == "converged"


@pytest.mark.parametrize(
    ("history", "interval"), [(MUSA, (119.39, 168.28)), (OHBA, (417.70, 706.10))]
)
def test_profile_interval_of_the_exponential_total(history, interval):
    assert rc.fit(history, "exponential").interval("total") == pytest.approx(interval, abs=0.01)


@pytest.mark.parametrize(("history", "statistic"), [(MUSA, -9.0968), (OHBA, -5.2320)])
def test_laplace_trend(history, statistic):
    assert laplace_trend(history) == pytest.approx(statistic, abs=1e-4)


def test_change_point_on_musa():
    fit = rc.fit(MUSA, "exponential", change_point=6)
    expected = {"total": 155.410, "rate": 0.130664, "change_point": 6, "speedup": 1 / 1.91514}
    assert fit.params == pytest.approx(expected, rel=1e-5)
    assert fit.loglik == pytest.approx(-53.1526, abs=1e-4)
    assert fit.aic == pytest.approx(2 * 53.1526 + 6, abs=1e-3)


def test_change_point_on_ohba_has_no_total():
    fit = rc.fit(OHBA, "exponential", change_point=14)
    assert (fit.status, fit.curve.total) == ("unbounded", math.inf)
    assert "total" not in fit.params


def test_exact_times_solve_the_goel_okumoto_equations():
    times, end = np.array([3, 33, 146, 227, 342, 351, 353, 444, 556, 571, 709, 759]), 2000
    total, rate = rc.fit(rc.FaultHistory.from_times(times, end), "exponential").params.values()
    assert total * -math.expm1(-rate * end) == pytest.approx(12)
    assert 12 / rate == pytest.approx(times.sum() + total * end * math.exp(-rate * end), rel=1e-6)


def test_power_law_agrees_with_crows_closed_form():
    times, end = np.array([2.7, 10.3, 12.5, 30.6, 57.0, 61.3, 80.0, 109.5, 125.0]), 150
    fit = rc.fit(rc.FaultHistory.from_times(times, end), "power-law")
    assert fit.params["exponent"] == pytest.approx(9 / np.log(end / times).sum(), rel=1e-6)
