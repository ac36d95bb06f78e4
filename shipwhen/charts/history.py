"""Charts of the data itself."""

from __future__ import annotations

import numpy as np

from reliability_core import FaultHistory
from reliability_core.history import Array
from shipwhen.analysis.evidence import Evidence
from shipwhen.charts.marks import Bars, Chart, Line
from shipwhen.wording import data
from shipwhen.wording.clock import Clock

_MOST_POINTS = 400
_MOST_BARS = 60
TOTAL_LABEL = "Bugs found, in total"


def found_line(history: FaultHistory, label: str = "Found so far") -> Line:
    few = history.grouped(_MOST_POINTS)
    times = np.concatenate([[0.0], few.times, [history.end]])
    return Line(Clock(history).axis(times), history.found_by(times), label, "found", step=few.exact)


def rate_bars(history: FaultHistory, ends: Array | None = None, tone: str = "found") -> Bars:
    """The rate in each period. Periods end at `ends`, or are chosen to suit the data."""
    clock = Clock(history)
    edges = np.append(0.0, history.periods(_MOST_BARS) if ends is None else ends)
    rates = np.diff(history.found_by(edges)) / np.diff(edges) * clock.rate_scale
    places = clock.axis(edges)
    widths = np.diff(places)
    return Bars(places[:-1] + widths / 2, rates, widths * 0.9, "Found", tone)


def arrivals(evidence: Evidence) -> Chart:
    clock = Clock(evidence.history)
    return Chart(
        data.trend(evidence), clock.axis_label, clock.rate_label, [rate_bars(evidence.history)]
    )
