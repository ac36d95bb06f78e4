"""Counts of tests, and plans, that are kept apart from the bug data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np

from reliability_core.calendar import Calendar
from reliability_core.history import PLANS, Series
from reliability_core.messages import Message


@dataclass(frozen=True, eq=False)
class DatedCounts:
    """They go by date, so that they suit any version, calendar or later export."""

    source: str
    #: By role, as in a history, but each time is a day's ordinal.
    series: Mapping[str, Series]
    #: How the file was read.
    notes: tuple[Message, ...] = ()

    def on(self, calendar: Calendar, now: date) -> dict[str, Series]:
        """In the calendar's time, with nothing from after `now` but the plans."""
        found = {}
        for role, dated in self.series.items():
            known = dated if role in PLANS else dated.until(now.toordinal())
            days = [date.fromordinal(int(day)) for day in known.times]
            times = np.array([max(calendar.time_of(day), 0.0) for day in days])
            last = np.diff(times, append=np.inf) > 0
            if days:
                found[role] = Series(times[last], known.values[last])
        return found

    @property
    def last_change(self) -> date | None:
        """The last day on which tests were run. Rows that were filled in ahead change nothing."""
        days = [
            day
            for role in self.series.keys() & {"tests_run", "tests_left"}
            for day in self.series[role].times[np.diff(self.series[role].values, prepend=0) != 0]
        ]
        return date.fromordinal(int(max(days))) if days else None
