"""The tests run against their plan, and what they say of the bugs found."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import bdtr

from reliability_core.history import Array, Series
from reliability_core.readiness.testing import Testing, progress

if TYPE_CHECKING:
    from shipwhen.analysis.analysis import Analysis

_STAGES = 8


def testing(analysis: Analysis) -> Testing | None:
    """None where nothing counts the tests run or left."""
    planned = analysis.assumptions.tests_planned
    return analysis.evidence.remember(
        ("testing", planned, analysis.project.tests),
        lambda: progress(analysis.history, series(analysis), planned),
    )


def series(analysis: Analysis) -> Mapping[str, Series]:
    """A second file takes the place of all that the count sheet says of tests."""
    own, counts, calendar = (
        analysis.history.series,
        analysis.project.tests,
        analysis.history.calendar,
    )
    if counts is None or calendar is None:
        return own
    brought = analysis.evidence.remember(
        ("test counts", counts), lambda: counts.on(calendar, _today(analysis))
    )
    return {role: each for role, each in own.items() if not role.startswith("tests_")} | brought


def _today(analysis: Analysis) -> date:
    end, calendar = analysis.project.choices.end, analysis.history.calendar
    assert calendar is not None
    whole = isinstance(end, date) and calendar.time_of(end) <= analysis.history.end
    return end if whole and isinstance(end, date) else calendar.date_of(analysis.history.end)


def counted_later(analysis: Analysis) -> date | None:
    """The last day of tests, if the bug data stops before it and not by the user's choice."""
    counts = analysis.project.tests
    if counts is None or analysis.history.calendar is None or analysis.project.choices.end:
        return None
    last = counts.last_change
    return last if last and last > _today(analysis) else None


def done_range(found: Testing) -> Array:
    """The 10%, 50% and 90% points of the time at which all the tests are run."""
    return np.quantile(found.done_times(), [0.1, 0.5, 0.9], method="nearest")


def share_found(analysis: Analysis) -> Array | None:
    """The share of the expected bugs that are found (収束率): low, middle and high, for 80%."""
    life, total = analysis.verdict.life, analysis.history.total
    if life is None or not total:
        return None
    totals: Array = analysis.evidence.remember(
        ("share found", life), lambda: analysis.evidence.forecast.quantile(life, [0.9, 0.5, 0.1])
    )
    return total / totals


@dataclass(frozen=True, eq=False)
class Yield:
    """The bugs and the tests in stretches of time that hold about as many tests each."""

    edges: Array
    bugs: Array
    tests: Array

    def per_100(self, part: slice) -> float:
        return float(100 * self.bugs[part].sum() / self.tests[part].sum())

    @property
    def _halves(self) -> tuple[slice, slice]:
        """The latest third or so, and what came before it."""
        cut = self.bugs.size - max(round(self.bugs.size / 3), 1)
        return slice(cut), slice(cut, None)

    @property
    def before(self) -> float:
        return self.per_100(self._halves[0])

    @property
    def lately(self) -> float:
        return self.per_100(self._halves[1])

    @property
    def fallen(self) -> bool:
        """By a fifth or more, and by more than chance: a one-sided binomial test at 5%."""
        late = self._halves[1]
        share = self.tests[late].sum() / self.tests.sum()
        chance = bdtr(int(self.bugs[late].sum()), int(self.bugs.sum()), share)
        return bool(self.lately < 0.8 * self.before and chance < 0.05)

    @property
    def flatters(self) -> bool:
        """Whether bugs have slowed only because the tests have."""
        early, late = (
            self.tests[part].sum() / np.diff(self.edges)[part].sum() for part in self._halves
        )
        return not self.fallen and self.bugs.sum() >= 10 and bool(late < 0.6 * early)


def bugs_per_test(analysis: Analysis) -> Yield | None:
    """None until there are three stretches to compare."""
    found, history = testing(analysis), analysis.history
    if found is None:
        return None
    times, totals = found.paced.times, found.paced.values
    if not history.exact:
        # Bugs are known only at the ends of their own periods.
        shared = np.isin(times, np.append(0.0, history.times))
        times, totals = times[shared], totals[shared]
    if times.size < 4 or totals[-1] <= totals[0]:
        return None
    totals = np.maximum.accumulate(totals)
    first = np.searchsorted(totals, totals[0], side="right") - 1
    steps = np.linspace(totals[0], totals[-1], _STAGES + 1)[1:-1]
    inner = np.searchsorted(totals, steps)
    places = np.unique([first, *inner[totals[inner] < totals[-1]], times.size - 1])
    if places.size < 4:
        return None
    return Yield(times[places], np.diff(history.found_by(times[places])), np.diff(totals[places]))


def planned_left(analysis: Analysis, found: Testing) -> Series | None:
    """The tests that the plan leaves at each time."""
    known = series(analysis)
    if "tests_left_planned" in known or "tests_planned" not in known or found.planned is None:
        return known.get("tests_left_planned")
    plan = known["tests_planned"]
    return Series(plan.times, np.maximum(found.planned - plan.values, 0))


def plan_stops_short(analysis: Analysis, found: Testing) -> bool:
    """Whether the total is that of a plan which was still rising on its last row, by now."""
    if found.basis != "tests_planned":
        return False
    plan = series(analysis)["tests_planned"]
    rising = np.diff(plan.values, prepend=0)[-1] > 0
    return bool(rising and plan.times[-1] == found.counted_to)
