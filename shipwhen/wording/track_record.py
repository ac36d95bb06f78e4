"""Would it have been right on this data?"""

from __future__ import annotations

from shipwhen.analysis.analysis import Analysis
from shipwhen.wording.clock import Clock


def summary(analysis: Analysis) -> str:
    record, total = analysis.evidence.track_record, analysis.history.total
    if not record:
        return "The history is too short to check earlier forecasts against"
    held = sum(each.held for each in record)
    return f"{held} of {len(record)} earlier forecasts had today’s total, {total:,}, in their range"


def movement(analysis: Analysis) -> str:
    times = [
        verdict.time
        for _, verdict in analysis.earlier_verdicts
        if verdict.time is not None and not verdict.open_ended
    ]
    kinds = {verdict.kind for _, verdict in analysis.earlier_verdicts}
    if kinds == {"ship"}:
        return "The advice was to ship on each of these dates"
    if not times:
        return "None of these dates had enough to name a release date"
    if len(times) == 1:
        return "Only one of these dates had enough to name a release date"
    spread = Clock(analysis.history).gap(min(times), max(times))
    return f"As the data came in, the advised release moved by {spread}"
