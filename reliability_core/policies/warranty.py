"""A period after release in which the developer pays for fixes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from reliability_core.caching import cached_property
from reliability_core.errors import check_number
from reliability_core.history import Array
from reliability_core.messages import Message

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)


@dataclass(frozen=True)
class Warranty:
    """A period L after release in which the developer pays for fixes, for `cheapest_release`.

    Attributes:
        length: L, in the curve's unit of time.
        spread: A time. Above 0, L is normal round `length` with this standard deviation, and
            truncated at 0.
        growth: Whether fixes in the field go on lowering the rate. If so, a release at T pays for
            E[Λ(T + L) − Λ(T)] faults, and otherwise for λ(T)·E[L].

    >>> import reliability_core as rc
    >>> curve = rc.curve("exponential", total=1000, rate=0.05)
    >>> costs = rc.Costs(testing=5, fix_in_test=0, fix_in_field=20, fixed=1000)
    >>> decision = rc.cheapest_release(curve, costs, warranty=rc.Warranty(length=30))
    >>> round(decision.time, 1), round(decision.cost, 1)  # T = ln(200·(1 − e^−1.5))/0.05
    (100.9, 1604.6)
    """

    length: float
    spread: float = 0.0
    growth: bool = True

    def __post_init__(self) -> None:
        check_number(Message("name-warranty-length", "The warranty's length"), self.length)
        check_number(Message("name-warranty-spread", "The warranty's spread"), self.spread)

    @property
    def mean_length(self) -> float:
        lengths, chances = self._lengths
        return float(lengths @ chances)

    @cached_property
    def _lengths(self) -> tuple[Array, Array]:
        """Lengths and their chances: a quadrature rule for the length's distribution."""
        if not self.spread:
            return np.array([float(self.length)]), np.ones(1)
        lowest, highest = max(-self.length / self.spread, -6.0), 6.0
        z = lowest + (highest - lowest) * (_NODES + 1) / 2
        chances = _WEIGHTS * np.exp(-z * z / 2)
        return self.length + self.spread * z, chances / chances.sum()
