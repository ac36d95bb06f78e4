"""Charts of date and cost against the warranty's length."""

from __future__ import annotations

from reliability_core.history import Array
from shipwhen.analysis.warranty import USUAL, WarrantyStudy
from shipwhen.charts.marks import Chart, Line, Mark, Rule
from shipwhen.wording import what_if
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import plural
from shipwhen.wording.warranty import CASES


def _against_length(study: WarrantyStudy, rows: Array, title: str, label: str) -> Chart:
    unit = plural(study.scenario.analysis.history.unit)
    marks: list[Mark] = [
        Line(study.sweep[0], row, CASES[case], f"series-{2 * case}", dash=case == 2)
        for case, row in enumerate(rows)
    ]
    marks.append(Rule(study.cases[0].length, "Yours", "planned"))
    return Chart(title, f"Length of the warranty, in {unit}", label, marks)


def dates(study: WarrantyStudy) -> Chart:
    scenario, (lengths, times, _) = study.scenario, study.sweep
    clock, waits = Clock(scenario.analysis.history), times - scenario.now
    title = "The best date does not depend on the warranty’s length here"
    if waits[0, -1] > waits[0, 0]:
        title = "A longer warranty calls for more testing only if you make no patches"
    if waits[USUAL, -1] > waits[USUAL, 0]:
        title = (
            f"A warranty of {clock.length(lengths[-1], 3)} would call for "
            f"{clock.length(waits[USUAL, -1])} more testing"
        )
    if (usual := study.decisions[USUAL]).reason == "unreachable":
        title = f"{what_if.target_missed(scenario, usual)}, whatever the warranty’s length"
    return _against_length(study, waits, title, f"More testing, in {plural(clock.unit)}")


def costs(study: WarrantyStudy) -> Chart:
    analysis, (lengths, _, totals) = study.scenario.analysis, study.sweep
    clock = Clock(analysis.history)
    extra = what_if.amount(analysis, max(totals[USUAL, -1] - study.decisions[USUAL].cost, 0), 2)
    title = f"A warranty of {clock.length(lengths[-1], 3)} would cost {extra} more than yours"
    return _against_length(study, totals, title, what_if.cost_label(analysis, "Least total cost"))
