"""Will the fixes be done? The dates, the chance on the planned one, and the pace it needs."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache, partial

import numpy as np

from reliability_core.caching import cached_property
from reliability_core.readiness.clearing import Clearing
from shipwhen.analysis import open_bugs
from shipwhen.analysis.analysis import Analysis

#: The chance that the needed pace gives on the planned date.
LIKELY = 0.8
#: The slider's stops, among which the needed pace is sought.
PACES = (0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 7.0, 10.0)
_LASTING = 0.4


@dataclass(frozen=True)
class NeededPace:
    #: None where not even the fastest of `PACES` would do.
    pace: float | None
    #: No later date would do either, because new bugs take the place of those that are closed.
    outrun: bool = False


@dataclass(frozen=True, eq=False)
class Outlook:
    """It is about the serious bugs where the data tells them apart, and otherwise about all."""

    analysis: Analysis

    @property
    def serious(self) -> bool:
        return open_bugs.tells_serious(self.analysis)

    @property
    def limit(self) -> int:
        given = self.analysis.assumptions
        return (given.max_serious if self.serious else given.max_open) or 0

    @cached_property
    def clearing(self) -> Clearing | None:
        return open_bugs.clearing(self.analysis, self.serious)

    @cached_property
    def all_open(self) -> int:
        bugs = self.analysis.bugs
        if bugs is None:
            return self.analysis.history.open_now or 0
        return int(bugs.reports.is_open.sum())

    @cached_property
    def accepted(self) -> int:
        return sum(bug.accepted for bug in open_bugs.serious_bugs(self.analysis))

    @cached_property
    def open_now(self) -> int:
        """Those that count against the limit."""
        if not self.serious:
            return self.all_open
        return len(open_bugs.serious_bugs(self.analysis)) - self.accepted

    @property
    def met(self) -> bool:
        return self.open_now <= self.limit

    @cached_property
    def dates(self) -> tuple[date | None, ...]:
        """The 10%, 50% and 90% points of the day of clearing. None is beyond the forecast."""
        if (clearing := self.clearing) is None:
            return None, None, None
        days = np.quantile(clearing.clear_days(self.limit), (0.1, 0.5, 0.9), method="inverted_cdf")
        return tuple(
            clearing.now + timedelta(int(day)) if day <= reach(clearing) else None for day in days
        )

    @property
    def passing(self) -> float | None:
        """The chance on the likely date itself, where new bugs make the count unlikely to hold."""
        if self.clearing is None or self.met or (day := self.dates[1]) is None:
            return None
        chance = self.clearing.chance_clear(day, self.limit)
        return chance if chance < _LASTING else None

    @property
    def chance_within_reach(self) -> float:
        """That the limit is met on some day that the forecast covers."""
        assert self.clearing is not None
        return float(np.isfinite(self.clearing.clear_days(self.limit)).mean())

    @property
    def planned(self) -> date | None:
        given, calendar = self.analysis.assumptions.planned, self.analysis.history.calendar
        if isinstance(given, date):
            return given
        time = self.analysis.planned
        return None if time is None or calendar is None else calendar.date_of(time)

    @property
    def planned_ahead(self) -> date | None:
        """The planned date, if the forecast covers it."""
        clearing, planned = self.clearing, self.planned
        if clearing is None or planned is None:
            return None
        return planned if 0 < (planned - clearing.now).days <= reach(clearing) else None

    @property
    def chance(self) -> float | None:
        """That no more than the limit are open on the planned date."""
        if self.clearing is None or (planned := self.planned_ahead) is None:
            return None
        return float(self.clearing.chance_clear(planned, self.limit))

    @property
    def needed(self) -> NeededPace | None:
        if (planned := self.planned_ahead) is None:
            return None
        key = ("needed-pace", planned, self.limit, open_bugs.basis(self.analysis, self.serious))
        return self.analysis.evidence.remember(key, partial(self._needed, planned))

    def _needed(self, planned: date) -> NeededPace:
        @cache
        def at(pace: float) -> Clearing:
            found = open_bugs.forecast(self.analysis, self.serious, pace)
            assert found is not None
            return found

        place = bisect_left(
            PACES, True, key=lambda pace: bool(at(pace).chance_clear(planned, self.limit) >= LIKELY)
        )
        if place < len(PACES):
            return NeededPace(PACES[place])
        fastest = at(PACES[-1])
        later = fastest.paths[:, (planned - fastest.now).days :]
        return NeededPace(None, outrun=bool((later <= self.limit).mean(0).max() < LIKELY))


def reach(clearing: Clearing) -> int:
    """How many days ahead the forecast goes."""
    return int(clearing.paths.shape[1]) - 1


def is_shown(analysis: Analysis) -> bool:
    """Undated data and the paper's example have only the paper's model of the backlog."""
    return analysis.project.history is not None and analysis.history.calendar is not None
