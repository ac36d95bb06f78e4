"""The control chart, in words."""

from __future__ import annotations

import math

from reliability_core import InputError
from reliability_core.messages import say
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.methods import control_policy
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import capital, count
from shipwhen.wording.table import Table
from shipwhen.wording.verdict import Figure

#: What happened, and what to do about it.
_ALARMS = {
    "above": ("A burst of bugs", "Look for new code, a new kind of test, or a bulk import."),
    "below": (
        "Very few bugs",
        "Check that testing had not stalled: this may not be better software.",
    ),
    "run-above": ("A long run above the line", "Look for a growing scope, or fixes that add bugs."),
    "run-below": (
        "A long run below the line",
        "Check whether testing eased off, or ran out of new tests.",
    ),
    "silence": (
        "No bugs at all",
        "Check that testing is still going on before you count this as progress.",
    ),
}
_RECENT = 0.75


def headline(analysis: Analysis) -> str:
    chart = analysis.evidence.control_chart
    if chart.decay <= 0:
        return "No: the rate of bugs is not falling."
    if not chart.clearly_falling:
        if chart.ramp_up.times.size:
            return say(
                "Hard to say: since its peak, the rate falls no more than chance could make it."
            )
        return (
            "Hard to say: over the whole history, the rate falls no more than chance could make it."
        )
    if not chart.alarms:
        return "Yes: the rate is falling, and no period sets off an alarm."
    start = chart.ramp_up.end
    if chart.alarms[-1].end < start + _RECENT * (chart.end - start):
        return (
            f"Lately, yes: the rate is falling, with {count(len(chart.alarms), 'alarm')} earlier "
            "on."
        )
    return (
        "Not quite: the rate is falling, but there is a recent alarm. "
        f"{_ALARMS[chart.alarms[-1].kind][0]}."
    )


def detail(analysis: Analysis) -> str:
    ramp_up = analysis.evidence.control_chart.ramp_up
    if not ramp_up.times.size:
        return _slope(analysis)
    start = say(
        "Testing was ramping up until {when}, so only the periods since then are judged.",
        when=Clock(analysis.history).when(ramp_up.end),
    )
    return f"{_slope(analysis)} {start}"


def _slope(analysis: Analysis) -> str:
    chart = analysis.evidence.control_chart
    if not chart.clearly_falling:
        return say(
            "In steady progress, each bug fixed lowers the rate a little. This chart fits one "
            "line, so it can miss a fall that has only just begun. The verdict allows for that."
        )
    halving = math.log(2) / chart.decay
    return (
        f"In steady progress, each bug fixed lowers the rate a little. Here it halves with every "
        f"{halving:,.0f} bugs found. About 1 period in 20 sets off an alarm by chance alone."
    )


def alarms(analysis: Analysis) -> Table:
    clock = Clock(analysis.history)
    rows = [
        (capital(clock.period(alarm.start, alarm.end, short=True)), *_ALARMS[alarm.kind])
        for alarm in reversed(analysis.evidence.control_chart.alarms)
    ]
    return Table("Alarms, the latest first", ("When", "What happened", "What to do"), rows)


def figures(analysis: Analysis) -> list[Figure]:
    """When the line reaches the target (or, with none, the break-even rate), and the policy."""
    chart, given = analysis.evidence.control_chart, analysis.assumptions
    clock, horizon = Clock(analysis.history), analysis.evidence.forecast.horizon
    try:
        decision = control_policy(analysis)
    except InputError:
        return []

    def reached(time: float) -> str:
        if time <= analysis.now:
            return "Already"
        return capital(clock.when(time, short=True)) if time < 40 * horizon else "Not in sight"

    found = []
    rate = given.target_rate or analysis.costs.break_even_rate(analysis.now)
    if 0 < rate < math.inf:
        goal = f"{'the target' if given.target_rate else 'break-even'} of {clock.rate(rate)}"
        for cautious, label in (
            (False, "The line reaches the goal"),
            (True, "Its upper limit does"),
        ):
            time = chart.time_to(rate, cautious)
            note = goal + "; extrapolation" * (horizon < time < 40 * horizon)
            found.append((reached(time), label, note))
    when = capital(clock.when(decision.time, short=True))
    value = {"now": "Now", "cost": when, "target": when}.get(decision.reason, "No date")
    note = {"target": "set by the target", "now": "", "cost": "set by the costs"}.get(
        decision.reason, f"none by {clock.when(decision.time, short=True)}"
    )
    return [*found, (value, "Release by this chart", note)]
