"""Charts of the forecast."""

from __future__ import annotations

import numpy as np

from shipwhen.analysis.analysis import Analysis
from shipwhen.charts.history import TOTAL_LABEL, found_line
from shipwhen.charts.marks import Band, Chart, Line, Mark, Rule
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import count, whole


def fan(analysis: Analysis) -> Chart:
    """The bugs so far, and the range of those to come."""
    history, verdict = analysis.history, analysis.verdict
    clock = Clock(history)
    if not analysis.evidence.enough:
        title = f"{count(history.total, 'bug')} so far: too little data for a forecast"
        return Chart(title, clock.axis_label, TOTAL_LABEL, [found_line(history)])
    times, (lowest, low, middle, high, highest) = analysis.evidence.fan
    places = clock.axis(times)
    marks: list[Mark] = [
        Band(places, lowest, highest, "90% range"),
        Band(places, low, high, "50% range", strong=True),
        Line(places, middle, "Forecast, if testing goes on"),
        found_line(history),
        Rule(clock.axis(history.end), "Now: ship" if verdict.kind == "ship" else "Now"),
    ]
    if verdict.kind == "wait" and verdict.time is not None:
        marks.append(Rule(clock.axis(verdict.time), "Best release", "advice"))
    if analysis.planned is not None and analysis.planned <= times[-1]:
        marks.append(Rule(clock.axis(analysis.planned), "Planned", "planned"))
    more = middle[-1] - history.total
    title = (
        f"{count(history.total, 'bug')} so far, and "
        f"{f'about {whole(more)}' if more else 'probably no'} more by {clock.when(times[-1])}"
    )
    # A wide range may run off the top, so that the past stays readable.
    top = np.minimum(highest[-1], 2.5 * middle[-1]) * 1.05
    return Chart(title, clock.axis_label, TOTAL_LABEL, marks, y_range=(0, top))
