"""The log-Poisson control chart: ln λ = ln λ₀ − θ · (faults so far), by least squares."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from reliability_core.errors import InputError, check_number
from reliability_core.history import Array, FaultHistory
from reliability_core.messages import Message
from reliability_core.models.curves import Curve, curve
from reliability_core.policies.costs import Costs
from reliability_core.policies.release import Decision, cheapest_release

_LEVEL = 0.95
_LEAST_POINTS = 4
_MOST_POINTS = 40
# The Western Electric rule: so many points in a row on one side are no accident.
_RUN = 8


@dataclass(frozen=True)
class Alarm:
    kind: Literal["above", "below", "run-above", "run-below", "silence"]
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class ControlChart:
    """One point for each period with a fault: its end, the faults by then, and ln of its rate."""

    initial_intensity: float
    #: 0 or less where faults are not slowing.
    decay: float
    times: Array = field(repr=False)
    found: Array = field(repr=False)
    log_rates: Array = field(repr=False)
    #: The end of the history. Any time after the last point had no fault.
    end: float = field(repr=False)

    def centre(self, found: ArrayLike) -> Any:
        """The centre line, as the log of a rate."""
        return math.log(self.initial_intensity) - self.decay * np.asarray(found, float)

    def half_width(self, found: ArrayLike, kind: Literal["line", "prediction"] = "line") -> Any:
        """From the centre to the 95% limits: of the line itself, or of one period's point."""
        if kind not in ("line", "prediction"):
            raise InputError(
                Message(
                    "unknown-control-limits",
                    "There are no {kind:q} limits.\nChoose {one:q} or {other:q}.",
                    kind=str(kind),
                    one="line",
                    other="prediction",
                )
            )
        distance = np.asarray(found, float) - self.found.mean()
        leverage = (1 + distance**2 / self.found.var()) / self.found.size
        return self._noise * np.sqrt(leverage + (kind == "prediction"))

    @cached_property
    def _noise(self) -> float:
        """Student's t times the residual standard deviation."""
        freedom = self.found.size - 2
        squares = ((self.log_rates - self.centre(self.found)) ** 2).sum()
        return float(stdtrit(freedom, (1 + _LEVEL) / 2) * math.sqrt(squares / freedom))

    @property
    def clearly_falling(self) -> bool:
        """Whether the line's slope is too steep to be chance."""
        return bool(self.decay > self._noise / math.sqrt(self.found.size * self.found.var()))

    @cached_property
    def alarms(self) -> list[Alarm]:
        starts = np.append(0.0, self.times[:-1])
        # Rounding is no alarm, even where every point lies on the line.
        gaps = np.round(self.log_rates - self.centre(self.found), 9)
        limits = self.half_width(self.found, "prediction")
        alarms = [
            Alarm("above" if gaps[i] > 0 else "below", starts[i], self.times[i])
            for i in np.flatnonzero(np.abs(gaps) > limits)
        ]
        for side, run in groupby(range(gaps.size), key=lambda i: np.sign(gaps[i])):
            points = list(run)
            if side and len(points) >= _RUN:
                kind: Literal["run-above", "run-below"] = "run-above" if side > 0 else "run-below"
                alarms.append(Alarm(kind, starts[points[0]], self.times[points[-1]]))
        # Even a fault right now would fall below the limit.
        quiet = self.end - self.times[-1]
        if quiet > 0 and -math.log(quiet) < self.centre(self.found[-1]) - limits[-1]:
            alarms.append(Alarm("silence", self.times[-1], self.end))
        return sorted(alarms, key=lambda alarm: alarm.end)

    @property
    def curve(self) -> Curve:
        """The log-Poisson curve that the line stands for."""
        if self.decay <= 0:
            raise InputError(
                Message(
                    "control-line-not-falling",
                    "The centre line is not falling, so it gives no curve and no release time.\n"
                    "Test further, or check that the data covers one release.",
                )
            )
        return curve("log-poisson", initial_intensity=self.initial_intensity, decay=self.decay)

    def time_to(self, rate: float, cautious: bool = False) -> float:
        """When the line (or, if `cautious`, its upper limit) falls to `rate`: inf if never."""
        check_number(Message("name-target-rate", "The target rate"), rate, above=True)
        if self.decay <= 0:
            return math.inf
        if not cautious:
            return max((1 / rate - 1 / self.initial_intensity) / self.decay, 0.0)
        with np.errstate(over="ignore"):
            growth = np.expm1(self.decay * self._faults_when_sure(rate))
        return float(growth / (self.initial_intensity * self.decay))

    def _faults_when_sure(self, rate: float) -> float:
        """Where the upper limit last crosses the rate: the larger root of a quadratic."""
        floor = self._noise**2 / self.found.size
        steepness = floor / self.found.var()
        lead = self.decay**2 - steepness
        if lead <= 0:
            return math.inf
        excess = float(self.centre(self.found.mean())) - math.log(rate)
        beyond = (excess * self.decay + math.sqrt(lead * floor + steepness * excess**2)) / lead
        return max(float(self.found.mean()) + beyond, 0.0)

    def release(
        self,
        costs: Costs,
        life: float,
        now: float = 0.0,
        max_intensity: float | None = None,
        cautious: bool = False,
    ) -> Decision:
        """The paper's policy: the cheapest time on `curve`, but not before the target is met."""
        if cautious and max_intensity is not None:
            # The cautious time is when the curve itself reaches a stricter target.
            stricter = self.curve.intensity(self.time_to(max_intensity, cautious))
            max_intensity = max(stricter, 1e-300)
        return cheapest_release(self.curve, costs, life, now, max_intensity)


def control_chart(history: FaultHistory) -> ControlChart:
    """Long or exact histories are grouped first. A period with no fault joins the next."""
    ends = history.periods(_MOST_POINTS)
    found = history.found_by(ends)
    busy = np.diff(found, prepend=0) > 0
    times, found = ends[busy], found[busy].astype(float)
    if times.size < _LEAST_POINTS:
        raise InputError(
            Message(
                "control-chart-few-periods",
                "A control chart needs bugs in at least {least} periods, and there are {count}.\n"
                "Bring finer data, or test further.",
                least=_LEAST_POINTS,
                count=times.size,
            )
        )
    log_rates = np.log(np.diff(found, prepend=0.0) / np.diff(times, prepend=0.0))
    slope, intercept = np.polyfit(found / found[-1], log_rates, 1)
    if abs(intercept) > 600:
        raise InputError(
            Message(
                "control-chart-one-period",
                "Nearly all the bugs fall in one period.\nBring finer data for the chart.",
            )
        )
    decay = round(-slope, 12) / found[-1]
    return ControlChart(math.exp(intercept), float(decay), times, found, log_rates, history.end)
