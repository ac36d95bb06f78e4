from datetime import date

import numpy as np
import pytest


@pytest.mark.parametrize(
    ("text", "times", "unit"),
    [
        ("Week,Bugs\n1,5\n2,0\n3,2\n", [1, 2, 3], "week"),
        ("CPU hour,Bugs\n1,5\n2,0\n3,2\n", [1, 2, 3], "CPU hour"),
        ("When,Defects\nWeek 16,2\nWeek 14,5\nWeek 15,0\n", [1, 2, 3], "week"),
        ("Week,Bugs\n52,5\n1,0\n2,2\n", [1, 2, 3], "week"),
        ("Day,Bugs\n0,5\n1,0\n2,2\n", [1, 2, 3], "day"),
        ("Month,Bugs\nNov,5\nDec,0\nJan,2\n", [1, 2, 3], "month"),
        ("CFC,T,FC\n5,1,5\n5,2,0\n7,3,2\n", [1, 2, 3], "period"),
        ("T,CFC\n10,5\n20,5\n35,7\n", [10, 20, 35], "period"),
        ("Week,Bugs (cumulative)\n1,5\n2,5\n3,7\n", [1, 2, 3], "week"),
        ('"time","fault"\n1,5\n1,0\n1,2\n', [1, 2, 3], "period"),
        ("time,fault\n2,5\n1,0\n4,2\n", [2, 3, 7], "time unit"),
        ("Hours;Bugs\n0,5;5\n1,5;0\n2,25;2\n", [0.5, 1.5, 2.25], "hour"),
        ("Bugs\n5\n0\n2\n", [1, 2, 3], "period"),
        ("Week,Bugs\n1,5\n2,0\n3,2\n4,\nTotal,7\n", [1, 2, 3], "week"),
        ("Week,Bugs\n1,5\n2,0\n3,2\n,7\n", [1, 2, 3], "week"),
        ("Date,Found\n2026-03-02,5\n2026-03-03,0\n2026-03-04,2\n", [1, 2, 3], "day"),
        ("Date,Bugs\n2026-03-02,5\n2026-03-04,2\n", [1, 2, 3], "day"),
        ("Week of,Bugs\n2026-03-02,5\n2026-03-09,0\n2026-03-16,2\n", [7, 14, 21], "day"),
        ("Month,Bugs\n2026-01,5\n2026-02,0\n2026-03,2\n", [31, 59, 90], "day"),
    ],
)
def test_counts(read, text, times, unit):
    history = read(text).history
    assert (history.counts.tolist(), history.times.tolist()) == ([5, 0, 2], times)
    assert (history.unit, history.exact) == (unit, False)


@pytest.mark.parametrize(
    "text",
    [
        "FN,IF,FT\n1,3,3\n2,0,3\n3,7,10\n",
        "FN,IF\n3,7\n2,0\n1,3\n",
        "FT\n10\n3\n3\n",
        "Failure,Time\n1,3\n2,3\n3,10\n",
        "Time between failures\n3,0\n0\n7,0\n",
        "time,fault,indicator\n3,0,1\n0,0,1\n7,0,1\n",
    ],
)
def test_failure_times(read, text):
    history = read(text).history
    assert (history.times.tolist(), history.counts.tolist()) == ([3, 10], [2, 1])
    assert (history.end, history.exact) == (10, True)


def test_time_watched_after_the_last_failure(read):
    history = read("time,fault,indicator\n3,0,1\n7,0,1\n5,0,0\n").history
    assert (history.total, history.end) == (2, 15)
    assert read("FT\n3\n10\n", end=15.0).history.end == 15
    assert read("FT\n3\n10\n", end=5.0).left_out == {"after time 5": 1}


@pytest.mark.parametrize("text", ["2\n3\n7\n", "x\n2\n3\n7\n", "2, 3, 7", "2 3 7"])
def test_an_unnamed_column_is_asked_about(read, refusal, text):
    error = refusal(text)
    assert (error.option, len(error.choices)) == ("numbers", 4)
    answers = {value: read(text, numbers=value).history for value, _ in error.choices}
    assert {name: (history.total, history.end) for name, history in answers.items()} == {
        "counts": (12, 3),
        "totals": (7, 3),
        "times": (3, 7),
        "gaps": (3, 12),
    }


def test_rising_times_under_srats_headers_are_asked_about(read, refusal):
    text = "time,fault\n1,5\n2,3\n3,1\n4,1\n"
    assert refusal(text).option == "numbers"
    assert read(text, numbers="times").history.end == 4
    assert read(text, numbers="gaps").history.end == 10


def test_columns_that_disagree_say_where(read, refusal):
    text = "T,FC,CFC\n1,5,5\n2,3,9\n"
    assert "Row 3 has “9”" in str(refusal(text))
    assert read(text, numbers="counts").history.total == 8
    assert read(text, numbers="totals").history.total == 9
    assert "Row 3 has “9”" in str(refusal("IF,FT\n3,3\n9,5\n"))


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("-1", "negative"), ("2.5", "whole"), ("few", "not a number"), ("", "0 for")],
)
def test_a_bad_count_names_its_row(refusal, cell, cause):
    message = str(refusal(f"Week,Bugs\n1,5\n2,{cell}\n3,2\n"))
    assert "Row 3" in message
    assert cause in message


def test_thousands_are_not_fractions(read):
    assert read("Week;Bugs\n1;1.200\n2;900\n").history.total == 2100
    assert read("Week\tBugs\n1\t1,200\n2\t900\n").history.total == 2100


def test_a_running_total_cannot_fall(refusal):
    assert "Row 4" in str(refusal("Week,Cumulative\n1,5\n2,8\n3,7\n"))


def test_a_later_start_drops_what_a_running_total_had_reached(read):
    text = "Date,Cumulative\n2026-03-02,5\n2026-03-03,8\n2026-03-04,9\n"
    assert read(text, start=date(2026, 3, 3)).history.counts.tolist() == [3, 1]


def test_counts_for_several_components_add_up_or_filter(read):
    text = "Week,Component,Bugs\n1,UI,4\n1,API,1\n2,UI,2\n2,API,3\n"
    assert read(text).history.counts.tolist() == [5, 5]
    reading = read(text, where={"Component": "API"})
    assert reading.history.counts.tolist() == [1, 3]
    assert reading.filters == {"Component": {"UI": 6, "API": 4}}


def test_first_found_is_first_fixed(read):
    fixes = read("Week,Found,Fixed\n1,2,1\n2,1,0\n3,0,1\n").history.fixes
    assert (fixes.found.tolist(), fixes.closed.tolist()) == ([1, 1, 2], [1, 3, np.inf])
    assert not fixes.timed.any()


def test_effort_as_time(read, refusal):
    text = "Date,Bugs,Test hours\n2026-03-02,5,8\n2026-03-03,1,0\n2026-03-04,2,4\n"
    assert read(text).history.end == 3
    history = read(text, effort=True, effort_per_day=6.0).history
    assert (history.times.tolist(), history.counts.tolist()) == ([8, 12], [5, 3])
    assert history.unit == "test hour"
    assert history.calendar.date_of(12) == date(2026, 3, 4)
    assert history.calendar.date_of(24) == date(2026, 3, 6)
    assert read(text, effort=True).history.calendar.effort_per_day == 4
    assert "--column effort" in str(refusal("Week,Bugs\n1,5\n", effort=True))


def test_fixes_and_effort_may_be_running_totals(read):
    text = "Week,Found,Fixed (cumulative),Effort (cumulative)\n1,2,1,8\n2,1,1,10\n3,0,2,15\n"
    history = read(text, effort=True).history
    assert history.times.tolist() == [8, 10, 15]
    assert history.fixes.closed.tolist() == [8, 15, np.inf]


def test_a_total_of_the_columns_beside_it_is_not_a_running_total(read):
    text = "Week,High,Low,Total\n1,1,4,5\n2,2,4,6\n3,3,4,7\n"
    assert read(text).history.counts.tolist() == [5, 6, 7]


def test_numbered_rows_with_a_date_and_a_count_are_asked_about(read, refusal):
    text = "No,Date found,Count\n1,2026-03-02,5\n2,2026-03-03,3\n"
    assert refusal(text).option == "columns"
    assert read(text, columns={"count": "Count"}).history.total == 8
    assert read(text, columns={"created": "Date found"}).history.total == 2
