"""The release criteria, from a project's data and the user's limits."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reliability_core.readiness import criteria
from reliability_core.readiness.criteria import Criterion
from shipwhen.analysis import hot_spots, open_bugs, releases, testing

if TYPE_CHECKING:
    from shipwhen.analysis.analysis import Analysis


def switched_on(analysis: Analysis) -> list[Criterion]:
    """In the order of a meeting: what is known first, and then what is forecast."""
    given, history = analysis.assumptions, analysis.history

    def serious() -> Criterion:
        backlog = open_bugs.clearing(analysis, serious=True)
        limit = given.max_serious if given.serious is None else given.max_serious or 0
        still_open = None if backlog is None else backlog.open_now
        return criteria.open_bugs("serious-open", history, still_open, backlog, limit)

    def everything() -> Criterion:
        backlog = open_bugs.clearing(analysis, serious=False)
        return criteria.open_bugs("all-open", history, history.open_now, backlog, given.max_open)

    def tests() -> Criterion:
        asked = given.min_tests_run is not None or given.tests_planned is not None
        return criteria.tests_run(history, testing.testing(analysis), given.min_tests_run, asked)

    def afterwards() -> Criterion:
        found = releases.outlook(analysis)
        expected = None if found is None else releases.spread(found)[1]
        return criteria.after_release(history, expected, given.max_after_release or 0)

    makers = {
        "serious-open": serious,
        "all-open": everything if given.max_open is not None else None,
        "tests-run": tests,
        criteria.PAID_OFF: lambda: criteria.paid_off(analysis.cost_verdict),
        "nothing-rising": lambda: criteria.nothing_rising(history, hot_spots.parts(analysis)),
        "after-release": afterwards if given.max_after_release is not None else None,
    }
    return [make() for name, make in makers.items() if make and name not in given.skipped]
