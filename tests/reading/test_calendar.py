from datetime import date, datetime

import numpy as np
import pytest

from reliability_core.calendar import Calendar

FRIDAY = date(2026, 5, 1)
WEEKEND = ("Saturday", "Sunday")
PLAIN = Calendar(FRIDAY)
JAPAN = Calendar(FRIDAY, WEEKEND, "JP")
EFFORT = Calendar(FRIDAY, WEEKEND, effort=((1, 10), (2, 12)), effort_per_day=0.5)


def test_every_day_counts_by_default():
    assert [PLAIN.date_of(t).day for t in (0, 0.5, 1, 1.01, 3)] == [1, 1, 1, 2, 3]
    assert PLAIN.moments([0, 2.5]).tolist() == [datetime(2026, 4, 30), datetime(2026, 5, 2, 12)]


def test_golden_week_is_skipped():
    assert JAPAN.date_of(2) == date(2026, 5, 7)
    assert JAPAN.time_of(date(2026, 5, 5)) == 1
    assert JAPAN.moments([1, 2]).tolist() == [datetime(2026, 5, 1), datetime(2026, 5, 7)]


def test_effort_follows_the_record_and_then_the_plan():
    assert [EFFORT.date_of(t).day for t in (10, 11, 13)] == [1, 4, 6]
    assert EFFORT.time_of(date(2026, 5, 6)) == 13


@pytest.mark.parametrize("calendar", [PLAIN, JAPAN, EFFORT])
def test_huge_times_stop_at_the_last_date(calendar):
    assert calendar.date_of(1e308) == calendar.date_of(np.inf) == date.max
    moments = calendar.moments([1, 1e300, np.inf, np.nan])
    assert moments[1] == moments[2] == np.datetime64(date.max)
    assert np.isnat(moments[3])
