"""Quiet is what makes a verdict "ship", so it must be earned. Today is 22 December 2026."""

import json
from datetime import date, timedelta

import pytest

import reliability_core as rc
from shipwhen.cli import main

FIRST = date(2026, 3, 2)
STEADY = [3, 4, 2, 5, 3, 3, 4] * 6


def day(number, first=FIRST):
    return first + timedelta(number)


def bug_list(counts, *extra, first=FIRST):
    rows = [
        f"{day(n, first)},{day(n, first)},Bug,Closed"
        for n, c in enumerate(counts)
        for _ in range(c)
    ]
    return "\n".join(["Created,Updated,Type,Status", *rows, *extra, ""]).encode()


def verdict(history):
    return rc.verdict(rc.forecast(history), rc.Costs(testing=1.5, fix_in_test=0, fix_in_field=1))


def codes(history):
    return [warning.code for warning in history.warnings]


@pytest.mark.parametrize(
    ("row", "cell"),
    [
        ("2026-03-05,2062-03-05,Bug,Closed", "“2062-03-05” in “Updated”, which is in the future"),
        ("2026-11-30,2026-03-05,Task,Closed", "“2026-11-30” in “Created”, long after every other"),
        ("2206-03-05,2026-03-05,Bug,Open", "“2206-03-05” in “Created”"),
    ],
)
def test_a_far_off_date_on_any_row_is_named_and_stretches_nothing(row, cell):
    history = rc.read_history(bug_list(STEADY, row))
    assert history.end == 42
    assert f"Row 146 has {cell}" in history.warnings[0]
    assert history.open_now == row.endswith("Open")


def test_an_end_that_the_user_set_takes_a_far_off_bug_in():
    content = bug_list(STEADY, "2026-11-30,2026-11-30,Bug,Open")
    cure = rc.read_history(content).warnings[0].cure
    history = rc.read_history(content, end=cure.values[0])
    assert (history.total, history.end) == (145, 274)
    assert {"far-off-date", "far-off-dates"}.isdisjoint(codes(history))


def test_a_fix_date_in_the_future_is_no_fix():
    rows = "".join(f"{day(n)},{day(n + 1)}\n" for n in range(10))
    assert rc.read_history(f"Found,Fixed\n{rows}2026-03-04,2027-01-15\n".encode()).open_now == 1


def test_stray_early_bugs_are_left_out_but_stay_open():
    content = bug_list(STEADY, "2025-03-01,2025-03-01,Bug,Open", "2025-09-01,2025-09-01,Bug,Closed")
    history = rc.read_history(content)
    assert (history.total, history.calendar.start, history.open_now) == (144, FIRST, 1)
    assert "from row 146 on 1 March 2025" in history.warnings[0]
    assert rc.read_history(content, start=history.warnings[0].cure.values[0]).total == 146


def test_a_release_that_trails_off_slowly_keeps_its_last_bug():
    days = [*range(20), 22, 25, 29, 35, 44, 58, 80, 115, 170, 265]
    content = "Created\n" + "".join(f"{day(n)}\n" for n in days)
    assert rc.read_history(content.encode()).total == 30


@pytest.mark.parametrize("stragglers", [0, 2])
def test_a_dead_stop_is_a_question_that_an_end_settles(stragglers):
    changes = [f"{day(n)},{day(n)},Task,Closed" for n in range(42, 82, 3)]
    content = bug_list([*STEADY, *[0] * 38, stragglers], *changes)
    asked = verdict(rc.read_history(content))
    assert (asked.kind, asked.why, asked.lull.since) == ("no-date", "lull", 42)
    assert verdict(rc.read_history(content, end=day(81))).kind == "ship"
    assert verdict(rc.read_history(content, end=day(41))).why == "not-slowing"


def test_quiet_after_a_real_decline_ships():
    fading = [round(20 * 0.88**n) for n in range(30)]
    content = bug_list(fading, f"{day(60)},{day(60)},Task,Closed")
    assert verdict(rc.read_history(content)).kind == "ship"


def test_the_command_line_offers_both_answers_even_for_saved_counts(tmp_path, capsys):
    weeks = [20, 22, 19, 21, 23, 20, 0, 0, 0, 0, 0, 0]
    (path := tmp_path / "w.csv").write_text(
        "Week,Bugs\n" + "".join(f"{w},{n}\n" for w, n in enumerate(weeks, 1))
    )
    saved = str(tmp_path / "saved.json")
    assert main(["analyze", str(path), "--testing-cost", "4e4", "--check", "--save", saved]) == 1
    said = capsys.readouterr().out
    assert "did testing go on after week 6?" in said
    assert "Testing went on to week 12? Use --end 12" in said
    assert main(["analyze", saved, "--check"]) == 1
    assert main(["analyze", saved, "--check", "--end", "12"]) == 0
    capsys.readouterr()
    main(["analyze", saved, "--end", "6", "--json"])
    assert json.loads(capsys.readouterr().out)["verdict"]["why"] == "not-slowing"


def sheet(header, cells, first=FIRST, step=1):
    rows = "".join(f"{day(step * n, first)},{row}\n" for n, row in enumerate(cells))
    return f"{header}\n{rows}".encode()


@pytest.mark.parametrize(
    ("header", "real", "ahead"),
    [
        ("Date,Bugs,Tests run", "3,20", "0,"),
        ("Date,Bugs,Test hours", "3,8", "0,0"),
        ("Date,Bugs,Testers", "3,4", "0,#N/A"),
    ],
)
def test_rows_filled_in_ahead_are_left_out(header, real, ahead):
    history = rc.read_history(sheet(header, [real] * 10 + [ahead] * 10))
    assert (history.end, codes(history)) == (10, ["filled-in-ahead"])
    assert rc.read_history(sheet(header, [real] * 10 + [ahead] * 10), end=day(19)).end == 20


def test_days_with_tests_and_no_bug_are_real_quiet():
    assert rc.read_history(sheet("Date,Bugs,Tests run", ["3,20"] * 10 + ["0,20"] * 5)).end == 15


def test_a_sheet_ends_today_and_this_week_is_as_long_as_it_has_been():
    weeks = sheet("Week starting,Bugs", [9, 8, 9, 7, 2, 0, 0], date(2026, 11, 23), step=7)
    history = rc.read_history(weeks)
    assert (history.calendar.date_of(history.end), history.total) == (date(2026, 12, 22), 35)


def test_a_mistyped_year_in_a_sheet_is_named():
    content = sheet("Date,Bugs", [3] * 20).replace(b"2026-03-10", b"2025-03-10")
    history = rc.read_history(content)
    assert (history.end, history.total) == (20, 57)
    assert "Row 10 has “2025-03-10”" in history.warnings[0]


def test_a_last_period_with_little_testing_is_as_short_as_its_testing():
    history = rc.read_history(b"Week,Bugs,Tests run\n1,9,80\n2,8,80\n3,9,80\n4,9,80\n5,1,8\n")
    assert (history.end, history.total, codes(history)) == (4.1, 36, ["period-just-begun"])


def test_an_end_is_measured_in_effort_when_time_is():
    content = b"Week,Bugs,Test hours\n1,9,40\n2,5,60\n3,2,50\n"
    longer, shorter = (rc.read_history(content, effort=True, end=end) for end in (200, 100))
    assert (longer.end, longer.total, shorter.end, shorter.total) == (200, 16, 100, 14)


@pytest.mark.parametrize("content", [bug_list([1] * 6), sheet("Date,Bugs", [1] * 6)])
def test_now_is_never_after_the_data_when_that_ends_on_a_day_off(content):
    history = rc.read_history(content, days_off=["sat", "sun"])
    assert history.calendar.date_of(history.end) == date(2026, 3, 6)
    assert history.counts.tolist() == [1, 1, 1, 1, 2]


def test_counts_that_rise_evenly_are_counts_and_an_uneven_climb_is_asked_about():
    assert rc.read_history(sheet("Date,Bugs", range(5, 35))).total == 585
    with pytest.raises(rc.ChoiceNeeded, match="running total"):
        rc.read_history(sheet("Date,Bugs", [4, 9, 9, 15, 22, 23, 27, 27, 28]))
