"""A thousand futures of one backlog: bugs arrive at a fading rate, and close by their age."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import exprel, ndtri

from reliability_core.history import Array
from reliability_core.readiness.lifetimes import EDGES, Hazard

Counts = NDArray[np.int64]

DRAWS, DAYS = 1000, 365
#: Up to this many bugs in the average draw, each is followed by itself.
MOST_FOLLOWED = 300
_KNOTS = np.unique(np.append(0, np.geomspace(1, DAYS, 44).round()))
_BETWEEN = np.array([np.interp(np.arange(DAYS + 1), _KNOTS, each) for each in np.eye(_KNOTS.size)])
_AGE_GROUPS_A_DOUBLING = 2


def ranks(stream: int) -> Counts:
    """0 to 999, shuffled in the same way for every backlog."""
    return np.random.default_rng(stream).permutation(DRAWS)


def shares(stream: int) -> Array:
    return (ranks(stream) + 0.5) / DRAWS


def factors(stream: int, spread: float) -> Array:
    """Evenly spread values of a log-normal with median 1."""
    return np.asarray(np.exp(spread * ndtri(shares(stream))))


_OLD_LUCK, _NEW_LUCK = (ndtri(shares(stream))[:, None] for stream in (10, 11))


@dataclass(frozen=True, eq=False)
class Futures:
    """In draw i the hazard is `pace[i]` times as high, and new bugs come at rate·exp(−fade·t)."""

    #: Of the bugs that are open now.
    ages: Array
    hazard: Hazard
    pace: Array
    rate: Array
    fade: Array

    def paths(self) -> Counts:
        """The open bugs in each draw, at the end of days 0 to 365."""
        coming = self.rate * DAYS * exprel(-self.fade * DAYS)
        if self.ages.size + coming.mean() <= MOST_FOLLOWED:
            return self._followed(coming)
        return _whole(self._smooth(_KNOTS) @ _BETWEEN)

    def on(self, day: int) -> Counts:
        """The open bugs in each draw on one day, however far off."""
        return _whole(self._smooth(np.array([float(day)]))[:, 0])

    def _followed(self, coming: Array) -> Counts:
        # No random number depends on the pace, so a faster pace closes every bug sooner.
        rng = np.random.default_rng(0)
        draw = np.repeat(np.arange(DRAWS), rng.poisson(coming))
        fade = self.fade[draw]
        filed = -np.log1p(rng.random(draw.size) * np.expm1(-self.fade * DAYS)[draw]) / fade
        gone = filed + self.hazard.age_at(rng.standard_exponential(draw.size) / self.pace[draw])
        ages = self.ages[:, None]
        luck = np.random.default_rng(1).standard_exponential((ages.size, DRAWS))
        left = self.hazard.age_at(self.hazard.summed(ages) + luck / self.pace) - ages
        change = _daily(draw, filed)
        change -= _daily(draw, gone)
        change -= _daily(np.arange(DRAWS), left)
        change[:, 0] = ages.size
        return change.cumsum(axis=1)

    def _smooth(self, days: Array) -> Array:
        """Each draw's mean old and new bugs, moved by its own numbers of standard deviations."""
        pace, fade = self.pace[:, None], self.fade[:, None]
        new = np.zeros((DRAWS, days.size))
        for start, end, rate in zip(EDGES[:-1], EDGES[1:], self.hazard.rates, strict=True):
            # Over the ages in one band, log(rate when filed × chance of lasting) is a line.
            reached = np.searchsorted(days, start, "right")
            width = np.minimum(days[reached:], end) - start
            first = -fade * (days[reached:] - start) - pace * self.hazard.summed(start)
            rise = (fade - pace * rate) * width
            new[:, reached:] += width * np.exp(first + np.maximum(rise, 0)) * exprel(-np.abs(rise))
        new *= self.rate[:, None]
        mean, variance = np.zeros_like(new), np.zeros_like(new)
        group = (_AGE_GROUPS_A_DOUBLING * np.log2(1 + self.ages)).astype(int)
        for bugs, total in zip(np.bincount(group), np.bincount(group, self.ages), strict=True):
            if bugs:
                summed = self.hazard.summed(total / bugs + days) - self.hazard.summed(total / bugs)
                stays = np.exp(-pace * summed)
                mean += bugs * stays
                variance += bugs * stays * (1 - stays)
        old = np.clip(mean + _OLD_LUCK * np.sqrt(variance), 0, self.ages.size)
        return np.asarray(old + np.maximum(new + _NEW_LUCK * np.sqrt(new), 0))


def _daily(draw: Counts, times: Array) -> Counts:
    """How many of `times` fall on each day of each draw. None falls on day 0, which is over."""
    cells = np.clip(np.ceil(times), 1, DAYS + 1).astype(np.int64) + draw * (DAYS + 2)
    return np.bincount(cells.ravel(), minlength=DRAWS * (DAYS + 2)).reshape(DRAWS, -1)[:, :-1]


def _whole(counts: Array) -> Counts:
    return np.rint(counts, out=counts).astype(np.int64)
