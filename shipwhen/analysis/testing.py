"""The tests run, against their plan."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from reliability_core.history import Series
from reliability_core.readiness.testing import Testing, progress

if TYPE_CHECKING:
    from shipwhen.analysis.analysis import Analysis


def testing(analysis: Analysis) -> Testing | None:
    """None where nothing counts the tests run or left."""
    planned = analysis.assumptions.tests_planned
    return analysis.evidence.remember(
        ("testing", planned), lambda: progress(analysis.history, series(analysis), planned)
    )


def series(analysis: Analysis) -> Mapping[str, Series]:
    return analysis.history.series
