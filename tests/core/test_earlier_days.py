"""A look at an earlier day knows nothing of what came after it."""

import math

import pytest
from samples import MUSA

import reliability_core as rc
from reliability_core.forecasting.track_record import track_record

BUGS = b"""Key,Created,Resolved,Status
B-1,2026-03-01,2026-03-02,Closed
B-2,2026-03-02,2026-03-05,Closed
B-3,2026-03-03,2026-03-06,Closed
B-4,2026-03-04,,Open
B-5,2026-03-05,2026-03-09,Closed
B-6,2026-03-06,2026-03-07,Closed
B-7,2026-03-10,,Open
"""


def test_a_bug_fixed_later_was_still_open():
    past = rc.read_history(BUGS).until(5)
    assert (past.total, past.end) == (5, 5)
    days = [math.ceil(t) if math.isfinite(t) else "open" for t in past.fixes.closed]
    assert days == [2, 5, "open", "open", "open"]


@pytest.mark.parametrize(("day", "still_open"), [(1, 1), (4, 3), (5, 3), (7, 2), (9, 1), (10, 2)])
def test_the_backlog_on_an_earlier_day_is_what_was_open_then(day, still_open):
    curve = rc.curve("exponential", total=10, rate=0.1)
    backlog = rc.backlog(curve, rc.FixTimes.exponential(3), rc.read_history(BUGS).until(day))
    assert backlog.open(day) == pytest.approx(still_open)


def test_the_track_record_gives_the_90_percent_range_of_each_earlier_forecast():
    record = track_record(MUSA)
    assert [each.time for each in record] == [10, 12, 15, 17, 20, 22]
    for each in record:
        earlier = rc.forecast(rc.FaultHistory.from_counts(MUSA.counts[: int(each.time)]))
        expected = earlier.quantile(25, [0.05, 0.5, 0.95]).tolist()
        assert [each.low, each.middle, each.high, each.truth] == [*expected, 136]
