"""Global searches along time: scan a grid that follows the curve, then zoom in."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from reliability_core.history import Array, Mask
from reliability_core.models.curves import Curve

_ZOOM = np.linspace(0, 1, 41)
_ZOOMS = 6
_MOST_DIPS = 4
# Stands in for "for ever" in any unit of time.
_FOR_EVER = np.geomspace(1e-15, 1e30, 901)
_EVEN = np.linspace(0, 1, 129)
_NEAR = np.geomspace(1e-12, 1, 97)


def grid(curve: Curve, start: float, stop: float) -> Array:
    """Times from `start` to `stop` that miss no turn of the curve, whatever its scale."""
    offsets = _FOR_EVER if math.isinf(stop) else (stop - start) * np.append(_EVEN, _NEAR)
    corners = np.outer(curve._corners, [1 - 1e-12, 1, 1 + 1e-12]).ravel()
    times = np.concatenate([[start], start + offsets, corners])
    times = np.unique(np.clip(times, start, stop))
    for _ in range(2):
        found = np.minimum(curve.mean(times), 1e300)
        even = np.interp(found[0] + (found[-1] - found[0]) * _EVEN[1:-1:2], found, times)
        times = np.union1d(times, even)
    return times


def lowest(
    function: Callable[[Array], Array],
    times: Array,
    zooms: int = _ZOOMS,
    values: Array | None = None,
) -> tuple[float, float]:
    """Where `function` is first lowest between the ends of `times`, and its value there.

    `values` are those at `times`, if they are known. Each zoom narrows the answer twentyfold.
    """
    values = function(times) if values is None else values
    padded = np.concatenate([[np.inf], values, [np.inf]])
    dips = np.flatnonzero((values < padded[:-2]) & (values <= padded[2:]))
    if not dips.size:
        return float(times[0]), float(values[0])
    dips = np.sort(dips[np.argsort(values[dips], kind="stable")[:_MOST_DIPS]])
    best, least = times[dips], values[dips]
    low, high = times[np.maximum(dips - 1, 0)], times[np.minimum(dips + 1, times.size - 1)]
    rows = np.arange(dips.size)
    for _ in range(zooms):
        trial = low[:, None] + (high - low)[:, None] * _ZOOM
        values = function(trial.ravel()).reshape(trial.shape)
        at = values.argmin(1)
        # Rounding alone must not pull the answer off an end of the range.
        better = values[rows, at] < least - 1e-14 * np.abs(least)
        best = np.where(better, trial[rows, at], best)
        least = np.where(better, values[rows, at], least)
        step = (high - low) * _ZOOM[1]
        low, high = np.maximum(best - step, low), np.minimum(best + step, high)
    return float(np.clip(best[least.argmin()], times[0], times[-1])), float(least.min())


def boundary(holds: Callable[[Array], Mask], fails_at: float, holds_at: float) -> float:
    """The time nearest `fails_at` from which `holds` is true all the way to `holds_at`."""
    for _ in range(_ZOOMS + 2):
        trial = fails_at + (holds_at - fails_at) * _ZOOM
        trial[-1] = holds_at
        last = int(np.flatnonzero(~holds(trial[:-1])).max(initial=0))
        fails_at, holds_at = trial[last], trial[last + 1]
    return float(holds_at)


def peak_time(curve: Curve, stop: float) -> float:
    """When faults arrive fastest, up to `stop`: inf if the rate rises for ever."""
    times = grid(curve, 0.0, stop)
    rates = curve.intensity(times)
    if rates[0] >= rates.max() * (1 - 1e-9):
        return 0.0
    if rates[-1] >= rates.max():
        return stop
    return lowest(lambda t: -curve.intensity(t), times)[0]


def settling_time(curve: Curve, rate: float, start: float, stop: float) -> float:
    """The first time from which the intensity stays at or under `rate`: inf if there is none."""
    times = grid(curve, start, stop)
    rates = curve.intensity(times)
    if rates.max() <= rate:
        # A peak that only just passes the rate can hide between two grid times.
        times = np.union1d(times, [lowest(lambda t: -curve.intensity(t), times)[0]])
        rates = curve.intensity(times)
    over = np.flatnonzero(rates > rate)
    if not over.size:
        return start
    if over[-1] == times.size - 1:
        return math.inf
    return boundary(lambda t: curve.intensity(t) <= rate, times[over[-1]], times[over[-1] + 1])
