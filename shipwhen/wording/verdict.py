"""The verdict in sentences and key figures."""

from __future__ import annotations

import math
from datetime import date

from reliability_core import Verdict
from reliability_core.forecasting.outlook import LEAST_FAULTS, LEAST_PERIODS
from reliability_core.messages import Message
from shipwhen.analysis.analysis import Analysis
from shipwhen.wording import lulls
from shipwhen.wording.clock import Clock, day
from shipwhen.wording.numbers import capital, chance, count, money, number, small, whole

#: A key figure: its value, its label, and a note.
Figure = tuple[str, str, str]


def headline(analysis: Analysis) -> str:
    verdict, clock = analysis.verdict, Clock(analysis.history)
    if verdict.kind == "too-little-data":
        return "There is no data yet." if analysis.project.history is None else "Too early to say."
    if verdict.kind == "ship":
        return "Ship now: more testing would cost more than it saves."
    if verdict.lull:
        return lulls.question(analysis).worded()
    if verdict.open_ended:
        return f"Keep testing, but the date is wide open (80% range: {date_range(analysis)})."
    if verdict.time is not None:
        best = clock.when(verdict.time)
        return f"Keep testing until about {best} (80% range: {date_range(analysis)})."
    reason = {
        "not-slowing": "bugs are not slowing",
        "too-slow": "bugs are slowing too gradually",
        "target-out-of-reach": "the target rate is out of reach",
    }[verdict.why]
    return f"Don’t ship yet, and don’t promise a date: {reason}."


def advice(verdict: Verdict, clock: Clock) -> str:
    """The verdict in two or three words."""
    if verdict.open_ended:
        return "wide open"
    if verdict.kind == "wait" and verdict.time is not None:
        return clock.when(verdict.time, short=True)
    return "ship" if verdict.kind == "ship" else "no date"


def date_range(analysis: Analysis, short: bool = False) -> str:
    verdict, clock = analysis.verdict, Clock(analysis.history)
    assert verdict.time_range is not None and verdict.life is not None
    low, high = verdict.time_range
    if math.isfinite(high) and low > analysis.history.end:
        return clock.between(low, high, short)
    first = "now" if low <= analysis.history.end else clock.when(low, short)
    if math.isfinite(high):
        return f"{first} to {clock.when(high, short)}"
    return f"{first} to after {clock.when(verdict.life, short)}"


def detail(analysis: Analysis) -> str:
    """Why, and what follows from it."""
    if analysis.verdict.kind == "too-little-data":
        return shortage(analysis).worded()
    if analysis.verdict.lull:
        return lulls.reason(analysis).worded()
    parts = (
        _rates(analysis),
        _left(analysis),
        _no_date(analysis),
        movement(analysis),
        plan(analysis),
        target(analysis),
    )
    return " ".join(part for part in parts if part)


def shortage(analysis: Analysis) -> Message:
    """Why there is no forecast."""
    history = analysis.history
    if analysis.project.history is None:
        return Message(
            "bring-data",
            "Bring an export of your bug tracker, or pick an example, on the Data page.",
        )
    if analysis.verdict.why == "few-faults":
        return Message(
            "verdict-needs-bugs",
            "A forecast needs at least {least} bugs, and this data has {found}.\n"
            "So few bugs may mean good software or little testing, and the data cannot tell "
            "which. Check that no filter leaves bugs out, or test further and come back.",
            least=LEAST_FAULTS,
            found=history.total,
        )
    if history.exact:
        return Message(
            "verdict-needs-times",
            "A forecast needs at least {least} different failure times, and this data has "
            "{found}.\nBring finer data, such as the date of each bug, or test further and come "
            "back.",
            least=LEAST_PERIODS,
            found=history.times.size,
        )
    return Message(
        "verdict-needs-periods",
        "A forecast needs at least {least} periods, and this data has {found}.\n"
        "Bring finer data, such as the date of each bug, or test further and come back.",
        least=LEAST_PERIODS,
        found=history.times.size,
    )


def _rates(analysis: Analysis) -> str:
    verdict, clock = analysis.verdict, Clock(analysis.history)
    assert verdict.rate is not None and verdict.break_even_rate is not None
    rate, limit = verdict.rate, verdict.break_even_rate
    arriving = f"Bugs arrive at {clock.rate(rate)}"
    if math.isinf(limit):
        return f"{arriving}. A fix after release costs no more than one now, so testing never pays."
    if limit == 0:
        return f"{arriving}. With testing free, it pays for as long as it finds anything."
    shown = number(limit * clock.rate_scale)
    if rate > limit:
        return f"{arriving}; testing pays while that is above {shown}."
    if verdict.kind == "ship" and not verdict.slowing:
        return (
            f"Bugs are not slowing, but at {clock.rate(rate)} they are already below the {shown} "
            "at which testing pays."
        )
    rising = (
        "" if verdict.kind == "ship" or verdict.why.startswith("target") else " It may rise again."
    )
    return f"{arriving}, below the {shown} at which testing pays.{rising}"


def _left(analysis: Analysis) -> str:
    verdict, clock = analysis.verdict, Clock(analysis.history)
    left = verdict.faults_left
    assert left is not None and verdict.life is not None
    amount = f"about {whole(left.middle)} ({whole(left.low)} to {whole(left.high)})"
    if not left.middle:
        amount = f"probably none ({whole(max(left.high, 1))} at most, 19 times in 20)"
    return (
        f"Shipping now would leave {amount} for customers to find in the next "
        f"{clock.gap(analysis.history.end, verdict.life)}."
    )


def _no_date(analysis: Analysis) -> str:
    verdict, clock = analysis.verdict, Clock(analysis.history)
    if verdict.kind != "no-date" or verdict.life is None:
        return ""
    horizon = analysis.evidence.forecast.horizon
    limit = min(verdict.life, horizon)
    edge = "when support ends" if verdict.life < horizon else "as far as the data can see"
    return {
        "not-slowing": (
            "Until the rate has turned down, any date would be a guess. Check that the data "
            "covers one release only, freeze its scope, and come back with newer data."
        ),
        "too-slow": (
            f"Testing will probably still pay {clock.on(limit)}, {edge}. Check the costs, "
            "strengthen testing, or come back with newer data."
        ),
        "target-out-of-reach": (
            f"The target is not expected to be met by {clock.when(limit)}, {edge}. Ease the "
            "target, "
            "strengthen testing, or come back with newer data."
        ),
    }[verdict.why]


def movement(analysis: Analysis) -> str:
    """How the advice has changed since the export before this one."""
    earlier, verdict, clock = analysis.project.earlier, analysis.verdict, Clock(analysis.history)
    if earlier is None:
        return ""

    def said(when: float | date) -> str:
        return day(when) if isinstance(when, date) else clock.when(when)

    start = f"With the data up to {said(earlier.as_of)}"
    if earlier.kind == "ship" or earlier.release is None:
        return (
            f"{start}, "
            f"{'the advice was to ship' if earlier.kind == 'ship' else 'there was no date'}."
        )
    start += f", the advice was {said(earlier.release)}"
    before = analysis.time_of(earlier.release)
    if verdict.time is None or verdict.open_ended or before is None:
        return f"{start}."
    if clock.when(before) == clock.when(verdict.time):
        return f"{start}: the date has not moved."
    way = "later" if verdict.time > before else "earlier"
    return f"{start}: the date has moved {clock.gap(before, verdict.time)} {way}."


def plan(analysis: Analysis) -> str:
    planned, clock = analysis.verdict.planned, Clock(analysis.history)
    if planned is None:
        return ""
    start = (
        f"The chance that the planned release, {clock.when(planned.time)}, is late enough is "
        f"{chance(planned.late_enough)}"
    )
    if analysis.verdict.time is None or analysis.verdict.open_ended:
        return f"{start}."
    amount = money(abs(planned.extra_cost), analysis.assumptions.currency, 2)
    if planned.extra_cost < 0:
        return f"{start}. It costs {amount} less than the advice, but misses the target."
    return f"{start}, and it costs {amount} more than the best date."


def target(analysis: Analysis) -> str:
    verdict, clock = analysis.verdict, Clock(analysis.history)
    goal = analysis.assumptions.target_rate
    if goal is None or verdict.chance_on_target is None:
        return ""
    by = "the planned release" if verdict.planned else "now" if verdict.kind == "ship" else "then"
    sets = "The target sets this date. " if verdict.why == "target" else ""
    return (
        f"{sets}The chance of meeting the target of {clock.rate(goal)} by {by} is "
        f"{chance(verdict.chance_on_target)}."
    )


def figures(analysis: Analysis) -> list[Figure]:
    verdict, history = analysis.verdict, analysis.history
    clock = Clock(history)
    found = (f"{history.total:,}", "Bugs found", f"in {clock.gap(0, history.end)}")
    left = verdict.faults_left
    if left is None or verdict.rate is None or verdict.life is None:
        needed = (
            count(LEAST_FAULTS, "bug"),
            "Needed for a forecast",
            f"in {LEAST_PERIODS} periods or more",
        )
        return [] if analysis.project.history is None else [found, needed]
    if verdict.open_ended and verdict.median_time is not None:
        value, note = "Wide open", f"perhaps near {clock.when(verdict.median_time, short=True)}"
    elif verdict.kind == "wait" and verdict.time is not None:
        value, note = (
            clock.when(verdict.time, short=True),
            f"in {clock.gap(history.end, verdict.time)}",
        )
    elif verdict.kind == "ship":
        value, note = "Now", f"{chance(verdict.chance_ready or 0)} likely late enough"
    else:
        value, note = "No date", "none that the data supports"
    limit = verdict.break_even_rate or 0.0
    pays = f"testing pays above {number(limit * clock.rate_scale)}"
    return [
        (capital(value), "Best release", note),
        (
            capital(small(verdict.rate * clock.rate_scale)),
            f"{clock.rate_label} now",
            pays if math.isfinite(limit) else "testing never pays",
        ),
        (
            whole(left.middle),
            "Bugs left if we ship now",
            f"90% range {whole(left.low)} to {whole(left.high)}",
        ),
        found,
    ]


def as_of(analysis: Analysis) -> str:
    history = analysis.history
    if analysis.project.history is None:
        return ""
    return f"“Now” is {Clock(history).when(history.end)}, where the data ends."
