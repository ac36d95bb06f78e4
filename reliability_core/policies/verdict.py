"""Can we ship, and if not, when?"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from reliability_core.errors import check_number
from reliability_core.forecasting.outlook import Forecast, shortage
from reliability_core.history import Array
from reliability_core.messages import Message
from reliability_core.policies.costs import END_OF_SUPPORT, Costs
from reliability_core.policies.release import Decision, cheapest_release

Kind = Literal["ship", "wait", "no-date", "too-little-data"]
Why = Literal[
    "few-faults", "few-periods", "cost", "target", "not-slowing", "too-slow", "target-out-of-reach"
]

_STEPS = np.linspace(0, 1, 151)


@dataclass(frozen=True)
class Range:
    low: float
    middle: float
    high: float


@dataclass(frozen=True)
class Planned:
    """How a planned release time compares with the advice."""

    time: float
    #: The chance that the best time is no later.
    late_enough: float
    extra_cost: float


@dataclass(frozen=True, eq=False)
class Verdict:
    kind: Kind
    why: Why
    #: The advised time, for "ship" and "wait".
    time: float | None = None
    #: The 80% range of the best time. An end beyond `life` is inf.
    time_range: tuple[float, float] | None = None
    #: The best time is as likely to be before this as after. `time` also weighs what is at stake.
    median_time: float | None = None
    rate: float | None = None
    break_even_rate: float | None = None
    #: Whether the rate is, more likely than not, clearly below its peak.
    slowing: bool = False
    #: The faults still to come by `life`, with their 90% range.
    faults_left: Range | None = None
    life: float | None = None
    #: The chance that shipping today is no earlier than the best time.
    chance_ready: float | None = None
    planned: Planned | None = None
    #: The chance that the target rate is met by the planned time, or else by the advised one.
    chance_on_target: float | None = None
    decision: Decision | None = field(default=None, repr=False)

    @property
    def open_ended(self) -> bool:
        """Whether `time` is only the last one considered, as the expected cost is still falling."""
        return self.kind == "wait" and self.time == self.life


def verdict(
    forecast: Forecast,
    costs: Costs,
    life: float | None = None,
    max_intensity: float | None = None,
    planned: float | None = None,
) -> Verdict:
    """Faults count until `life`, which is the forecast's tested horizon unless it is given."""
    history = forecast.history
    if lack := shortage(history):
        return Verdict("too-little-data", lack)
    now, curve = history.end, forecast.curve
    life = forecast.horizon if life is None else life
    check_number(END_OF_SUPPORT, life)
    decision = cheapest_release(curve, costs, life, now, max_intensity)
    best, on_target = _best_times(forecast, costs, life, max_intensity)
    low, middle, high = np.quantile(best, [0.1, 0.5, 0.9], method="inverted_cdf")
    slowing = forecast.slowing > 0.5
    rate, break_even = curve.intensity(now), costs.break_even_rate(now)

    kind: Kind = "wait"
    why: Why = "target" if decision.reason == "target" else "cost"
    if decision.reason == "now":
        kind = "ship"
    elif not slowing:
        kind, why = "no-date", "not-slowing"
    elif decision.reason == "unreachable" or np.median(on_target) > forecast.horizon:
        kind, why = "no-date", "target-out-of-reach"
    elif middle > forecast.horizon:
        kind, why = "no-date", "too-slow"
    time = {"ship": now, "wait": decision.time}.get(kind)

    plan = None
    if planned is not None:
        check_number(Message("name-planned-release", "The planned release"), planned)
        at = min(max(planned, now), life)
        extra = float(decision.cost_at(at)) - decision.cost
        plan = Planned(planned, float((best <= at).mean()), extra)
    by = time if planned is None else max(planned, now)
    left = forecast.quantile(life, [0.05, 0.5, 0.95]) - history.total
    return Verdict(
        kind,
        why,
        time=time,
        time_range=None if time is None else (min(float(low), time), max(float(high), time)),
        median_time=None if time is None else float(middle),
        rate=rate,
        break_even_rate=break_even,
        slowing=slowing,
        faults_left=Range(*map(float, left)),
        life=life,
        chance_ready=float((best <= now).mean()),
        planned=plan,
        chance_on_target=(
            None if max_intensity is None or by is None else float((on_target <= by).mean())
        ),
        decision=decision,
    )


def _best_times(
    forecast: Forecast, costs: Costs, life: float, max_intensity: float | None
) -> tuple[Array, Array]:
    """For each future: its cheapest time, and when it meets the target. Past `life` is inf."""
    now = forecast.history.end
    tested = min(life, forecast.horizon)
    times = np.unique(now + (tested - now) * _STEPS)
    if life > tested * (1 + 1e-9):
        times = np.append(times, np.geomspace(tested, life, 40)[1:])
    gained, rates = forecast._futures(times)
    cost = sum(costs.parts(times, gained, gained[:, -1:] - gained).values())
    allowed = np.ones(gained.shape, np.bool_)
    if max_intensity is not None:
        allowed = np.logical_and.accumulate(rates[:, ::-1] <= max_intensity, axis=1)[:, ::-1]
    on_target = np.where(allowed[:, -1], times[allowed.argmax(1)], math.inf)
    cheapest = np.where(allowed, cost, math.inf).argmin(1)
    beyond = ~allowed[:, -1] | ((cheapest == times.size - 1) & (cheapest > 0))
    return np.where(beyond, math.inf, times[cheapest]), on_target
