"""Newton's method inside a box, with derivatives from one vectorised call."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from itertools import combinations

import numpy as np

from reliability_core.history import Array, Mask

#: From points, one in each row, to their values. A point that makes no sense has -inf.
Objective = Callable[[Array], Array]

_PROBE = 2e-4
_MOST_STEPS = 120
_NEGLIGIBLE = 1e-7


@cache
def _stencil(size: int) -> tuple[Array, Array]:
    """Offsets round a point, and the weights that turn their values into slope and curvature."""
    unit = np.eye(size)
    pairs = list(combinations(range(size), 2))
    offsets = np.array([*unit, *(unit[i] + unit[j] for i, j in pairs)])
    offsets = np.vstack([np.zeros(size), offsets, -offsets])
    half = len(offsets) // 2
    value = np.eye(len(offsets))
    ahead, behind = value[1 : half + 1], value[half + 1 :]
    bend = ahead + behind - 2 * value[0]
    curvature = np.zeros((size, size, len(offsets)))
    for i in range(size):
        curvature[i, i] = bend[i]
    for row, (i, j) in enumerate(pairs, size):
        curvature[i, j] = curvature[j, i] = (bend[row] - bend[i] - bend[j]) / 2
    slope = (ahead - behind)[:size] / (2 * _PROBE)
    return offsets * _PROBE, np.vstack([slope, curvature.reshape(size * size, -1) / _PROBE**2])


def derivatives(
    objective: Objective, point: Array, low: Array, high: Array
) -> tuple[float, Array, Array]:
    """The value, slope and curvature at `point`, without leaving the box."""
    size = point.size
    offsets, weights = _stencil(size)
    centre = np.minimum(np.maximum(point, low + _PROBE), high - _PROBE)
    shift = point - centre
    on_edge = shift.any()
    values = objective(np.vstack([centre + offsets, point]) if on_edge else centre + offsets)
    both = weights @ (values[: len(offsets)] - values[0])
    slope, curvature = both[:size], both[size:].reshape(size, size)
    if on_edge:
        return float(values[-1]), slope + curvature @ shift, curvature
    return float(values[0]), slope, curvature


def climb(
    objective: Objective, start: Array, low: Array, high: Array, rival: float = -math.inf
) -> tuple[Array, float]:
    """The top of the hill that `start` is on, and its height.

    It gives up once the top is plainly no higher than `rival`. That ends the long crawl along a
    ridge towards a limit whose height is already known.
    """
    point = start
    value, slope, curvature = derivatives(objective, point, low, high)
    reach = 1.0
    for _ in range(_MOST_STEPS):
        if not math.isfinite(value + curvature.sum()):
            break
        free = ((point > low) | (slope > 0)) & ((point < high) | (slope < 0))
        step, gain, concave = _step(slope, curvature, free, reach)
        if gain < _NEGLIGIBLE and (concave or reach < 1e-3 or np.abs(step).max() < 1e-3):
            last = np.minimum(np.maximum(point + step, low), high)
            height = float(objective(last[None])[0])
            return (last, height) if height > value else (point, value)
        if concave and gain < 0.02 and value + gain < rival + 1e-5:
            break
        trial = np.minimum(np.maximum(point + step, low), high)
        result = derivatives(objective, trial, low, high)
        if result[0] > value:
            point, (value, slope, curvature) = trial, result
            reach = min(2 * reach, 4.0)
        else:
            reach = min(reach, float(np.abs(step).max())) / 4
            if reach < 1e-9 or gain < _NEGLIGIBLE:
                break
    return point, value


def _step(slope: Array, curvature: Array, free: Mask, reach: float) -> tuple[Array, float, bool]:
    """The step, twice the gain that a full one promises, and whether the surface is a dome."""
    if not free.all():
        slope = slope * free
        curvature = curvature * np.outer(free, free) - np.diag(~free * 1.0)
    bends, directions = np.linalg.eigh(-curvature)
    pulls = slope @ directions
    # Each direction is capped alone, so that a flat ridge does not slow the climb on to it.
    moves = pulls / np.maximum(np.abs(bends), 1e-12)
    step = directions @ np.minimum(np.maximum(moves, -reach), reach)
    return step, float(pulls @ moves), bool(bends[0] > 0)
