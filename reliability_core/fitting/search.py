"""The global search for one model's best shape: scan a grid, climb its hills, try the limits."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import scipy  # Loads each subpackage on first use, which shortens the start.

from reliability_core.fitting.likelihood import Likelihood
from reliability_core.fitting.newton import climb
from reliability_core.history import Array
from reliability_core.models.family import Axis, Model

# A curve must beat a simpler limit by this much to count as better than it.
_TIE = 1e-4
_MOST_HILLS = 3
_DRAFT_ERROR = 10.0
_SPEEDUP_AXIS = Axis((-2.5, -1.5, -0.7, 0.0, 0.7, 1.5, 2.5), -7, 7)


@dataclass(frozen=True)
class Surface:
    """One model's log-likelihood over its search coordinates, the log of any speedup last."""

    likelihood: Likelihood
    model: Model

    @property
    def axes(self) -> tuple[Axis, ...]:
        changes = self.likelihood.change_point is not None
        return (*self.model.axes, _SPEEDUP_AXIS) if changes else self.model.axes

    @property
    def box(self) -> tuple[Array, Array]:
        return _box(self.axes)

    def unpack(self, points: Array) -> tuple[tuple[Any, ...], Any]:
        """The shape's parameters and the speedup, as columns."""
        columns = list(points.T[:, :, None])
        speedup = 1.0 if self.likelihood.change_point is None else np.exp(columns.pop())
        return self.model.shape_at(self.likelihood.spread, *columns), speedup

    def __call__(self, points: Array) -> Array:
        return self.likelihood.evaluate(self.model, *self.unpack(points))[0]

    def draft(self, points: Array) -> Array:
        return self.likelihood.draft.evaluate(self.model, *self.unpack(points))[0]

    def scan(self, points: Array) -> Array:
        return self.likelihood.sketch.evaluate(self.model, *self.unpack(points))[0]


@dataclass(frozen=True, eq=False)
class Optimum:
    """The best point found. Its surface may belong to a limit of the model that was asked for."""

    surface: Surface
    point: Array
    loglik: float
    #: The best that any limit with no finite total achieves.
    infinite_failure_loglik: float = -math.inf


class Search:
    """Finds optima for one likelihood, and remembers them: many models share their limits."""

    def __init__(self, likelihood: Likelihood) -> None:
        self.likelihood = likelihood
        self._found: dict[Model, Optimum] = {}

    def best(self, model: Model) -> Optimum:
        if model not in self._found:
            with np.errstate(all="ignore"):
                self._found[model] = self._search(model)
        return self._found[model]

    def _search(self, model: Model) -> Optimum:
        limits = [self.best(limit) for limit in model.limits]
        rival = max(limits, key=lambda limit: limit.loglik, default=None)
        to_beat = -math.inf if rival is None else rival.loglik
        best = _climb_hills(Surface(self.likelihood, model), to_beat)
        if rival is not None and best.loglik <= to_beat + _TIE:
            best = rival
        logliks = [
            limit.infinite_failure_loglik if limit.surface.model.finite else limit.loglik
            for limit in limits
        ]
        return replace(best, infinite_failure_loglik=max(logliks, default=-math.inf))


def _climb_hills(surface: Surface, rival: float) -> Optimum:
    if not surface.axes:
        return Optimum(surface, np.zeros(0), float(surface(np.zeros((1, 0)))))
    grid = _grid(surface.axes)
    points = grid.reshape(-1, grid.shape[-1])
    heights = surface.scan(points).reshape(grid.shape[:-1])
    best = Optimum(surface, points[heights.argmax()], -math.inf)
    starts = list(points[_hills(surface, heights)])
    if surface.likelihood.draft is not surface.likelihood:
        starts = _leading_tops(surface, starts)
    for start in starts:
        point, loglik = climb(surface, start, *surface.box, rival=max(rival, best.loglik))
        if loglik > best.loglik:
            best = Optimum(surface, point, loglik)
    return best


def _leading_tops(surface: Surface, starts: list[Array]) -> list[Array]:
    """The different tops that the starts lead to on the draft, less those far behind."""
    tops = sorted((climb(surface.draft, s, *surface.box) for s in starts), key=lambda top: -top[1])
    return [
        point
        for i, (point, height) in enumerate(tops)
        if height > tops[0][1] - _DRAFT_ERROR and (i == 0 or height < tops[i - 1][1] - _TIE)
    ]


def _hills(surface: Surface, heights: Array) -> list[int]:
    """The grid points to climb from, highest first."""
    highest = scipy.ndimage.maximum_filter(heights, size=3, mode="nearest")
    tops = (heights == highest) & (heights > -np.inf)
    flat = heights.ravel()
    hills = sorted(np.flatnonzero(tops), key=lambda i: -flat[i])[:_MOST_HILLS]
    # A mix of stages has many hills, too close together for the grid to tell apart.
    for axis, each in enumerate(surface.axes):
        if (each.low, each.high) == (0, 1) and surface.model.finite:
            layers = np.indices(heights.shape)[axis].ravel()
            hills += [np.where(layers == k, flat, -np.inf).argmax() for k in range(len(each.grid))]
    return list(dict.fromkeys(int(hill) for hill in hills))


@cache
def _grid(axes: tuple[Axis, ...]) -> Array:
    return np.stack(np.meshgrid(*(axis.grid for axis in axes), indexing="ij"), -1).astype(float)


@cache
def _box(axes: tuple[Axis, ...]) -> tuple[Array, Array]:
    return np.array([a.low for a in axes], float), np.array([a.high for a in axes], float)
