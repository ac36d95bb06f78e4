"""The trend of each component and severity of the chosen release."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from reliability_core.readiness.hot_spots import Part, hot_spots

if TYPE_CHECKING:
    from shipwhen.analysis.analysis import Analysis


def parts(analysis: Analysis) -> list[Part] | None:
    """None where the data has neither components nor severities."""
    bugs = analysis.bugs
    if bugs is None or not (bugs.graded or "component" in bugs.roles):
        return None
    key = ("hot-spots", analysis.assumptions.serious)
    return analysis.evidence.remember(key, partial(hot_spots, bugs))
