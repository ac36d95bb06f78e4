"""Charts of fitted curves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np

from reliability_core import Fit
from shipwhen.charts.history import TOTAL_LABEL, found_line
from shipwhen.charts.marks import Band, Chart, Line, Mark
from shipwhen.wording.clock import Clock


def curves(fits: Sequence[Fit], band: Literal["confidence", "poisson"] = "confidence") -> Chart:
    history = fits[0].history
    clock = Clock(history)
    times = np.linspace(0, 1.5 * history.end, 120)
    places = clock.axis(times)
    marks: list[Mark] = [
        Band(places, *fits[0].band(times, band), "95% confidence band", "series-0")
    ]
    marks += [
        Line(places, fit.curve.mean(times), fit.model, f"series-{i}") for i, fit in enumerate(fits)
    ]
    title = f"{fits[0].model} follows the bugs most closely"
    return Chart(title, clock.axis_label, TOTAL_LABEL, [*marks, found_line(history)])
