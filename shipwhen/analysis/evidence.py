"""What follows from the history alone. It is kept while assumptions change, so nothing refits."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

import reliability_core as rc
from reliability_core.fitting.diagnostics import laplace_trend
from reliability_core.history import Array
from reliability_core.policies.verdict import shortage

#: The quantiles that the fan is drawn from: the 90% and 50% ranges, and the middle.
_FAN_LEVELS = np.array([0.05, 0.25, 0.5, 0.75, 0.95])
_FAN_STEPS = np.linspace(0, 1, 25) ** 1.5


@dataclass(frozen=True, eq=False)
class Evidence:
    history: rc.FaultHistory

    @property
    def enough(self) -> bool:
        return shortage(self.history) is None

    @cached_property
    def fits(self) -> list[rc.Fit]:
        return rc.fit_all(self.history)

    @cached_property
    def forecast(self) -> rc.Forecast:
        return rc.forecast(self.history)

    @cached_property
    def trend(self) -> float:
        return laplace_trend(self.history)

    @cached_property
    def fan(self) -> tuple[Array, Array]:
        """Times up to the tested horizon, and a row of totals for each of the fan's quantiles."""
        now = self.history.end
        times = now + (self.forecast.horizon - now) * _FAN_STEPS
        return times, self.forecast.quantile(times, _FAN_LEVELS[:, None])
