"""What was read, in a sentence or two."""

from __future__ import annotations

import numpy as np

from reliability_core.reading import Reading
from shipwhen.analysis.evidence import Evidence
from shipwhen.project.project import Project
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import count

_SURE = 0.9
_EARLY = 0.15
_STRETCHES = 8


def headline(project: Project) -> str:
    history = project.history
    if history is None:
        return "There is no data yet."
    clock = Clock(history)
    span = (
        f"from {clock.between(0, history.end)}"
        if clock.dated
        else f"in {clock.length(history.end, 6)}"
    )
    return f"{count(history.total, 'bug')} count{'s' * (history.total == 1)}, {span}."


def detail(project: Project, reading: Reading | None) -> str:
    if project.history is None:
        return "Upload your tracker’s export as it came, or pick an example."
    if reading is None:
        return (
            f"They were saved from “{project.source}”. To count differently, upload that file "
            "again."
        )
    start = f"“{project.source}” has {count(reading.rows, 'row')}."
    if not reading.left_out:
        return f"{start} None is left out."
    reason, rows = next((why.worded(), rows) for why, rows in reading.left_out.items())
    left_out = reading.rows - reading.counted_rows
    why = f": {reason}" if rows == left_out else f". The commonest reason: {reason} ({rows:,})"
    return f"{start} Of these, {left_out:,} {'is' if left_out == 1 else 'are'} left out{why}."


def trend(evidence: Evidence) -> str:
    if not evidence.enough:
        return "There are too few bugs yet to show a trend"
    history, forecast = evidence.history, evidence.forecast
    if forecast.slowing <= 0.5:
        return "Bugs are not slowing yet"
    stretch = history.end / _STRETCHES
    starts = np.linspace(0, history.end - stretch, 100)
    found = history.found_by(starts + stretch) - history.found_by(starts)
    peak = float(starts[found.argmax()] + stretch / 2)
    if forecast.slowing < _SURE:
        return "Bugs may be slowing, but it is too early to be sure"
    if peak < _EARLY * history.end:
        return "Bugs have slowed since testing began"
    return f"Bugs came fastest around {Clock(history).when(peak, digits=2)}, and have slowed since"


def trend_test(evidence: Evidence) -> str:
    if not evidence.enough:
        return ""
    return (
        f"The trend test (Laplace) gives {evidence.trend:.1f}. Below −2 means that bugs have "
        "slowed overall, and above 2 that they came late. It cannot see a recent peak; the "
        "forecast can."
    ).replace(" -", " −")
