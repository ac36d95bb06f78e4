"""How the verdict and the serious bugs have changed from one update of the data to the next."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

import pyarrow.compute as pc

from shipwhen.analysis.grades import tells_serious
from shipwhen.project.updates import EarlierAdvice, Update

if TYPE_CHECKING:
    from shipwhen.analysis.analysis import Analysis


@dataclass(frozen=True)
class Changes:
    """The ids of serious bugs. One that was filed and fixed meanwhile is both new and fixed."""

    since: float | date
    new: list[str]
    fixed: list[str]
    reopened: list[str]
    #: Were open, and have since been deleted, moved to another version or made less serious.
    gone: list[str]


def today(analysis: Analysis) -> float | date:
    calendar = analysis.history.calendar
    return analysis.now if calendar is None else calendar.date_of(analysis.now)


def current(analysis: Analysis) -> Update | None:
    """Today's verdict, as it will be remembered."""
    if analysis.project.history is None:
        return None
    calendar, verdict = analysis.history.calendar, analysis.verdict

    def when(time: float | None) -> float | date | None:
        if time is None or not math.isfinite(time):
            return None
        return time if calendar is None else calendar.date_of(time)

    dated = verdict.time is not None and not verdict.open_ended
    low, high = verdict.time_range if dated and verdict.time_range else (None, None)
    still_open, closed = _serious(analysis) or (None, ())
    return Update(
        as_of=today(analysis),
        kind=verdict.kind,
        release=when(verdict.time) if dated else None,
        where=_filters(analysis),
        low=when(low),
        high=when(high),
        serious_open=still_open,
        serious_closed=closed,
    )


def _filters(analysis: Analysis) -> dict[str, tuple[str, ...]]:
    scope = analysis.bugs.scope if analysis.bugs else analysis.project.choices.scope()
    return dict(scope.where)


def _serious(analysis: Analysis) -> tuple[tuple[str, ...], tuple[str, ...]] | None:
    """Those that are open, and the rest. Row numbers would not name the same bugs next week."""
    bugs = analysis.bugs
    if bugs is None or "id" not in bugs.roles or not tells_serious(analysis):
        return None
    ids, serious, is_open = pc.fill_null(bugs.reports.id, ""), bugs.is_serious, bugs.reports.is_open
    still_open, closed = (ids.filter(serious & rows).to_pylist() for rows in (is_open, ~is_open))
    return tuple(still_open), tuple(closed)


def with_update(kept: tuple[Update, ...], last: Update, now: float | date) -> tuple[Update, ...]:
    """A second update on one day keeps the comparison with the day before it."""
    own = [each for each in kept if each.where == last.where]
    if own and last.as_of == now:
        return kept
    same_day = [each for each in own if each.as_of == last.as_of]
    # Only the latest is compared bug by bug, so the others need not remember what was closed.
    older = [
        each.model_copy(update={"serious_closed": ()}) if each in own else each
        for each in kept
        if each not in same_day
    ]
    return (*older, last)


def earlier(analysis: Analysis) -> list[Update]:
    """This release's, up to now, oldest first."""
    where, now = _filters(analysis), today(analysis)
    return [
        each
        for each in analysis.project.updates
        if each.where == where
        and isinstance(each.as_of, date) == isinstance(now, date)
        and each.as_of <= now  # type: ignore[operator]
    ]


def last_advice(analysis: Analysis) -> EarlierAdvice | None:
    if not analysis.project.updates:
        return analysis.project.earlier
    return kept[-1] if (kept := earlier(analysis)) else None


def changes(analysis: Analysis) -> Changes | None:
    kept = earlier(analysis)
    if not kept or kept[-1].serious_open is None or not (serious := _serious(analysis)):
        return None
    was_open, was_closed = set(kept[-1].serious_open), set(kept[-1].serious_closed)
    still_open, closed = serious
    return Changes(
        since=kept[-1].as_of,
        new=[
            bug for bug in (*still_open, *closed) if bug not in was_open and bug not in was_closed
        ],
        fixed=[bug for bug in closed if bug not in was_closed],
        reopened=[bug for bug in still_open if bug in was_closed],
        gone=sorted(was_open - {*still_open, *closed}),
    )
