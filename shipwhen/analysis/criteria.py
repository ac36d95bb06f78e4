"""The release criteria, from a project's data and the user's limits."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reliability_core.bugs.bugs import GRADES
from reliability_core.readiness import criteria
from reliability_core.readiness.criteria import Criterion
from reliability_core.reading.schema.values import is_lesser, is_serious
from shipwhen.analysis import hot_spots, open_bugs, testing

if TYPE_CHECKING:
    from shipwhen.analysis.analysis import Analysis


def switched_on(analysis: Analysis) -> list[Criterion]:
    """In the order of a meeting: what is known first, and then what is forecast."""
    given, history = analysis.assumptions, analysis.history

    def serious() -> Criterion:
        backlog = open_bugs.clearing(analysis, serious=True) if tells_serious(analysis) else None
        limit = given.max_serious if given.serious is None else given.max_serious or 0
        still_open = None if backlog is None else backlog.open_now
        return criteria.open_bugs("serious-open", history, still_open, backlog, limit)

    def everything() -> Criterion:
        backlog = open_bugs.clearing(analysis, serious=False)
        return criteria.open_bugs("all-open", history, history.open_now, backlog, given.max_open)

    def tests() -> Criterion:
        asked = given.min_tests_run is not None or given.tests_planned is not None
        return criteria.tests_run(history, testing.testing(analysis), given.min_tests_run, asked)

    makers = {
        "serious-open": serious,
        "all-open": everything if given.max_open is not None else None,
        "tests-run": tests,
        criteria.PAID_OFF: lambda: criteria.paid_off(analysis.cost_verdict),
        "nothing-rising": lambda: criteria.nothing_rising(history, hot_spots.parts(analysis)),
    }
    return [make() for name, make in makers.items() if make and name not in given.skipped]


def grades(analysis: Analysis) -> dict[str, int]:
    """Every severity, priority and label in the file, with its reports."""
    bugs, found = analysis.project.bugs, dict[str, int]()
    for role in GRADES:
        if bugs is not None and (tags := bugs.tags(role)) is not None:
            found = tags.tally(bugs.reports.is_fault) | found
    return found


def unheard_of(analysis: Analysis) -> list[str]:
    """What the user calls serious, though no bug has it and it is no usual word: a slip."""
    bugs, chosen = analysis.project.bugs, analysis.assumptions.serious or ()
    columns = [tags for role in GRADES if bugs is not None and (tags := bugs.tags(role))]
    return [v for v in chosen if not is_serious(v) and not any(t.knows(v) for t in columns)]


def tells_serious(analysis: Analysis) -> bool:
    """“No serious bug is open” must never come from not knowing the team's words."""
    bugs, chosen = analysis.bugs, analysis.assumptions.serious
    if bugs is None or not bugs.tells_open or not bugs.roles.keys() & GRADES:
        return False
    if chosen is not None:
        return not unheard_of(analysis)
    if bugs.serious_values:
        return True
    severities = bugs.tags("severity")
    if severities is None:
        return False
    still_open = severities.tally(bugs.reports.is_open, empty=True)
    return all(map(is_lesser, still_open))
