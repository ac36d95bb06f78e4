"""How long fixes take, and whether late faults take longer: an FGM copula."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import gamma, ndtr

from reliability_core.errors import InputError, check_number
from reliability_core.messages import Message
from reliability_core.models.family import Model
from reliability_core.models.lifetimes import LOG_NORMAL, WEIBULL

#: An exponential is a Weibull with shape 1.
DISTRIBUTIONS = {"exponential": WEIBULL, "weibull": WEIBULL, "log-normal": LOG_NORMAL}


@dataclass(frozen=True)
class FixTimes:
    """The time from finding a fault to fixing it. With `dependence` above 0, late ones take longer.

    `shape` and `scale` are those of the growth model that has the distribution's name.
    """

    distribution: str
    shape: float
    scale: float
    dependence: float = 0.0

    def __post_init__(self) -> None:
        if self.distribution not in DISTRIBUTIONS:
            raise InputError(
                Message(
                    "unknown-fix-time-distribution",
                    "There is no fixing-time distribution {name:q}.\nChoose from: {names}.",
                    name=str(self.distribution),
                    names=list(DISTRIBUTIONS),
                )
            )
        check_number(Message("name-fix-time", "The fixing time"), self.scale, above=True)
        check_number(
            Message("name-fix-time-shape", "The shape of the fixing times"),
            self.shape,
            low=0.05,
            high=100,
        )
        check_number(Message("name-dependence", "The dependence"), self.dependence, low=-1, high=1)

    @classmethod
    def exponential(cls, mean: float, dependence: float = 0.0) -> FixTimes:
        return cls("exponential", 1.0, mean, dependence)

    @property
    def mean(self) -> float:
        if self._model is LOG_NORMAL:
            return self.scale * math.exp(0.5 / self.shape**2)
        return self.scale * float(gamma(1 + 1 / self.shape))

    @property
    def median(self) -> float:
        return self.scale * (1.0 if self._model is LOG_NORMAL else math.log(2) ** (1 / self.shape))

    @property
    def _model(self) -> Model:
        return DISTRIBUTIONS[self.distribution]

    @property
    def _tilt(self) -> float:
        """α·∫v(1 − v)ds: how much longer than the mean the very last faults take."""
        if self._model is LOG_NORMAL:
            share = 2 * float(ndtr(1 / (self.shape * math.sqrt(2)))) - 1
        else:
            share = 1 - 2 ** (-1 / self.shape)
        return self.dependence * share * self.mean

    def _mean_at(self, progress: Any) -> Any:
        """The mean fixing time of a fault found when the share `progress` of all had been."""
        return self.mean + self._tilt * (2 * np.minimum(progress, 1.0) - 1)

    def _work(self, found: Any, total: float) -> Any:
        """The fixing time of the first `found` faults of `total`: the integral of `_mean_at`."""
        inside = np.minimum(found, total)
        return found * self.mean + self._tilt * (found - inside - inside * (1 - inside / total))

    def _log_open(self, age: Any, progress: Any) -> Any:
        with np.errstate(all="ignore"):
            return log_open(self._model, self.shape, self.scale, self.dependence, age, progress)


def lean(dependence: Any, progress: Any) -> Any:
    """How far the copula tilts a fault towards a quick fix: α(1 − 2u)."""
    return dependence * (1 - 2 * np.minimum(progress, 1.0))


def log_open(model: Model, shape: Any, scale: Any, dependence: Any, age: Any, progress: Any) -> Any:
    """The log of the chance that a fault is still open at `age`."""
    assert model.log_left is not None
    left = model.log_left(np.maximum(age, 0.0), shape, scale)
    return left + np.log(np.maximum(1 + lean(dependence, progress) * np.expm1(left), 1e-300))
