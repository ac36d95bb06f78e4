"""Intervals on a fit's parameters, and bands round its curve."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy  # Loads each subpackage on first use, which shortens the start.
from numpy.typing import ArrayLike
from scipy.special import ndtri

from reliability_core.fitting.newton import climb, derivatives
from reliability_core.fitting.search import Optimum
from reliability_core.history import Array
from reliability_core.models.curves import Curve, sped_up
from reliability_core.models.family import Parameter

# A profile that has not dropped this far from the estimate (as a log, or in spans) never will.
_FAR = 25.0


def _normal_limit(level: float) -> float:
    return float(ndtri((1 + level) / 2))


def total_is_open(optimum: Optimum, level: float = 0.95) -> bool:
    """Whether a curve with no total at all fits about as well."""
    return optimum.loglik - optimum.infinite_failure_loglik < _normal_limit(level) ** 2 / 2


def poisson_band(mean: Any, level: float) -> tuple[Any, Any]:
    margin = _normal_limit(level) * np.sqrt(mean)
    return np.maximum(mean - margin, 0.0), mean + margin


def confidence_band(optimum: Optimum, curve: Curve, t: ArrayLike, level: float) -> tuple[Any, Any]:
    """The delta method on ln Λ(t). A parameter that is on an edge stays there."""
    surface = optimum.surface
    likelihood = surface.likelihood
    times = np.maximum(np.ravel(t).astype(float), 0.0)
    # The level is independent of the shape, and is a Poisson count.
    variance = np.full(times.shape, 1 / likelihood.total)
    low, high = surface.box
    free = (optimum.point > low + 1e-3) & (optimum.point < high - 1e-3)
    with np.errstate(all="ignore"):
        if free.any():
            curvature = derivatives(surface, optimum.point, low, high)[2][np.ix_(free, free)]
            bends, directions = np.linalg.eigh(-np.nan_to_num(curvature, posinf=0, neginf=0))
            nudges = 1e-4 * directions.T @ np.eye(free.size)[free]
            shape, speedup = surface.unpack(optimum.point + np.vstack([nudges, -nudges]))
            clock = np.append(0.0, times)
            if likelihood.change_point is not None:
                clock = sped_up(clock, likelihood.change_point, speedup)
            logs = surface.model.log_between(clock, slice(0, 1), slice(1, None), shape)
            logs = logs - likelihood.evaluate(surface.model, shape, speedup)[1][:, None]
            slopes = np.nan_to_num(np.subtract(*np.split(logs, 2)) / 2e-4, posinf=0, neginf=0)
            variance += (slopes**2 / np.maximum(bends, 1e-9)[:, None]).sum(0)
        factor = np.exp(np.minimum(_normal_limit(level) * np.sqrt(variance), _FAR))
    factor = factor.reshape(np.shape(t))[()]
    mean = curve.mean(t)
    return mean / factor, mean * factor


def profile_interval(
    optimum: Optimum, params: dict[str, float], name: str, level: float
) -> tuple[float, float]:
    profile = _Profile(optimum, params, name)
    drop = _normal_limit(level) ** 2 / 2
    with np.errstate(all="ignore"):
        low = profile.crossing(-1, drop)
        if name == "total" and total_is_open(optimum, level):
            return low, math.inf
        return low, profile.crossing(+1, drop)


class _Profile:
    """The best log-likelihood with one parameter held. Positive parameters move as logs."""

    def __init__(self, optimum: Optimum, params: dict[str, float], name: str) -> None:
        self.top = optimum.loglik
        self.likelihood, self.model = optimum.surface.likelihood, optimum.surface.model
        known = {parameter.name: parameter for parameter in self.model.named_parameters}
        self.parameters = [known.get(each, Parameter(each)) for each in params]
        self.held = list(params).index(name)
        self.unit = self.likelihood.spread.deviation
        self.estimate = np.array([self._coordinate(p, params[p.name]) for p in self.parameters])
        shares = np.array([parameter.kind == "share" for parameter in self.parameters])
        self.low = np.where(shares, 0.0, -np.inf)
        self.high = np.where(shares, 1.0, np.inf)

    def _coordinate(self, parameter: Parameter, value: float) -> float:
        if parameter.kind == "positive":
            return math.log(value)
        return value / self.unit if parameter.kind == "time" else value

    def _value(self, parameter: Parameter, coordinate: Any) -> Any:
        if parameter.kind == "positive":
            return np.exp(coordinate)
        return coordinate * self.unit if parameter.kind == "time" else coordinate

    def _objective(self, held: float) -> Callable[[Array], Array]:
        def loglik(others: Array) -> Array:
            columns = np.insert(others, self.held, held, axis=1).T[:, :, None]
            params = {
                p.name: self._value(p, c) for p, c in zip(self.parameters, columns, strict=True)
            }
            log_level, shape = self.model.unnamed(params)
            return self.likelihood.at_level(
                self.model, log_level, shape, params.get("speedup", 1.0)
            )

        return loglik

    def _best(self, held: float, start: Array) -> tuple[Array, float]:
        if not start.size:
            return start, float(self._objective(held)(start[None])[0])
        low, high = np.delete(self.low, self.held), np.delete(self.high, self.held)
        return climb(self._objective(held), np.clip(start, low, high), low, high)

    def crossing(self, direction: int, drop: float) -> float:
        """Walk out from the top to the value at which the profile has fallen by `drop`."""
        parameter = self.parameters[self.held]
        origin = here = self.estimate[self.held]
        others = np.delete(self.estimate, self.held)
        edge = (self.high if direction > 0 else self.low)[self.held]
        stride, trend = 0.5 / math.sqrt(self.likelihood.total), np.zeros_like(others)
        while here != edge and abs(here - origin) < _FAR:
            there = float(np.clip(here + direction * stride, *sorted((here, edge))))
            moved, height = self._best(there, others + trend * abs(there - here))
            if height < self.top - drop:
                moved, height = self._best(there, others)
            if height < self.top - drop:
                return float(self._value(parameter, self._root(here, there, others, drop)))
            trend = (moved - others) / abs(there - here)
            here, others = there, moved
            stride = min(1.6 * stride, 0.15 if parameter.kind == "share" else 2.0)
        return float(self._value(parameter, edge))

    def _root(self, inside: float, outside: float, start: Array, drop: float) -> float:
        def surplus(held: float) -> float:
            return max(self._best(held, start)[1] - self.top + drop, -1e6)

        return (
            scipy.optimize.brentq(surplus, inside, outside, xtol=1e-7)
            if surplus(inside) > 0
            else inside
        )
