"""What a model must declare. Everything else is worked out from that."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from reliability_core.history import Array
from reliability_core.messages import Message

#: A function of time and then the shape parameters. Its arguments broadcast.
Formula = Callable[..., Any]

# Closer to 0 than this, the log of a distribution function has lost its upper tail.
_UNDERFLOW = -1e-250


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: Literal["positive", "share", "time"] = "positive"


@dataclass(frozen=True)
class Axis:
    """One coordinate of the search for the best fit: where to look first, and where to stop."""

    grid: Sequence[float]
    low: float
    high: float


@dataclass(frozen=True)
class Spread:
    """Where a history's faults lie. Search coordinates are relative to it, so they have no unit."""

    end: float
    mean: float
    deviation: float
    log_mean: float
    log_deviation: float


@dataclass(frozen=True, eq=False)
class Model:
    """A family of curves: a level times a shape.

    The formulas are logs and keep their relative precision near 0. They may describe a
    distribution that starts before time 0, which is then truncated there.
    """

    name: str
    #: What the model assumes, in words for a manager.
    summary: Message
    #: The shape's parameters, in the order that the formulas take them.
    parameters: tuple[Parameter, ...]
    log_found: Formula
    log_rate: Formula
    #: None where there is no finite total.
    log_left: Formula | None
    axes: tuple[Axis, ...]
    #: From a `Spread` and one coordinate for each axis, to the shape's parameters.
    shape_at: Callable[..., tuple[Any, ...]]
    #: The simpler models that this one tends to as its parameters run off.
    limits: tuple[Model, ...] = ()
    #: Where the level is not a total: (level, *shape) to the named parameters, and back.
    names: tuple[str, ...] = ()
    to_named: Callable[..., tuple[Any, ...]] | None = None
    from_named: Callable[..., tuple[Any, ...]] | None = None
    #: From the shape's parameters, to the share of faults that pass through 1, 2, 3 stages.
    stage_shares: Callable[..., tuple[Any, ...]] | None = None

    @property
    def finite(self) -> bool:
        return self.log_left is not None

    @property
    def named_parameters(self) -> tuple[Parameter, ...]:
        """The parameters that a user sees: the level's, then the shape's."""
        if self.finite:
            return (Parameter("total"), *self.parameters)
        kinds = {parameter.name: parameter for parameter in self.parameters}
        return tuple(kinds.get(name, Parameter(name)) for name in self.names)

    def log_between(self, edges: Array, starts: Any, stops: Any, shape: Sequence[Any]) -> Array:
        """The log of the shape's growth from `edges[starts]` to `edges[stops]`."""
        found = self.log_found(edges, *shape)
        before, after = found[..., starts], found[..., stops]
        growth = after + np.log(-np.expm1(before - after))
        if self.log_left is not None and (far := before > _UNDERFLOW).any():
            left = self.log_left(edges, *shape)
            before, after = left[..., starts], left[..., stops]
            growth = np.where(far, before + np.log(-np.expm1(after - before)), growth)
        # A NaN is the difference of two values that rounding made equal: no growth.
        return np.fmax(growth, -np.inf)

    def log_by(self, t: Array, shape: Sequence[Any]) -> Array:
        """The log of the shape's growth from time 0 to each of `t`."""
        return self.log_between(np.append(0.0, t), slice(0, 1), slice(1, None), shape)

    def named(self, log_level: float, shape: Sequence[float]) -> dict[str, float]:
        if self.log_left is not None:
            values = (np.exp(log_level + self.log_left(np.zeros(1), *shape)[0]), *shape)
        else:
            assert self.to_named is not None
            values = self.to_named(log_level, *shape)
        return {p.name: float(v) for p, v in zip(self.named_parameters, values, strict=True)}

    def unnamed(self, params: Mapping[str, Any]) -> tuple[Any, tuple[Any, ...]]:
        """The log of the level, and the shape, from the named parameters."""
        values = [params[parameter.name] for parameter in self.named_parameters]
        if self.log_left is not None:
            total, *shape = values
            return np.log(total) - self.log_left(np.zeros(1), *shape), tuple(shape)
        assert self.from_named is not None
        log_level, *shape = self.from_named(*values)
        return log_level, tuple(shape)


def log_complement(log_share: Array) -> Array:
    """ln(1 − x) from ln x, precise at both ends."""
    return np.where(
        log_share > -math.log(2), np.log(-np.expm1(log_share)), np.log1p(-np.exp(log_share))
    )


def steps(low: float, high: float, count: int) -> tuple[float, ...]:
    return tuple(np.linspace(low, high, count))
