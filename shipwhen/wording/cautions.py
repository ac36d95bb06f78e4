"""Reasons to doubt the verdict, only where they apply."""

from __future__ import annotations

from datetime import date

from reliability_core.reading.shapes.cautions import QUIET_END
from shipwhen.analysis.analysis import Analysis
from shipwhen.wording.assumptions import cost_labels
from shipwhen.wording.clock import Clock, day
from shipwhen.wording.numbers import count, listed, whole


def cautions(analysis: Analysis) -> list[str]:
    """The gravest first."""
    if not analysis.evidence.enough:
        return list(analysis.history.warnings)
    before = (_not_slowing, _silence, _burst, _missed, _open_ended)
    after = (_still_open, _cheap_field_fixes, _extrapolation, _unused_dates, _placeholders)
    found = [
        *(check(analysis) for check in before),
        *analysis.history.warnings,
        *(check(analysis) for check in after),
    ]
    return [caution for caution in found if caution]


def _silence(analysis: Analysis) -> str:
    quiet, history = analysis.evidence.silence, analysis.history
    # The reader may have said so already.
    if quiet is None or any(line.startswith(QUIET_END) for line in history.warnings):
        return ""
    return (
        f"{QUIET_END} {Clock(history).gap(quiet.since, history.end)}, where about "
        f"{whole(quiet.expected)} were expected. If testing paused, the software is not as good as "
        "it looks: end the data where testing stopped."
    )


def _burst(analysis: Analysis) -> str:
    burst, history = analysis.evidence.burst, analysis.history
    if burst is None:
        return ""
    return (
        f"The last {Clock(history).gap(burst.since, history.end)} brought a burst of "
        f"{burst.found:,} bugs, where about {whole(burst.expected)} were expected. Find out why: "
        "new code or new tests can start a second wave."
    )


def _missed(analysis: Analysis) -> str:
    record = analysis.evidence.track_record
    missed = [each for each in record if not each.held]
    if not missed:
        return ""
    if all(each.truth > each.high for each in missed):
        how = "More bugs came than were foreseen, so lean towards a later date."
    elif all(each.truth < each.low for each in missed):
        how = "Fewer bugs came than were foreseen. Check that testing has not eased off."
    else:
        how = "Allow more room than the ranges show."
    return (
        f"Tried on earlier dates of this data, {len(missed)} of {count(len(record), 'forecast')} "
        f"missed today’s total. {how}"
    )


def _open_ended(analysis: Analysis) -> str:
    verdict = analysis.verdict
    if not verdict.open_ended or verdict.median_time is None:
        return ""
    return (
        f"The best date is as likely before {Clock(analysis.history).when(verdict.median_time)} as "
        "after. But the risk of many more bugs makes waiting cheaper on average, as far as the "
        "data can see. Look again by then."
    )


def _still_open(analysis: Analysis) -> str:
    fixes = analysis.history.fixes
    still_open = 0 if fixes is None else int((fixes.closed > analysis.now).sum())
    if analysis.verdict.kind != "ship" or not still_open:
        return ""
    return (
        f"The verdict is about bugs not yet found. It leaves out {count(still_open, 'known bug')} "
        "still open: fix or accept those before you ship."
    )


def _cheap_field_fixes(analysis: Analysis) -> str:
    if analysis.costs.fix_in_field > analysis.costs.fix_in_test:
        return ""
    return (
        "A bug that reaches customers is set to cost no more than one fixed in testing. "
        "That is rarely so, and it makes any testing a loss."
    )


def _extrapolation(analysis: Analysis) -> str:
    horizon, life = analysis.evidence.forecast.horizon, analysis.verdict.life or 0.0
    if max(life, analysis.planned or 0.0) <= horizon:
        return ""
    return (
        f"Everything after {Clock(analysis.history).when(horizon)} is extrapolation: forecasts "
        "have not been tested so far beyond the data."
    )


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
