"""Where testing changed pace."""

from __future__ import annotations

import numpy as np

from reliability_core.fitting.likelihood import Likelihood
from reliability_core.fitting.search import Optimum, Search
from reliability_core.history import Array, FaultHistory
from reliability_core.models.family import Model

_FAULTS_EACH_SIDE = 5
_POINTS_EACH_SIDE = 2
_TRIED_AT_ONCE = 48
_REFINED = 3


def candidates(history: FaultHistory) -> Array:
    """The times with enough faults on each side to show a change."""
    times = history.times
    if history.exact:
        # The likelihood jumps at each fault, and is highest just before one or just after.
        times = np.sort(np.append(times, times * (1 - 1e-9)))
    busy = history.times[history.counts > 0]
    faults, points = history.found_by(times), np.searchsorted(busy, times, side="right")
    enough = (np.minimum(faults, history.total - faults) >= _FAULTS_EACH_SIDE) & (
        np.minimum(points, busy.size - points) >= _POINTS_EACH_SIDE
    )
    return times[enough]


def best_change(history: FaultHistory, model: Model, times: Array) -> Optimum:
    """The best fit over `times`: all of them if they are few, else coarse to fine."""
    tried: dict[int, Optimum] = {}
    stride = -(-times.size // _TRIED_AT_ONCE)
    next_up = set(range(0, times.size, stride))
    while True:
        for index in next_up - tried.keys():
            if 0 <= index < times.size:
                tried[index] = Search(Likelihood(history, float(times[index]))).best(model)
        leaders = sorted(tried, key=lambda index: (-tried[index].loglik, index))[:_REFINED]
        if stride == 1:
            return tried[leaders[0]]
        finer = -(-stride // 4)
        next_up = {index + k * finer for index in leaders for k in range(-3, 4)}
        stride = finer
