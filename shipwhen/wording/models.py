"""Fits and trends, for a reader who has not met them."""

from __future__ import annotations

import numpy as np

from shipwhen.analysis.evidence import Evidence
from shipwhen.wording.clock import Clock

_SURE = 0.9
_EARLY = 0.15
_STRETCHES = 8


def trend(evidence: Evidence) -> str:
    if not evidence.enough:
        return "There are too few bugs yet to show a trend"
    history, forecast = evidence.history, evidence.forecast
    if forecast.slowing <= 0.5:
        return "Bugs are not slowing yet"
    coarse = history.grouped(_STRETCHES)
    lengths = np.diff(coarse.times, prepend=0.0)
    peak = (coarse.times - lengths / 2)[(coarse.counts / lengths).argmax()]
    if forecast.slowing < _SURE:
        return "Bugs may be slowing, but it is too early to be sure"
    if peak < _EARLY * history.end:
        return "Bugs have slowed since testing began"
    return f"Bugs came fastest around {Clock(history).when(peak, digits=2)}, and have slowed since"
