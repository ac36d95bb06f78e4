"""Charts of the forecast."""

from __future__ import annotations

from functools import partial

import numpy as np

from reliability_core.messages import say
from shipwhen.analysis.analysis import Analysis
from shipwhen.charts import timeline
from shipwhen.charts.history import TOTAL_LABEL, found_line
from shipwhen.charts.marks import Band, Chart, Line, Mark, Points, Rule, Span
from shipwhen.wording import track_record
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import count, whole
from shipwhen.wording.verdict import advice


def fan(analysis: Analysis) -> Chart:
    """The bugs so far, and the range of those to come."""
    history, verdict = analysis.history, analysis.verdict
    clock = Clock(history)
    if not analysis.evidence.enough:
        title = f"{count(history.total, 'bug')} so far: too little data for a forecast"
        return Chart(title, clock.axis_label, TOTAL_LABEL, [found_line(history)])
    times, (lowest, low, middle, high, highest) = analysis.evidence.fan(
        max(verdict.life or 0.0, analysis.planned or 0.0, verdict.time or 0.0)
    )
    places = clock.axis(times)
    marks: list[Mark] = [
        Band(places, lowest, highest, "90% range"),
        Band(places, low, high, "50% range", strong=True),
        Line(places, middle, "Forecast, if testing goes on"),
        found_line(history),
        Rule(clock.axis(history.end), "Now: ship" if verdict.kind == "ship" else "Now"),
    ]
    if verdict.kind == "wait" and verdict.time is not None and not verdict.open_ended:
        marks.append(Rule(clock.axis(verdict.time), say("Ready"), "advice"))
    horizon = analysis.evidence.forecast.horizon
    if times[-1] > horizon * (1 + 1e-9):
        marks.insert(0, Span(clock.axis(horizon), places[-1], "Extrapolation"))
    if analysis.planned is not None:
        marks.append(Rule(clock.axis(analysis.planned), "Planned", "planned"))
    more = middle[-1] - history.total
    title = (
        f"{count(history.total, 'bug')} so far, and "
        f"{f'about {whole(more)}' if more else 'probably no'} more by {clock.when(times[-1])}"
    )
    # A wide range may run off the top, so that the past stays readable.
    top = np.minimum(highest[-1], 2.5 * middle[-1]) * 1.05
    return Chart(title, clock.axis_label, TOTAL_LABEL, marks, y_range=(0, top))


def hindcasts(analysis: Analysis) -> Chart:
    """Each earlier forecast, drawn from its own date to now, against what happened."""
    history = analysis.history
    clock = Clock(history)
    marks: list[Mark] = []
    for each in analysis.evidence.track_record:
        tone, label = ("forecast", "Held") if each.held else ("alarm", "Missed")
        times = np.linspace(each.time, history.end, 8)
        low, middle, high = (
            analysis.evidence.remember(
                each, partial(each.forecast.quantile, times, [[0.05], [0.5], [0.95]])
            )
            - each.rejected_since
        )
        marks += [
            Band(clock.axis(times), low, high, "", tone),
            Line(clock.axis(times), middle, f"{label}: forecast and 90% range", tone, thin=True),
            Points(clock.axis(times[:1]), middle[:1], "", tone),
        ]
    marks.append(found_line(history, "What happened"))
    title = track_record.summary(analysis)
    return Chart(title, clock.axis_label, TOTAL_LABEL, marks, y_range=(0, 1.8 * history.total))


def advice_over_time(analysis: Analysis) -> Chart:
    clock = Clock(analysis.history)
    content = [
        (
            f"As of {clock.when(time, short=True)}",
            advice(verdict, clock),
            "advice" if time == analysis.now else "found",
            timeline.date_range(verdict),
        )
        for time, verdict in analysis.earlier_verdicts
    ]
    marks = [timeline.rows(clock, content), *timeline.plan_rules(analysis)]
    return Chart(track_record.movement(analysis), "Advised release, with its 80% range", "", marks)
