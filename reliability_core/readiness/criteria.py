"""The release meeting's checklist: each criterion, met or not, and when it is likely to be."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from reliability_core.history import Array, FaultHistory
from reliability_core.policies.verdict import Verdict
from reliability_core.readiness.clearing import Clearing
from reliability_core.readiness.hot_spots import Part
from reliability_core.readiness.names import PAID_OFF, Name
from reliability_core.readiness.testing import Testing


@dataclass(frozen=True, eq=False)
class Criterion:
    """Times are the history's. Each of 1,000 draws is one equally likely future."""

    name: Name
    #: False where the data cannot tell.
    known: bool
    passes: bool = False
    #: Whether it holds the release back even while it is unknown, as one that the user set does.
    required: bool = False
    #: Where it stands, and what is asked.
    value: float | None = None
    limit: float | None = None
    #: When it is likely to be met, or None if no date is in sight.
    time: float | None = None
    #: For one that stays met, the time from which it is in each draw.
    ready: Array | None = field(default=None, repr=False)
    #: For a number of open bugs, which may rise again.
    backlog: Clearing | None = field(default=None, repr=False)

    @property
    def met(self) -> bool | None:
        return self.passes if self.known or self.required else None


def paid_off(verdict: Verdict) -> Criterion:
    if verdict.kind == "too-little-data":
        return Criterion(PAID_OFF, known=False)
    passes = verdict.kind == "ship"
    return Criterion(
        PAID_OFF,
        known=True,
        passes=passes,
        value=verdict.rate,
        limit=verdict.break_even_rate,
        time=None if verdict.open_ended else verdict.time,
        ready=None if passes else verdict.best_times,
    )


def open_bugs(
    name: Name,
    history: FaultHistory,
    still_open: int | None,
    backlog: Clearing | None,
    limit: int | None,
) -> Criterion:
    """With no `limit` from the user, none may be open."""
    required, limit = limit is not None, limit or 0
    if still_open is None:
        return Criterion(name, known=False, required=required, limit=limit)
    time = history.end if still_open <= limit else None
    if time is None and backlog is not None:
        time = likely(times_after(history, backlog, backlog.clear_days(limit)))
    passes = still_open <= limit
    return Criterion(name, True, passes, required, still_open, limit, time, backlog=backlog)


def nothing_rising(history: FaultHistory, parts: Sequence[Part] | None) -> Criterion:
    if parts is None:
        return Criterion("nothing-rising", known=False)
    rising = sum(part.holds_back for part in parts)
    time = None if rising else history.end
    return Criterion("nothing-rising", True, not rising, value=rising, limit=0, time=time)


def tests_run(
    history: FaultHistory, testing: Testing | None, percent: float | None, required: bool
) -> Criterion:
    percent = 100.0 if percent is None else percent
    if testing is None or not testing.planned:
        return Criterion("tests-run", known=False, required=required, limit=percent)
    value = 100 * testing.run / testing.planned
    if value >= percent - 1e-9:
        return Criterion("tests-run", True, True, required, value, percent, history.end)
    ready = testing.done_times(percent)
    return Criterion("tests-run", True, False, required, value, percent, likely(ready), ready)


def after_release(history: FaultHistory, expected: int | None, limit: int) -> Criterion:
    """It has no date: nothing shows that testing for longer would lower the figure."""
    if expected is None:
        return Criterion("after-release", known=False, required=True, limit=limit)
    passes = expected <= limit
    time = history.end if passes else None
    return Criterion("after-release", True, passes, True, expected, limit, time)


def likely(times: Array) -> float | None:
    """The median, if half of the draws have a time at all."""
    middle = float(np.quantile(times, 0.5, method="inverted_cdf"))
    return middle if math.isfinite(middle) else None


def times_after(history: FaultHistory, backlog: Clearing, days: Array) -> Array:
    """Calendar days from the backlog's now, as the history's times. Inf stays inf."""
    calendar = history.calendar
    assert calendar is not None
    finite = np.isfinite(days)
    dates = np.datetime64(backlog.now) + np.where(finite, days, 0).astype("timedelta64[D]")
    return np.where(finite, np.maximum(calendar.times_of(dates), history.end), np.inf)
