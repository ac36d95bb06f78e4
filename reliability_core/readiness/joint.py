"""One verdict from all the criteria: ship when each is met, or else wait until all are."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from reliability_core.history import Array, FaultHistory
from reliability_core.policies.verdict import Planned, Verdict, Why
from reliability_core.readiness.criteria import Criterion, likely, times_after
from reliability_core.readiness.names import PAID_OFF

_DRAWS = 1000


def joint_verdict(
    history: FaultHistory, costs: Verdict, criteria: Sequence[Criterion], planned: float | None
) -> Verdict:
    """`costs` is the verdict of `testing-paid-off` alone. `criteria` are those that are on."""
    judged = [each for each in criteria if each.met is not None]
    unmet = [each for each in judged if not each.met]
    by_costs = any(each.name == PAID_OFF for each in criteria)
    if by_costs and (costs.kind == "too-little-data" or len(judged) == 1):
        return costs
    start = costs if by_costs else replace(costs, lull=None, chance_on_target=None)
    undated = replace(start, time=None, time_range=None, median_time=None)
    if not judged:
        return replace(undated, kind="too-little-data", why="no-criteria", planned=None)

    now, ready = history.end, _all_met(history, judged)
    plan = None
    if planned is not None:
        extra = costs.planned.extra_cost if costs.planned else 0.0
        plan = Planned(planned, float((ready <= max(planned, now)).mean()), extra)
    if not unmet:
        if by_costs:
            return costs
        exact = (now, now)
        return replace(start, kind="ship", why="criteria", time=now, time_range=exact, planned=plan)
    undated = replace(undated, planned=plan)
    if any(each.name != PAID_OFF for each in unmet):
        undated = replace(undated, chance_ready=0.0)
    if by_costs and costs.kind == "no-date":
        return undated
    wide_open = by_costs and costs.open_ended

    def time_of(each: Criterion) -> float:
        time = costs.time if each.name == PAID_OFF else each.time
        return math.inf if time is None else time

    last, middle = max(unmet, key=time_of), likely(ready)
    backlog = next((each for each in judged if each.backlog is not None), None)
    own = time_of(last)
    if backlog and last.backlog is None and math.isfinite(own) and not wide_open:
        # Each may be met soon, and yet new bugs keep them from being met together.
        rest = likely(_all_met(history, [each for each in judged if each.backlog is None]))
        if rest is not None and (middle is None or middle - max(rest, own) > own - now):
            last = backlog
    why: Why = costs.why if last.name == "testing-paid-off" else last.name
    if math.isinf(own) or (middle is None and last.name != PAID_OFF):
        return replace(undated, kind="no-date", why=why)
    time = own if wide_open else max(own, middle or now)
    low, high = np.quantile(ready, [0.1, 0.9], method="inverted_cdf")
    return replace(
        undated,
        kind="wait",
        why=costs.why if wide_open else why,
        time=costs.time if wide_open else time,
        time_range=(min(float(low), time), max(float(high), time)),
        median_time=middle or costs.median_time,
        life=costs.life,
    )


def _all_met(history: FaultHistory, criteria: Sequence[Criterion]) -> Array:
    """For each draw, the first time at which every criterion holds."""
    backlogs = [(c.backlog, c.limit or 0) for c in criteria if c.backlog is not None]
    # A future in which many new bugs keep testing worthwhile is one in which many stay open.
    rank = backlogs[0][0].arrivals_rank if backlogs else np.arange(_DRAWS)
    ready = np.full(_DRAWS, history.end)
    for place, each in enumerate(criteria):
        if each.ready is not None:
            order = np.random.default_rng(place).permutation(_DRAWS)
            ready = np.maximum(ready, np.sort(each.ready)[rank if each.name == PAID_OFF else order])
        elif not each.met and each.backlog is None:
            return np.full(_DRAWS, np.inf)
    if not backlogs:
        return ready
    first = backlogs[0][0]
    times = times_after(history, first, np.arange(float(first.paths.shape[1])))
    clear = np.logical_and.reduce([backlog.paths <= limit for backlog, limit in backlogs])
    holds = clear & (times >= ready[:, None] - 1e-9)
    # Beyond the days that were drawn, a backlog is taken to stay as it was on the last.
    later = np.where(clear[:, -1], ready, np.inf)
    return np.where(holds.any(1), times[holds.argmax(1)], later)
