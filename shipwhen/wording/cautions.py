"""Reasons to doubt the verdict, only where they apply."""

from __future__ import annotations

from datetime import date

from shipwhen.analysis.analysis import Analysis
from shipwhen.wording.assumptions import cost_labels
from shipwhen.wording.clock import Clock, day
from shipwhen.wording.numbers import listed


def cautions(analysis: Analysis) -> list[str]:
    checks = (_placeholders, _not_slowing, _unused_dates) if analysis.evidence.enough else ()
    return [*filter(None, (check(analysis) for check in checks)), *analysis.history.warnings]


def _placeholders(analysis: Analysis) -> str:
    missing = analysis.placeholders
    if not missing:
        return ""
    if len(missing) == len(analysis.placeholder_costs):
        what = "The costs are placeholders"
    else:
        labels = cost_labels(Clock(analysis.history))
        names = listed([f"“{labels[name]}”" for name in missing])
        what = f"{names} {'is a placeholder' if len(missing) == 1 else 'are placeholders'}"
    return f"{what}, and costs decide the answer. Enter your own before you rely on it."


def _not_slowing(analysis: Analysis) -> str:
    if analysis.verdict.slowing:
        return ""
    return (
        "Bugs are not slowing. The forecast has no peak to work from, so the number left "
        "is a rough guess and could be far higher."
    )


def _unused_dates(analysis: Analysis) -> str:
    given, clock = analysis.assumptions, Clock(analysis.history)
    for name, when in (("planned release", given.planned), ("end of support", given.support_end)):
        if isinstance(when, date) and not clock.dated:
            return f"The {name}, {day(when)}, is not used, because this data has no dates."
    if given.support_end is not None and analysis.support_end is None:
        return "The end of support is not used, because it lies before the end of the data."
    if analysis.planned is not None and analysis.planned < analysis.history.end:
        return "The planned release has already passed, so it is judged as shipping now."
    return ""
