"""One row for each report, and queries on them."""

from datetime import date, timedelta

import numpy as np
import pytest

import reliability_core as rc
from reliability_core.forecasting.track_record import track_record

EXPORT = b"""\
Key,Summary,Issue Type,Status,Resolution,Priority,Component/s,Affects Version/s,Created,Resolved
A-1,Crash,Bug,Closed,Fixed,Blocker,Core,1.0,2026-03-02,2026-03-06
A-2,Typo,Bug,Closed,Duplicate,Minor,Docs,1.0,2026-03-03,2026-03-09
A-3,Leak,Bug,Open,,Critical,Core,1.0,2026-03-04,
A-4,Plan,Task,Open,,Minor,Core,1.0,2026-03-04,
A-5,Slow,Bug,Closed,Won't Fix,Major,Core,1.1,2026-03-08,2026-03-10
A-6,Hang,Bug,Reopened,,Minor,Docs,"1.0, 1.1",2026-03-09,2026-03-10
"""
BUGS = rc.read_bugs(EXPORT)


def test_every_report_has_a_row_and_rejected_ones_keep_their_day():
    frame = BUGS.frame
    assert frame["id"].tolist() == ["A-1", "A-2", "A-3", "A-5", "A-6"]
    assert frame["outcome"].tolist() == ["fixed", "rejected", "open", "not-fixed", "open"]
    assert frame["serious"].tolist() == [True, False, True, False, False]
    duplicate = frame.iloc[1]
    assert duplicate[["title", "severity", "component"]].tolist() == ["Typo", "Minor", "Docs"]
    assert duplicate["closed"].date() == date(2026, 3, 9)
    assert frame["closed"].isna().tolist() == frame["open"].tolist()


def test_the_frame_is_a_copy():
    frame = BUGS.frame
    frame.loc[0, "open"] = True
    assert not BUGS.frame["open"][0]


@pytest.mark.parametrize(
    ("query", "ids"),
    [
        ({"version": "1.1"}, ["A-5", "A-6"]),
        ({"version": "1.0", "component": "core"}, ["A-1", "A-3"]),
        ({"severity": ["Major", "Blocker"]}, ["A-1", "A-5"]),
        ({"serious": True}, ["A-1", "A-3"]),
        ({"serious": False, "version": "1.1"}, ["A-5", "A-6"]),
        ({"serious": True, "version": "1.1"}, []),
    ],
)
def test_where(query, ids):
    assert BUGS.where(**query).frame["id"].tolist() == ids


def test_a_query_gives_the_history_that_a_read_gives():
    queried = BUGS.where(version="1.1").history()
    read = rc.read_history(EXPORT, where={"version": "1.1"})
    assert queried.counts.tolist() == read.counts.tolist() == [1, 1, 0]
    assert queried.notes == read.notes


def test_a_query_that_cannot_be_answered_says_why():
    with pytest.raises(rc.InputError, match=r"No row has “9” .* “1\.0”, “1\.1”"):
        BUGS.where(version="9")
    with pytest.raises(rc.InputError, match="severity"):
        rc.read_bugs(b"Created\n2026-03-02\n").where(serious=True)
    with pytest.raises(rc.InputError, match="not one row for each bug"):
        rc.read_bugs(b"Week,Bugs\n1,4\n2,2\n")


def test_an_earlier_day_knows_nothing_later():
    then = BUGS.as_of(date(2026, 3, 5))
    assert then.frame["outcome"].tolist() == ["open"] * 3
    assert then.frame["closed"].isna().all()
    assert then.as_of(date(2026, 3, 20)).history().open_now == 3
    for history in (
        then.history(),
        rc.read_history(EXPORT, end="2026-03-05"),
        BUGS.history().until(4),
    ):
        assert (history.counts.tolist(), history.open_now) == ([1, 1, 1, 0], 3)


def test_a_bug_closed_on_an_unknown_day_is_open_until_its_last_change():
    bugs = rc.read_bugs(b"Opened,Status,Changed\n2026-03-02,RESOLVED,2026-03-20\n")
    assert [bugs.as_of(f"2026-03-{day}").history().open_now for day in (19, 20)] == [1, 0]


def test_a_status_is_enough_to_tell_what_is_open():
    text = b"Opened,Status\n2026-03-02,NEW\n2026-03-03,RESOLVED\n2026-03-04,ASSIGNED\n"
    assert rc.read_history(text).open_now == 2
    assert rc.read_history(b"Opened\n2026-03-02\n").open_now is None


def test_an_open_bug_from_before_the_start_stays_open_but_is_no_arrival():
    history = rc.read_history(EXPORT, start="2026-03-08")
    assert (history.total, history.open_now) == (2, 2)
    curve, slow = rc.curve("exponential", total=1, rate=1), rc.FixTimes.exponential(5)
    assert rc.backlog(curve, slow, history).open(history.end) == pytest.approx(2)


def test_a_bad_date_stops_only_its_own_version():
    text = b"Created,Version\n2026-03-02,1.0\nsoon,2.0\n2026-03-04,1.0\n"
    assert rc.read_history(text, where={"Version": "1.0"}).total == 2
    with pytest.raises(rc.InputError, match="Row 3 has “soon”"):
        rc.read_history(text, where={"Version": "2.0"})


def test_the_track_record_sees_reports_that_were_rejected_only_later():
    first = date(2026, 1, 1)
    days = [first + timedelta(day) for day in range(50)]
    rows = [f"{day},{day},Fixed\n{day},{days[-1]},Duplicate\n" for day in days]
    history = rc.read_history(("Created,Resolved,Resolution\n" + "".join(rows)).encode())
    record = track_record(history)
    assert [each.forecast.history.total for each in record] == [40, 50, 60, 70, 80, 90]
    assert {each.truth for each in record} == {50}


def test_a_count_sheet_keeps_its_plan_fixes_effort_and_tests():
    history = rc.read_history(
        b"Week,Bugs (planned),Bugs,Fixed,Test hours,Tests run,Tests remaining\n"
        b"1,9,7,2,40,30,70\n2,6,5,6,35,25,45\n3,3,,,,,\n"
    )
    assert {role: series.values.tolist() for role, series in history.series.items()} == {
        "planned_count": [9, 15, 18],
        "fixed_count": [2, 8],
        "effort": [40, 75],
        "tests_run": [30, 55],
        "tests_left": [70, 45],
    }
    earlier = history.until(1).series
    np.testing.assert_array_equal(earlier["tests_left"].values, [70])
    np.testing.assert_array_equal(earlier["planned_count"].times, [1, 2, 3])
