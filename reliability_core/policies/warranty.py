"""A period after release in which the developer pays for fixes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliability_core.errors import check_number
from reliability_core.history import Array
from reliability_core.messages import Message

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(32)


@dataclass(frozen=True)
class Warranty:
    """The length is fixed or, with a `spread`, normal and truncated at 0.

    With `growth`, fixes in the field go on lowering the rate; without, it stays as at release.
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
