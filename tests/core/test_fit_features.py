"""Statuses, change points, debugging processes, measures and diagnostics."""

import math

import numpy as np
import pytest
from samples import MUSA, OHBA, simulated_counts, simulated_times
from scipy.linalg import expm

import reliability_core as rc
from reliability_core.fitting import diagnostics

Stage = rc.Stage
CHAINS = {
    "exponential": ([Stage("find")], {}),
    "delayed-s": ([Stage("find", then={"fix": 1}), Stage("fix")], {}),
    "erlang-3": ([Stage("a", then={"b": 1}), Stage("b", then={"c": 1}), Stage("c")], {}),
    "difficulty-2": ([Stage("a", then={"b": 0.3}), Stage("b")], {"p": 0.3}),
    "difficulty-3": (
        [Stage("a", then={"b": 0.3}), Stage("b", then={"c": 0.6}), Stage("c")],
        {"p": 0.3, "q": 0.6},
    ),
}
REWORK = [
    Stage("find", 1, {"analyse": 0.6, "fix": 0.3}),
    Stage("analyse", 0.2, {"fix": 1}),
    Stage("fix", 5, {"analyse": 0.25}),
]


@pytest.mark.parametrize("model", CHAINS)
def test_the_closed_forms_agree_with_the_general_chain(model):
    stages, shares = CHAINS[model]
    chain = rc.curve(rc.debugging_process(stages), total=50, rate=0.4)
    closed = rc.curve(model, total=50, rate=0.4, **shares)
    times = np.geomspace(1e-8, 500, 60)
    assert chain.mean(times) == pytest.approx(closed.mean(times), rel=1e-9, abs=0)
    assert chain.intensity(times) == pytest.approx(closed.intensity(times), rel=1e-9, abs=0)


def test_a_chain_with_rework_agrees_with_the_matrix_exponential():
    rates = 0.5 * np.array([[-1, 0.6, 0.3], [0, -0.2, 0.2], [0, 1.25, -5]])
    curve = rc.curve(rc.debugging_process(REWORK), total=80, rate=0.5)
    for t in (0.1, 3, 40):
        assert curve.mean(t) == pytest.approx(80 * (1 - expm(rates * t)[0].sum()))


def test_a_users_chain_is_fitted_like_any_model():
    fit = rc.fit(OHBA, rc.debugging_process(CHAINS["delayed-s"][0]))
    assert fit.loglik == pytest.approx(-109.1877, abs=1e-4)
    assert fit.params == pytest.approx({"total": 359.924, "rate": 0.21263}, rel=1e-5, abs=5e-6)
    process = rc.debugging_process(REWORK)
    truth = rc.curve(process, total=20_000, rate=0.5)
    fit = rc.fit(simulated_times(truth.mean, 30, np.random.default_rng(0)), process)
    assert fit.params == pytest.approx({"total": 20_000, "rate": 0.5}, rel=0.04)


@pytest.mark.parametrize(
    ("stages", "cause"),
    [
        ([], "0 stages"),
        ([Stage("a"), Stage("a")], "Two stages"),
        ([Stage("a", 0)], "speed"),
        ([Stage("a", then={"z": 1})], "no stage"),
        ([Stage("a"), Stage("b")], "No stage leads"),
        ([Stage("a", then={"a": 0.7, "b": 0.7}), Stage("b")], "add up to 1.4"),
        ([Stage("a", then={"b": 1}), Stage("b", then={"a": 1})], "never done"),
    ],
)
def test_a_senseless_chain_is_refused(stages, cause):
    with pytest.raises(rc.InputError, match=cause):
        rc.debugging_process(stages)


def test_difficulty_shares_follow_the_papers_p_and_q():
    fit = rc.fit(OHBA, "difficulty-3")
    easy, medium, hard = diagnostics.difficulties(fit)
    shares = (1 - 0.7664, 0.7664 * (1 - 0.8858), 0.7664 * 0.8858)
    assert (easy.share, medium.share, hard.share) == pytest.approx(shares, abs=1e-3)
    assert easy.left == pytest.approx(363.153 * shares[0] * math.exp(-0.25734 * 19), rel=1e-3)
    assert easy.left + medium.left + hard.left == pytest.approx(363.153 - 328, abs=0.01)


def test_a_rising_rate_supports_no_total():
    rising = rc.FaultHistory.from_counts([1, 4, 9, 16, 25, 36, 49, 64, 81, 100])
    fit = rc.fit(rising, "exponential")
    assert fit.status == "unbounded"
    assert fit.curve.mean(5) == pytest.approx(385 / 2)
    with pytest.raises(rc.InputError, match="no total"):
        fit.interval("total")


def test_a_total_that_the_data_leaves_open_has_no_upper_limit():
    fit = rc.fit(rc.FaultHistory.from_counts([9, 7, 10, 8, 6, 9, 7, 7]), "exponential")
    assert fit.status == "converged" and "no upper limit" in fit.detail
    assert fit.interval("total")[1] == math.inf
    assert fit.interval("rate")[0] == 0


def test_too_little_data_says_why():
    fit = rc.fit(rc.FaultHistory.from_counts([8, 3]), "weibull")
    assert (fit.status, fit.params) == ("too-little-data", {})
    assert "at least 4 periods" in fit.detail


@pytest.mark.parametrize("exact", [False, True])
def test_a_searched_change_point_finds_the_true_one(exact):
    truth = rc.curve("exponential", total=3000, rate=0.01, change_point=37, speedup=3)
    rng = np.random.default_rng(3)
    if exact:
        history = simulated_times(truth.mean, 100, rng)
    else:
        history = simulated_counts(truth.mean, np.arange(1, 101), rng)
    fit = rc.fit(history, "exponential", "search")
    assert fit.params["change_point"] == pytest.approx(37, abs=0.6)
    low, high = fit.interval("speedup", 0.999)
    assert low < 3 < high
    assert fit.aic == pytest.approx(8 - 2 * fit.loglik)


@pytest.mark.parametrize("model", rc.MODELS)
def test_every_model_takes_a_change_point_and_gains_by_it(model):
    plain, changed = rc.fit(OHBA, model), rc.fit(OHBA, model, 14)
    assert changed.loglik >= plain.loglik - 1e-3
    assert changed.curve.mean(19) == pytest.approx(328)


def test_a_search_beats_every_given_change_point():
    best = max(rc.fit(MUSA, "delayed-s", t).loglik for t in range(2, 22))
    assert rc.fit(MUSA, "delayed-s", "search").loglik == pytest.approx(best)


def test_a_change_point_needs_faults_on_each_side():
    history = rc.FaultHistory.from_counts([9, 7, 5, 3, 2, 0, 0])
    assert rc.fit(history, "exponential", 6).status == "too-little-data"
    assert (
        rc.fit(rc.FaultHistory.from_counts([1] * 8), "exponential", "search").status
        == "too-little-data"
    )
    with pytest.raises(rc.InputError, match="change_point is 9"):
        rc.fit(history, "exponential", 9)


def test_measures_agree_with_the_exponential_closed_forms():
    curve, left = rc.curve("exponential", total=100, rate=0.01), 100 * math.exp(-2)
    assert curve.faults_left(200) == pytest.approx(left)
    assert curve.reliability(10, 200) == pytest.approx(math.exp(-left * -math.expm1(-0.1)))
    assert curve.mtbf(200) == pytest.approx(100 / left)
    assert curve.cumulative_mtbf([0, 200]) == pytest.approx([1, 200 / (100 - left)])


def test_the_papers_band_is_the_mean_give_or_take_z_roots():
    margin = 1.959964 * math.sqrt(136)
    assert rc.fit(MUSA, "exponential").band(25, "poisson") == pytest.approx(
        (136 - margin, 136 + margin)
    )


def test_aic_weights_follow_akaikes_formula():
    weights = diagnostics.aic_weights(rc.fit_all(OHBA, ["exponential", "delayed-s"]))
    odds = math.exp(109.1877 - 108.3801)
    assert weights == pytest.approx([odds / (1 + odds), 1 / (1 + odds)], abs=1e-4)


def test_dispersion_tells_bursts_from_a_poisson_process():
    curve, rng = rc.curve("exponential", total=2000, rate=0.05), np.random.default_rng(4)
    single = simulated_counts(curve.mean, np.arange(1, 41), rng)
    in_fives = rc.FaultHistory.from_counts(5 * single.counts)
    calm, bursty = (diagnostics.residuals(rc.fit(h, "exponential")) for h in (single, in_fives))
    assert calm.p_value > 0.05 > 1e-6 > bursty.p_value
    assert bursty.dispersion == pytest.approx(5 * calm.dispersion)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: rc.fit(MUSA, "goel"), "Choose from: exponential"),
        (lambda: rc.curve("exponential", total=5), "takes total, rate"),
        (lambda: rc.curve("exponential", total=5, rate=-1), "rate is -1"),
        (lambda: rc.curve("difficulty-2", total=5, rate=1, p=2), "p is 2"),
        (lambda: rc.fit(MUSA, "exponential").interval("shape"), "Choose from: total, rate"),
    ],
)
def test_bad_arguments_name_the_cure(make, cause):
    with pytest.raises(rc.InputError, match=cause):
        make()
