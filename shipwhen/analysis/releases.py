"""This release beside the team's earlier ones."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from reliability_core import AfterRelease, Bugs, InputError, after_release
from reliability_core.bugs.versions import newest_first
from reliability_core.history import Array
from reliability_core.readiness.after_release import DAYS, Release
from reliability_core.readiness.names import PAID_OFF
from reliability_core.readiness.release_days import fix_version_header, guessed
from reliability_core.scope import Scope
from reliability_core.tags import fold

if TYPE_CHECKING:
    from shipwhen.analysis.analysis import Analysis

#: The ends of the 90% range, and the middle.
LEVELS = (0.05, 0.5, 0.95)
_MOST_REPLAYED = 12
_QUOTED = 3


@dataclass(frozen=True)
class Replay:
    """An earlier release, and what would have been forecast on its release day."""

    release: Release
    #: At `LEVELS`. None if it had no bug by then.
    forecast: tuple[int, ...] | None

    @property
    def held(self) -> bool | None:
        """None until that is known."""
        if self.forecast is None:
            return None
        low, _, high = self.forecast
        if self.release.after > high:
            return False
        return low <= self.release.after if self.release.days_seen >= DAYS else None


def column(analysis: Analysis) -> str | None:
    """The header that tells releases apart: the one that the user filtered on, if any."""
    if (bugs := analysis.bugs) is None:
        return None
    chosen = (header for header in bugs.release_filters if header in bugs.scope.where)
    return next(chosen, bugs.roles.get("version"))


def chosen(analysis: Analysis) -> tuple[str, ...]:
    bugs = analysis.bugs
    return () if bugs is None else bugs.scope.where.get(column(analysis) or "", ())


def by_fix_version(analysis: Analysis) -> bool:
    """Whether bugs go by where they are to be fixed, which hides those after a release."""
    if analysis.bugs is None or not chosen(analysis):
        return False
    fetched = any(each.message.code == "versions-planned" for each in analysis.bugs.remarks)
    return fetched or fix_version_header(analysis.bugs) == column(analysis)


def is_mixed(analysis: Analysis) -> bool:
    """Whether the data is a whole tracker, and the user has yet to say which release it is."""
    several = any(each.code == "several-versions" for each in analysis.history.warnings)
    return several and not chosen(analysis) and not analysis.assumptions.all_versions


def asks_version(analysis: Analysis) -> bool:
    """A date for many releases at once would mean nothing, so the question takes its place."""
    return is_mixed(analysis) and analysis.verdict.kind in ("wait", "no-date")


def family(analysis: Analysis) -> Bugs | None:
    """Every version's bugs, under the user's other filters."""
    tracker, bugs, header = analysis.tracker, analysis.bugs, column(analysis)
    if tracker is None or bugs is None or header is None:
        return bugs
    others = {name: values for name, values in bugs.scope.where.items() if name != header}
    narrowed = partial(tracker.within, Scope(where=others))
    kept = analysis.evidence.remember(("family", analysis.assumptions.serious), narrowed)
    return replace(kept, roles={**kept.roles, "version": header})


def versions(analysis: Analysis) -> dict[str, int]:
    """The bugs of each, newest first."""

    def listed() -> dict[str, int]:
        bugs, header = family(analysis), column(analysis)
        if bugs is None or header is None:
            return {}
        tally = bugs.reports.columns[header].tally(bugs.reports.is_fault)
        return {name: tally[name] for name in newest_first(bugs, header, tally)}

    return analysis.evidence.remember("versions", listed)


def known_days(analysis: Analysis) -> dict[str, date]:
    """The release day of each version that has a bug, as the file spells it."""
    given = {fold(name): day for name, day in analysis.project.release_days.items()}
    return {name: given[fold(name)] for name in versions(analysis) if fold(name) in given}


def unheard_of(analysis: Analysis) -> list[str]:
    """If none of the versions that the user dated has a bug, they are probably misspelled."""
    given = analysis.assumptions.released
    return [] if known_days(analysis) or analysis.project.history is None else list(given)


def guesses(analysis: Analysis) -> dict[str, date]:
    """For the older versions that have no date, newest first. Nothing rests on them."""
    if (bugs := family(analysis)) is None or not versions(analysis):
        return {}
    found = analysis.evidence.remember("guessed-days", partial(guessed, bugs))
    names, own = list(versions(analysis)), {*map(fold, chosen(analysis))}
    older = names[next((at + 1 for at, name in enumerate(names) if fold(name) in own), 0) :]
    known = known_days(analysis)
    return {v: found[v] for v in older if v in found and v not in known and fold(v) not in own}


def _release_day(analysis: Analysis, now: date) -> date:
    """The day it was released, or else the planned day, or else now."""
    own = {*map(fold, chosen(analysis) or list(versions(analysis))[:1])}
    day = max((d for name, d in known_days(analysis).items() if fold(name) in own), default=None)
    calendar, planned = analysis.history.calendar, analysis.planned
    if planned is None or calendar is None or (day is not None and day <= now):
        return day or now
    return max(calendar.date_of(planned), now)


def outlook(analysis: Analysis) -> AfterRelease | None:
    """None where the data is no list of one release's bugs."""
    bugs, own = family(analysis), chosen(analysis)
    if bugs is None or is_mixed(analysis):
        return None
    days = known_days(analysis) if own else {}
    days |= dict.fromkeys(own or ("",), _release_day(analysis, bugs.now))

    def forecast() -> AfterRelease | None:
        try:
            return after_release(bugs, own or None, days)
        except InputError:
            return None

    key = ("after-release", tuple(days.items()), analysis.assumptions.serious)
    return analysis.evidence.remember(key, forecast)


def spread(found: AfterRelease, serious: bool = False) -> tuple[int, ...]:
    return tuple(int(each) for each in found.quantile(LEVELS, serious=serious))


def latest(found: AfterRelease) -> list[Release]:
    """The last few whose 90 days are over, oldest first."""
    return [each for each in found.earlier if each.days_seen >= DAYS][-_QUOTED:]


def replays(analysis: Analysis) -> list[Replay]:
    """The latest earlier releases, newest first."""
    found, bugs, days = outlook(analysis), family(analysis), known_days(analysis)
    if found is None or bugs is None:
        return []

    def replay(release: Release) -> Replay:
        try:
            then = after_release(bugs.as_of(release.released), release.version, days)
        except InputError:
            return Replay(release, None)
        return Replay(release, spread(then) if release.before else None)

    shown = found.earlier[::-1][:_MOST_REPLAYED]
    key = ("replays", shown, tuple(days.items()))
    return analysis.evidence.remember(key, lambda: [replay(each) for each in shown])


def found_by(analysis: Analysis, version: tuple[str, ...], days: Array, released: date) -> Array:
    """A version's bugs so far, on each of some days from its release."""
    bugs = family(analysis)
    assert bugs is not None
    rows = bugs.reports.is_fault & ~np.isnat(bugs.reports.found)
    if version and (tags := bugs.tags("version")):
        rows = rows & tags.having(version)
    ages = np.sort((bugs.reports.found[rows] - np.datetime64(released)).astype(int))
    return np.searchsorted(ages, days, side="right").astype(float)


def is_unslowed(analysis: Analysis) -> bool:
    """Whether new bugs give no date, as where development goes on until release day."""
    verdict = analysis.cost_verdict
    undated = verdict.why in ("not-slowing", "too-slow") or verdict.open_ended
    judged = PAID_OFF not in analysis.assumptions.skipped
    return judged and (undated or verdict.kind == "too-little-data") and bool(outlook(analysis))


def is_shown(analysis: Analysis) -> bool:
    """Whether the verdict quotes the bugs after release. With no earlier one, only at need."""
    found, given = outlook(analysis), analysis.assumptions
    if found is None or "after-release" in given.skipped:
        return False
    wanted = given.max_after_release is not None or PAID_OFF in given.skipped
    needed = is_unslowed(analysis) and (analysis.evidence.enough or bool(chosen(analysis)))
    return wanted or needed or bool(found.earlier)


def other_criteria(analysis: Analysis) -> dict[str, Any] | None:
    """The assumptions that would judge such a release without waiting for bugs to slow."""
    found, given = outlook(analysis), analysis.assumptions
    if found is None or not is_unslowed(analysis):
        return None
    changes: dict[str, Any] = {"skipped": (*given.skipped, PAID_OFF)}
    settable = given.max_after_release is None and not by_fix_version(analysis)
    if settable and is_shown(analysis) and (earlier := latest(found)):
        changes["max_after_release"] = max(each.after for each in earlier)
    # That no part rises against the total says nothing while the total has not fallen.
    telling = (c.known and c.name not in (PAID_OFF, "nothing-rising") for c in analysis.criteria)
    return changes if "max_after_release" in changes or any(telling) else None
