"""The forecast's own measures, on simulated histories whose truth is known."""

from dataclasses import replace
from datetime import date

import fading
import numpy as np
import pytest

import reliability_core as rc
from reliability_core.calendar import Calendar
from reliability_core.forecasting import anomalies

History = rc.FaultHistory


@pytest.mark.parametrize("size", [1, 3, 8])
def test_bugs_that_come_so_many_at_a_time_have_that_dispersion(size):
    rng = np.random.default_rng(size)
    means = np.diff(fading.found(np.arange(41), 600))
    found = [rc.forecast(History.from_counts(size * rng.poisson(means))) for _ in range(25)]
    assert np.mean([each.dispersion for each in found]) == pytest.approx(size, rel=0.15)


def test_quiet_weekends_are_not_bursts_where_the_days_are_dated():
    undated = History.from_counts([20, 20, 20, 20, 20, 0, 0] * 10)
    dated = replace(undated, calendar=Calendar(date(2024, 1, 1)))
    # Every week has the same 100 bugs.
    assert rc.forecast(dated).dispersion == 1
    assert rc.forecast(undated).dispersion > 3


@pytest.mark.parametrize(("left", "slowing"), [(0.92, 0), (0.65, 1)])
def test_slowing_means_more_than_a_fifth_below_the_peak(left, slowing):
    counts = np.round(5000 * left ** np.linspace(0, 1, 40))
    assert rc.forecast(History.from_counts(counts)).slowing == pytest.approx(slowing, abs=0.05)


def test_a_burst_is_measured_against_what_the_earlier_days_foresaw():
    calm = fading.counts(3000)
    burst = anomalies.burst(History.from_counts([*calm[:54], *[40] * 6]))
    assert (burst.since, burst.found) == (54, 240)
    assert burst.expected == pytest.approx(calm[54:].sum(), rel=0.1)


def test_a_silence_is_measured_against_what_the_earlier_days_foresaw():
    calm = fading.counts(3000)
    silence = anomalies.silence(History.from_counts([*calm[:54], *[0] * 6]))
    assert (silence.since, silence.found) == (54, 0)
    assert silence.expected == pytest.approx(calm[54:].sum(), rel=0.1)


@pytest.mark.parametrize(("found", "noticed"), [(4, False), (5, True)])
def test_a_burst_takes_five_bugs(found, noticed):
    history = History.from_counts([400, 200, 100, 50, 25, 12, 6, 3, 2, 1, *[0] * 9, found])
    assert (anomalies.burst(history) is not None) == noticed
