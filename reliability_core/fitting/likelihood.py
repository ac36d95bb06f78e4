"""The Poisson-process likelihood of a history, for many shapes at once."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import gammaln, xlogy

from reliability_core.caching import cached_property
from reliability_core.history import Array, FaultHistory
from reliability_core.models.curves import sped_up
from reliability_core.models.family import Model, Spread

# Enough for a first scan to see the shape of the data.
_SKETCH_POINTS = 24
_DRAFT_POINTS = 400
# Long histories are summed in pieces that stay in the processor's cache.
_CHUNK = 4096


class Likelihood:
    """The level has a closed form (the curve meets the total at the end), so only shapes vary."""

    def __init__(self, history: FaultHistory, change_point: float | None = None) -> None:
        self.history = history
        self.change_point = change_point
        self.total = history.total
        busy = history.counts > 0
        self._counts = history.counts[busy].astype(float)
        self._stops = history.times[busy]
        self._constant = xlogy(self.total, self.total) - self.total
        if history.exact:
            self._starts = self._stops
            self._edges = np.array([0.0, history.end])
        else:
            self._starts = np.append(0.0, history.times[:-1])[busy]
            self._edges = np.unique(np.concatenate([self._starts, self._stops, [0, history.end]]))
            self._from = np.searchsorted(self._edges, np.append(self._starts, 0.0))
            self._to = np.searchsorted(self._edges, np.append(self._stops, history.end))
            self._constant -= gammaln(self._counts + 1).sum()

    @property
    def points(self) -> int:
        """The periods, or distinct times, that have a fault."""
        return self._counts.size

    def evaluate(
        self, model: Model, shape: Sequence[Any], speedup: Any = 1.0
    ) -> tuple[Array, Array]:
        """The log-likelihood at the best level, and the log of the shape's growth by the end.

        Parameters are columns, with one row for each shape.
        """
        edges = self._clock(self._edges, speedup)
        if self.history.exact:
            log_seen = model.log_between(edges, 0, 1, shape)
            fit = sum(
                model.log_rate(self._clock(self._stops[i : i + _CHUNK], speedup), *shape)
                @ self._counts[i : i + _CHUNK]
                for i in range(0, self.points, _CHUNK)
            )
            if self.change_point is not None:
                later = self._counts[self._stops > self.change_point].sum()
                fit = fit + later * np.log(speedup).ravel()
        else:
            growth = model.log_between(edges, self._from, self._to, shape)
            log_seen = growth[..., -1]
            fit = growth[..., :-1] @ self._counts
        loglik = fit - self.total * log_seen + self._constant
        # Where the logs are this large, their difference is mostly rounding.
        sound = np.isfinite(loglik) & (np.abs(log_seen) < 1e5)
        return np.where(sound, loglik, -np.inf), log_seen

    def at_level(
        self, model: Model, log_level: Array, shape: Sequence[Any], speedup: Any = 1.0
    ) -> Array:
        """The log-likelihood at a given level."""
        best, log_seen = self.evaluate(model, shape, speedup)
        excess = np.ravel(log_level) + log_seen - math.log(self.total)
        return np.fmax(best + self.total * (excess - np.expm1(excess)), -np.inf)

    def _clock(self, t: Array, speedup: Any) -> Array:
        return t if self.change_point is None else sped_up(t, self.change_point, speedup)

    @cached_property
    def spread(self) -> Spread:
        middles = (self._starts + self._stops) / 2
        lengths = self._stops - self._starts
        shares = self._counts / self.total

        def moments(values: Array, widths: Array) -> tuple[float, float]:
            mean = shares @ values
            return mean, math.sqrt(shares @ ((values - mean) ** 2 + widths**2 / 12))

        mean, deviation = moments(middles, lengths)
        log_mean, log_deviation = moments(np.log(middles), lengths / middles)
        return Spread(
            self.history.end, mean, max(deviation, 1e-9 * mean), log_mean, max(log_deviation, 1e-9)
        )

    @cached_property
    def sketch(self) -> Likelihood:
        """A cheap stand-in for the first scan: the same faults in a few periods."""
        return self if self.points <= 2 * _SKETCH_POINTS else self._binned(_SKETCH_POINTS)

    @cached_property
    def draft(self) -> Likelihood:
        """A close stand-in for a long history, to do most of the climbing on."""
        return self if self.points <= 3 * _DRAFT_POINTS else self._binned(_DRAFT_POINTS)

    def _binned(self, periods: int) -> Likelihood:
        # Narrow periods at both ends keep the earliest and latest faults, which steer the tails.
        ranks = (1 - np.cos(np.linspace(0, np.pi, periods))) / 2
        picks = np.append([0, 1, self.points - 2], np.round(ranks * (self.points - 1))).astype(int)
        outer = [self._starts[0], self._starts[-1], self.history.end, self.change_point or 0.0]
        ends = np.unique(np.append(self._stops[picks], outer))
        if self.history.exact:
            ends = np.append(ends[ends > 0][0] * 0.9, ends)
        ends = ends[ends > 0]
        counts = np.diff(self.history.found_by(ends), prepend=0)
        return Likelihood(FaultHistory(ends, counts, self.history.end), self.change_point)
