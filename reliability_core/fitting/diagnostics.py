"""Checks on a history and on fits to it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, gammaincc

from reliability_core.fitting.fits import Fit
from reliability_core.history import Array, FaultHistory
from reliability_core.models.curves import ChangedCurve, ModelCurve, sped_up

_MOST_PERIODS = 40
# Pearson's statistic explodes on periods that expect almost nothing.
LEAST_EXPECTED = 0.5


def laplace_trend(history: FaultHistory) -> float:
    """The Laplace statistic: below −1.96 faults are slowing, and above 1.96 speeding up."""
    if not history.total:
        return 0.0
    times = history.times / history.end
    variance = 1 / 12
    if not history.exact:
        lengths = np.diff(times, prepend=0.0)
        times = times - lengths / 2
        variance = float(lengths @ (times - 0.5) ** 2)
    if variance <= 0:
        return 0.0
    return float(history.counts @ (times - 0.5) / math.sqrt(history.total * variance))


def aic_weights(fits: Sequence[Fit]) -> list[float]:
    """Each fit's share of the evidence among `fits`."""
    best = min((fit.aic for fit in fits), default=math.inf)
    if math.isinf(best):
        return [0.0] * len(fits)
    weights = [math.exp((best - fit.aic) / 2) for fit in fits]
    return [weight / sum(weights) for weight in weights]


@dataclass(frozen=True, eq=False)
class Residuals:
    """How far each period strays from a fit, in standard deviations of a Poisson count."""

    times: Array
    values: Array
    #: The variance over what a Poisson process would show: near 1 if faults come singly.
    dispersion: float
    #: The chance of a dispersion this large if they do.
    p_value: float


def residuals(fit: Fit) -> Residuals:
    history = fit.history
    ends = history.periods(_MOST_PERIODS)
    found = np.diff(history.found_by(ends), prepend=0)
    expected = np.diff(fit.curve.mean(ends), prepend=0.0)
    values = (found - expected) / np.sqrt(np.maximum(expected, LEAST_EXPECTED))
    freedom = max(values.size - fit._parameter_count, 1)
    statistic = float(values @ values)
    return Residuals(ends, values, statistic / freedom, float(chdtrc(freedom, statistic)))


@dataclass(frozen=True)
class Difficulty:
    name: str
    share: float
    left: float


def difficulties(fit: Fit) -> list[Difficulty]:
    """The easy, medium and hard shares of a staged model, and how many of each are left."""
    curve, now = fit.curve, fit.history.end
    if isinstance(curve, ChangedCurve):
        now = float(sped_up(now, curve.change_point, curve.speedup))
        curve = curve.base
    if not isinstance(curve, ModelCurve) or not curve.model.stage_shares or math.isinf(curve.total):
        return []
    shares = curve.model.stage_shares(*curve.shape)
    names = {1: ("easy",), 2: ("easy", "hard"), 3: ("easy", "medium", "hard")}[len(shares)]
    progress = curve.params["rate"] * now
    return [
        Difficulty(name, float(share), float(curve.total * share * gammaincc(stages, progress)))
        for stages, (name, share) in enumerate(zip(names, shares, strict=True), 1)
    ]
