"""The bugs after release, and guessed release days, on made-up and simulated trackers."""

from datetime import date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy.stats import betabinom, norm

import reliability_core as rc
from reliability_core.readiness import after_release as method
from reliability_core.readiness.after_release import Release
from reliability_core.readiness.release_days import guessed

HEADERS = "Created,Affects Version/s,Priority,Resolved,Resolution,Fix Version/s"
RANGE = [0.05, 0.5, 0.95]


def day(number):
    return date(2020, 1, 1) + timedelta(int(number))


def filed(version, days, priority="Major", closed=None, resolution="Fixed", fix=""):
    end = "," if closed is None else f"{day(closed) if closed else ''},{resolution}"
    return [f'{day(each)},"{version}",{priority},{end},{fix}' for each in days]


def tracker(now, *parts):
    rows = [f"A-{n},{row}" for n, row in enumerate(row for part in parts for row in part)]
    return rc.read_bugs("\n".join([f"Key,{HEADERS}", *rows]).encode()).as_of(day(now))


def counts(centre, spread):
    return np.expm1(norm.ppf(RANGE, centre, spread))


@pytest.fixture
def round_rule(monkeypatch):
    monkeypatch.setattr(method, "ON_THE_DAY", (2.0, 0.5, 0.6))
    monkeypatch.setattr(method, "MONTH_BEFORE", (3.0, 0.3, 0.8))


@pytest.mark.parametrize(
    ("lead", "centre", "spread"), [(0, 3.04, 0.6), (15, 3.332, 0.7), (60, 3.624, 0.8)]
)
def test_a_first_release_follows_the_rule(round_rule, lead, centre, spread):
    # Day 70 is a day too old to be recent, which leaves 7, and ln 8 = 2.079.
    bugs = tracker(100, filed("1", [70, 71, 80, 85, 90, 95, 99, 100]))
    outlook = rc.after_release(bugs, released={"": day(100 + lead)})
    assert outlook.quantile(RANGE) == pytest.approx(counts(centre, spread * 2**0.5), abs=0.8)
    assert (outlook.released, outlook.days_seen, outlook.earlier) == (day(100 + lead), 0, ())


def test_earlier_releases_move_it_by_their_weighted_misses(round_rule):
    bugs = tracker(
        300,
        filed("1", [*range(94, 101), 110, 120, 130]),
        filed("2", [250, 251, 252, 260, 270]),
        filed("3", range(281, 299)),
        filed("4", range(294, 301)),
    )
    outlook = rc.after_release(bugs, "4", {"1": day(100), "2": day(255), "3": day(280)})
    # 3 is too young. 2 weighs 45/90 · 0.3 = 0.15, and misses by ln 5 − 2 − ln 4 / 2 = −1.084.
    # 1 weighs 0.5^(0.15/3) = 0.966, and misses by ln 4 − 2 − ln 8 / 2 = −1.653.
    centre = 3.04 - (0.15 * 1.084 + 0.966 * 1.653) / 2.116
    expected = counts(centre, 0.6 * (1 + 1 / 2.116) ** 0.5)
    assert outlook.quantile(RANGE) == pytest.approx(expected, abs=0.55)
    assert [each.days_seen for each in outlook.earlier] == [90, 45, 20]


def test_an_earlier_release_is_counted_from_the_end_of_its_day():
    bugs = tracker(
        300,
        filed("V1", [90], "Blocker", closed=100),
        filed("V1", [91], "Blocker", closed=101),
        filed("V1", [100, 101], "Blocker"),
        filed("V1", [95, 120], closed=130, resolution="Duplicate"),
        filed("V1, V2", [190, 191]),
        filed("V3", [295]),
    )
    days = {"v1": datetime(2020, 4, 10, 9), "V2": f"{day(290)}T09:00", "V9": day(200)}
    assert rc.after_release(bugs, "V3", days).earlier == (
        Release("V1", day(100), 90, before=3, after=2, serious_after=1, open_serious=2),
        Release("V2", day(290), 10, before=2, after=0, serious_after=0, open_serious=0),
    )
    both = rc.after_release(bugs, ["V2", "V3"], days | {"V3": day(280)})
    assert (both.released, both.so_far, len(both.earlier)) == (day(290), 1, 1)
    assert rc.after_release(bugs, "V3", {"V1": day(301), "V3": day(400)}).earlier == ()


def test_what_the_list_cannot_tell_is_none():
    bugs = tracker(300, filed("1", [90], "Blocker", closed=0), filed("2", [290], closed=291))
    assert rc.after_release(bugs, "2", {"1": day(100)}).earlier[0].open_serious is None
    bare = rc.read_bugs(b"Key,Created,Version\nA-1,2020-01-14,1\nA-2,2020-02-20,2")
    outlook = rc.after_release(bare, "2", {"1": "2020-01-20"})
    assert outlook.earlier == (Release("1", day(19), 31, 1, 0, None, None),)
    with pytest.raises(rc.InputError, match="severity"):
        outlook.quantile(0.5, serious=True)


@pytest.mark.parametrize("stray", [[], [-900]])
def test_a_release_from_before_the_export_does_not_pass_for_a_quiet_one(stray):
    bugs = tracker(100, filed("old", [*stray, 5, 60]), filed("new", range(100)))
    days = {"old": day(-400)}
    assert rc.after_release(bugs, "new", days).earlier == ()
    old = rc.after_release(bugs, "old", days)
    assert old.days_seen == 0
    assert old.quantile(0.95) > 50


def test_after_the_release_only_the_rest_is_forecast(round_rule):
    parts = filed("1", range(94, 101)), filed("1", [*range(101, 131), 190, 191], "Blocker")
    outlook = rc.after_release(tracker(130, *parts), "1", {"1": day(100)})
    assert (outlook.days_seen, outlook.so_far) == (30, 30)
    # Of simulated releases, keep those that had 30 faults by day 30.
    rng, share = np.random.default_rng(1), (1 / 3) ** method.EARLY
    totals = np.rint(np.expm1(rng.normal(3.04, 0.6 * 2**0.5, 1_000_000))).clip(0).astype(int)
    early = betabinom.rvs(
        totals, method.STEADY * share, method.STEADY * (1 - share), random_state=2
    )
    assert outlook.quantile(RANGE) == pytest.approx(np.quantile(totals[early == 30], RANGE), 0.04)
    assert outlook.quantile(0, serious=True) >= 30
    over = rc.after_release(tracker(400, *parts), "1", {"1": day(100)})
    assert over.quantile([0, 1]).tolist() == over.quantile([0, 1], True).tolist() == [31, 31]


def test_a_large_team_is_served_by_its_own_releases():
    """Simulated: 200 bugs before each release and 400 after, a fifth of them serious."""
    rng, parts = np.random.default_rng(0), []
    for n in range(1, 5):
        days = 100 * n + np.append(rng.integers(-29, 1, 200), rng.integers(1, 91, 400))
        serious = rng.random(600) < 0.2
        parts += [filed(n, days[serious], "Blocker"), filed(n, days[~serious])]
    outlook = rc.after_release(tracker(400, *parts), "4", {n: day(100 * n) for n in range(1, 5)})
    assert outlook.quantile(0.5) == pytest.approx(400, rel=0.1)
    assert outlook.quantile(0.5, serious=True) == pytest.approx(80, rel=0.2)


@pytest.mark.parametrize(
    ("version", "released", "said"),
    [
        ("9", None, "No row has"),
        ("1", {"1": "soon"}, "The release day of"),
        ("1", {"1": pd.NaT}, "Give a date"),
        ("1", {"1": None}, "Give a date"),
        ("1", {"a": day(1), "A": day(2)}, "two release days"),
        ("1", "2020-01-01", "Give each version"),
    ],
)
def test_bad_input_is_refused(version, released, said):
    with pytest.raises(rc.InputError, match=said):
        rc.after_release(tracker(9, filed("1", [1, 2])), version, released)


def test_far_days_are_answered_and_a_bad_quantile_is_not():
    bugs = tracker(9, filed("1", [1, 2]))
    for far in (date.min, date.max):
        outlook = rc.after_release(bugs, "1", {"1": far})
        assert 0 < outlook.quantile(0.5) < 50
    with pytest.raises(rc.InputError, match="from 0 to 1"):
        outlook.quantile([0.5, 95])


def test_a_guess_is_the_eve_of_a_third_of_the_reports():
    bugs = tracker(
        500,
        filed("before the export", range(8)),
        filed("strays", range(50, 400, 60)),
        filed("released", range(100, 145, 5)),
        filed("too few", range(200, 204)),
        filed("in development", range(200, 500, 3)),
    )
    assert guessed(bugs) == {"released": day(114)}


def test_a_fix_version_gives_the_last_fix():
    bugs = tracker(
        300,
        filed("1", range(100, 109), closed=120, fix="1"),
        filed("1", [110], closed=125, fix="1"),
        filed("2", range(130, 136), closed=150, fix="2"),
        filed("2", range(130, 136), fix="2"),
        filed("3", range(140, 146), closed=295, fix="3"),
    )
    assert guessed(bugs) == {"1": day(125)}
