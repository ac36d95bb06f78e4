"""Would it have been right on this data?"""

from __future__ import annotations

from itertools import takewhile

from shipwhen.analysis.analysis import Analysis
from shipwhen.wording.clock import Clock


def summary(analysis: Analysis) -> str:
    record, total = analysis.evidence.track_record, analysis.history.total
    if not record:
        return "The history is too short to check earlier forecasts against"
    held = sum(each.held for each in record)
    return f"{held} of {len(record)} earlier forecasts had today’s total, {total:,}, in their range"


def movement(analysis: Analysis) -> str:
    verdicts, clock = analysis.earlier_verdicts, Clock(analysis.history)
    shipping = list(takewhile(lambda each: each[1].kind == "ship", reversed(verdicts)))
    if len(shipping) > 1:
        return f"The advice has been to ship since {clock.when(shipping[-1][0])}"
    times = [each.time for _, each in verdicts if each.time is not None and not each.open_ended]
    if len(times) < 2:
        return f"{'Only one' if times else 'None'} of these dates had enough to name a release date"
    return f"As the data came in, the advised release moved by {clock.gap(min(times), max(times))}"
