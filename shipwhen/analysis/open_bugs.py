"""The bugs that are open now, and the forecast of their clearing."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from reliability_core import Bugs, InputError
from reliability_core.history import Mask
from reliability_core.readiness.clearing import Clearing, clearing_of, clearing_of_counts
from reliability_core.tags import EMPTY, fold
from shipwhen.analysis.grades import tells_serious

if TYPE_CHECKING:
    from shipwhen.analysis.analysis import Analysis

# The usual scales, gravest first. Numbered and lettered ones (P1, S2, A) sort themselves.
_SCALE = (
    "blocker|immediate|showstopper|致命的?|今すぐ",
    "highest|critical|urgent|最高|緊急|急いで",
    "high|major|高め?|重大|大",
    "medium|normal|moderate|中|通常|普通",
    "low|minor|低め?|軽微|小",
    "lowest|trivial|cosmetic|最低",
)


@dataclass(frozen=True)
class OpenBug:
    #: "row 7" where the file gives none.
    id: str
    title: str
    severity: str
    component: str
    #: Both are None where its date could not be read.
    found: date | None
    age_days: int | None
    accepted: bool


def tells_open(analysis: Analysis) -> bool:
    """Whether the data says how many bugs are open."""
    bugs = analysis.bugs
    return analysis.history.fixes is not None if bugs is None else bugs.tells_open


def clearing(analysis: Analysis, serious: bool, pace: float | None = None) -> Clearing | None:
    """The forecast of the open bugs, or of the serious ones that are not accepted.

    None where the data cannot tell.
    """
    pace = analysis.assumptions.fix_pace if pace is None else pace
    key = ("clearing", pace, basis(analysis, serious))
    return analysis.evidence.remember(key, partial(forecast, analysis, serious, pace))


def basis(analysis: Analysis, serious: bool) -> tuple[object, ...]:
    """The assumptions that a forecast rests on, but for the pace."""
    given = analysis.assumptions
    return (given.serious, given.accepted) if serious else ()


def forecast(analysis: Analysis, serious: bool, pace: float) -> Clearing | None:
    """`clearing`, worked out afresh. A search over paces would crowd out all else that is kept."""
    if not (tells_serious(analysis) if serious else tells_open(analysis)):
        return None
    bugs, tracker = analysis.bugs, analysis.tracker
    try:
        if bugs is None or tracker is None:
            return clearing_of_counts(analysis.history, pace)
        accepted = analysis.assumptions.accepted if serious else ()
        release = _named(bugs) if accepted else bugs
        return clearing_of(release, tracker, serious=serious, accepted=accepted, pace=pace)
    except InputError:
        return None


def _named(bugs: Bugs) -> Bugs:
    """With an id for every report."""
    reports = bugs.reports
    ids = reports.id.cast(pa.string()).fill_null("")
    missing = pc.equal(ids, "")
    if not pc.any(missing).as_py():
        return bugs
    rows = pc.binary_join_element_wise("row", pa.array(reports.row).cast(pa.string()), " ")
    return replace(bugs, reports=replace(reports, id=pc.if_else(missing, rows, ids)))


def is_accepted(bugs: Bugs, accepted: tuple[str, ...]) -> Mask:
    """The open reports that are named, in any case of letters."""
    rows, known = np.zeros(len(bugs), bool), {name.casefold() for name in accepted}
    if known:
        names = _named(bugs).reports.id.filter(bugs.reports.is_open).to_pylist()
        rows[bugs.reports.is_open] = [name.casefold() in known for name in names]
    return rows


def serious_bugs(analysis: Analysis) -> list[OpenBug]:
    """The release's open serious bugs, oldest first, with those that are accepted."""
    if analysis.bugs is None or not tells_serious(analysis):
        return []
    work = partial(_listed, analysis.bugs, analysis.assumptions.accepted)
    return analysis.evidence.remember(("serious-bugs", basis(analysis, True)), work)


def _listed(bugs: Bugs, accepted: tuple[str, ...]) -> list[OpenBug]:
    bugs = _named(replace(bugs, reports=bugs.reports.take(bugs.reports.is_open & bugs.is_serious)))
    reports, known = bugs.reports, is_accepted(bugs, accepted)
    ids, titles, days = reports.id.to_pylist(), reports.title.to_pylist(), reports.found.tolist()
    grades = severities(bugs)
    components = [""] * len(bugs) if (tags := bugs.tags("component")) is None else tags.texts()
    return [
        OpenBug(
            ids[at],
            titles[at] or "",
            grades[at],
            components[at],
            days[at],
            None if days[at] is None else max((bugs.now - days[at]).days, 0),
            bool(known[at]),
        )
        for at in np.lexsort((reports.row, reports.found)).tolist()
    ]


def severities(bugs: Bugs) -> np.ndarray:
    """Each report's severity or, where another column makes it serious, the value that does."""
    tags = bugs.tags("severity")
    named = np.full(len(bugs), "", object) if tags is None else tags.texts()
    settled: Mask = np.zeros(len(bugs), bool) if tags is None else tags.having(bugs.serious_values)
    for other in filter(None, map(bugs.tags, ("priority", "labels"))):
        first = other.first_of(bugs.serious_values)
        named = np.where(settled | (first == 0), named, np.array(["", *bugs.serious_values])[first])
        settled = settled | (first > 0)
    return named


def open_by_severity(analysis: Analysis) -> dict[str, int]:
    """Every open bug once, gravest first. Empty where the data has no severities."""
    if analysis.bugs is None or not (analysis.bugs.tells_open and analysis.bugs.graded):
        return {}
    key = ("open-by-severity", analysis.assumptions.serious)
    return analysis.evidence.remember(key, partial(_tally, analysis.bugs))


def _tally(bugs: Bugs) -> dict[str, int]:
    bugs = replace(bugs, reports=bugs.reports.take(bugs.reports.is_open))
    named = severities(bugs)
    values, counts = np.unique(named, return_counts=True)
    serious = set(named[bugs.is_serious])
    tally = dict(zip(values.tolist(), counts.tolist(), strict=True))
    order = sorted(tally, key=lambda value: (value not in serious, not value, _gravity(value)))
    return {value or EMPTY: tally[value] for value in order}


def _gravity(value: str) -> tuple[float, str]:
    folded = fold(value)
    for place, words in enumerate(_SCALE):
        if re.search(rf"\b({words})\b", folded):
            return place, folded
    return len(_SCALE), folded
