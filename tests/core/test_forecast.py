import math

import numpy as np
import pytest
from samples import MUSA, OHBA, rescaled, simulated_counts
from scipy import integrate

import reliability_core as rc
from benchmarks import scoring, simulated
from reliability_core.forecasting import anomalies
from reliability_core.forecasting.track_record import track_record

History = rc.FaultHistory


@pytest.mark.parametrize("history", [MUSA, OHBA, simulated.history("two waves", 1, exact=True)])
def test_the_curve_meets_the_data_and_integrates_its_intensity(history):
    curve, end = rc.forecast(history).curve, history.end
    assert curve.mean([0, end]) == pytest.approx([0, history.total])
    assert (np.diff(curve.mean(np.geomspace(1e-3, 1e5, 500) * end)) >= 0).all()
    for start, stop in ((0.2, 0.9), (1, 3), (900, 2000)):
        times = np.linspace(start, stop, 4001) * end
        area = integrate.simpson(curve.intensity(times), x=times)
        assert curve.mean(times[-1]) - curve.mean(times[0]) == pytest.approx(area, rel=1e-4)


def test_quantiles_are_the_data_in_the_past_and_spread_in_the_future():
    forecast = rc.forecast(MUSA)
    assert forecast.quantile([10, 25], 0.95).tolist() == [93, 136]
    table = forecast.quantile([30, 40, 60], [[0.05], [0.5], [0.95]])
    assert (np.diff(table, axis=0) > 0).all() and (np.diff(table, axis=1) > 0).all()
    assert forecast.quantile(40, 0.5) == table[1, 1] == rc.forecast(MUSA).quantile(40, 0.5)


def test_the_curve_is_the_mean_of_the_quantiles():
    forecast = rc.forecast(MUSA)
    quantiles = forecast.quantile(40, (np.arange(400) + 0.5) / 400)
    assert quantiles.mean() - 136 == pytest.approx(forecast.curve.mean(40) - 136, rel=0.03)


def test_much_clean_data_gives_back_the_true_curve():
    truth = rc.curve("delayed-s", total=50_000, rate=0.06)
    history = simulated_counts(truth.mean, np.arange(1, 61), np.random.default_rng(0))
    more = rc.forecast(history).quantile(120, 0.5) - history.total
    assert more == pytest.approx(truth.mean(120) - truth.mean(60), rel=0.1)


def test_bursts_widen_the_range():
    def width(counts):
        return np.ptp(rc.forecast(History.from_counts(counts)).quantile(60, [0.05, 0.95]))

    assert width([0, 0, 0, 32] * 10) > 2 * width([8] * 40)


def test_ranges_hold_on_simulated_histories_of_every_kind():
    histories = [
        simulated.history(k, s, bool(s % 2)) for k in simulated.KINDS for s in range(900, 906)
    ]
    results = [
        scoring.judge(rc.forecast(past).quantile(history.end, scoring.LEVELS), history.total)
        for history in histories
        for share in (0.5, 0.8)
        if (past := history.until(share * history.end)).total >= 10
    ]
    wide, narrow = np.mean(results, axis=0)[:2]
    assert 0.8 < wide < 0.98 and 0.38 < narrow < 0.65


@pytest.mark.parametrize(
    "history",
    [
        History.from_counts([0]),
        History.from_counts([0] * 30),
        History.from_times([], end=5),
        History.from_times([7] * 30),
        History.from_counts([10**9] + [0] * 50),
        History.from_counts([0] * 50 + [10**9]),
        History.from_counts([3, 9, 1, 4, 2, 6], [1e-6, 1, 1.001, 50, 1e4, 1e9]),
        rescaled(MUSA, 1e-6),
    ],
)
def test_no_awkward_history_breaks_the_forecast_or_the_verdict(history):
    forecast = rc.forecast(history)
    times = history.end * np.array([0.5, 1, 2, 1e4])
    values = [
        forecast.curve.mean(times),
        forecast.curve.intensity(times),
        forecast.quantile(times, 0.9),
    ]
    assert np.isfinite(values).all()
    assert math.isfinite(rc.verdict(forecast, rc.Costs()).time or 0)
    assert all(each.low <= each.high for each in track_record(history))


@pytest.mark.parametrize(("t", "q"), [(30, 0), (30, 1), (30, math.nan), (math.inf, 0.5)])
def test_a_senseless_quantile_is_refused(t, q):
    with pytest.raises(rc.InputError):
        rc.forecast(MUSA).quantile(t, q)


FALLING = np.round(30 * np.exp(-np.arange(40) / 25)).astype(int)


def test_the_track_record_holds_on_a_smooth_history_and_misses_a_second_wave():
    record = track_record(History.from_counts(FALLING))
    assert [each.time for each in record] == [16, 20, 24, 28, 32, 36]
    assert all(each.held for each in record)
    record = track_record(History.from_counts([*FALLING[:34], *[150] * 6]))
    assert record[3].high < record[3].truth


def test_a_burst_and_a_sudden_silence_are_noticed_only_where_they_are():
    smooth = History.from_counts(FALLING)
    faded = History.from_counts([40, 22, 11, 6, 3, 2, 1, 0, 1, 0, 0, 0, 0])
    for history in (smooth, faded):
        assert (anomalies.burst(history), anomalies.silence(history)) == (None, None)
    assert anomalies.burst(History.from_counts([*FALLING[:36], 30, 30, 30, 30])).found == 120
    assert anomalies.silence(History.from_counts([*FALLING, 0, 0, 0, 0])).since == 40
