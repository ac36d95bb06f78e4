"""Parts that rise inside a falling total. All the bug lists are simulated."""

from datetime import date, timedelta
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import reliability_core as rc
from benchmarks import settled
from reliability_core.readiness.hot_spots import hot_spots
from reliability_core.readiness.trends import chance_of_so_many

CASES = Path(__file__).parents[1] / "cases" / "verdicts"
MONDAY = date(2025, 1, 6)
FADING = np.round(14 * np.exp(-np.arange(84) / 22)).astype(int)


def parts_of(part, core=FADING, **options):
    """Twelve weeks of a core, and of a part whose daily counts end on the last day."""
    daily = {"Core": core, "Part": [0] * (84 - len(part)) + list(part)}
    rows = [
        f"{MONDAY + timedelta(day)},{name}\n" * count
        for name, counts in daily.items()
        for day, count in enumerate(counts)
    ]
    content = ("Created,Component\n" + "".join(rows)).encode()
    bugs = rc.read_bugs(content, end=MONDAY + timedelta(83), **options)
    return {each.name: each for each in hot_spots(bugs)}


@pytest.mark.parametrize(
    ("case", "held", "found"),
    [("rising-component", "Payments", 20), ("critical-bugs-rising", "serious", 19)],
)
def test_a_rising_part_holds_back(case, held, found):
    parts = hot_spots(rc.read_bugs((CASES / f"{case}.csv").read_bytes()))
    assert [(p.name, p.found, p.open) for p in parts if p.holds_back] == [(held, found, 0)]


def test_the_chance_is_that_of_every_shuffle():
    counts, ranks = np.array([2, 0, 9, 1, 0, 1, 0, 0, 2, 0]), [2, 0, 3, 1, 0, 1, 0, 0, 2, 0]
    expected = np.mean([sum(days) >= 6 for days in combinations(ranks, 4)])
    assert chance_of_so_many(counts[:4], counts[4:]) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("daily", "trend"),
    [
        pytest.param([1, 0] * 7, "rising", id="new"),
        pytest.param([3] * 14 + [0] * 56 + [1] * 14, "rising", id="flare-up"),
        pytest.param([1, 0, 0, 0, 0, 0, 0] * 4 + [1, 0] * 14 + [1] * 28, "rising", id="climb"),
        pytest.param([15, 10, 0, 5], "steady", id="bursts"),
        pytest.param([3] * 14 + [0] * 21, "falling", id="past its peak"),
        pytest.param([1] * 84, "steady", id="level while the rest falls"),
        pytest.param([1, 0, 1], "too-few", id="a handful"),
    ],
)
def test_trends(daily, trend):
    part = parts_of(daily)["Part"]
    assert (part.trend, part.holds_back) == (trend, trend == "rising")
    assert (part.found, sum(part.weekly), part.open) == (sum(daily), sum(daily), None)
    assert part.recent == sum(daily[-part.window_days :])
    assert part.before == sum(daily[-2 * part.window_days : -part.window_days])


def test_a_rise_inside_a_rising_total_hides_nothing():
    part = parts_of([1] * 14, core=FADING[::-1])["Part"]
    assert (part.trend, part.holds_back) == ("rising", False)


def test_a_pause_is_no_quiet_to_rise_from():
    daily, core = np.ones(84, int), FADING.copy()
    daily[35:70] = core[35:70] = 0
    pause = (MONDAY + timedelta(35), MONDAY + timedelta(69))
    assert parts_of(daily, core)["Part"].trend == "rising"
    assert parts_of(daily, core, pauses=[pause])["Part"].trend == "steady"


def test_settled_releases_pass_and_rising_ones_do_not():
    assert sum(settled.false_alarms(count, 20, seed=7) for count in (3, 50)) <= 1
    assert settled.caught("new component", 40, 10, trials=10, seed=7)[0] >= 9
