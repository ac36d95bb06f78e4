"""The fixed set of curve shapes that the forecast weighs. Time is scaled to the history's span."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from reliability_core.history import Array
from reliability_core.models.catalogue import lookup
from reliability_core.models.family import Model

# A finite curve that has seen less than this share of its total is an endless one in disguise.
_LEAST_SEEN = 0.05


@dataclass(frozen=True, eq=False)
class Family:
    model: Model
    #: One row for each shape, one column for each parameter.
    shapes: Array

    def found(self, t: Array, rows: Any = slice(None)) -> Array:
        """Each shape's faults by each time, as a share of those by time 1."""
        logs = self.model.log_by(np.append(t, 1.0), self._columns(rows))
        return np.exp(logs[:, :-1] - logs[:, -1:])

    def rate(self, t: Array, rows: Any = slice(None)) -> Array:
        shape = self._columns(rows)
        return np.exp(self.model.log_rate(t, *shape) - self.model.log_by(np.ones(1), shape))

    def _columns(self, rows: Any) -> list[Array]:
        return list(self.shapes[rows].T[:, :, None])


def _family(name: str, *axes: Array) -> Family:
    model = lookup(name)
    shapes = np.stack(np.meshgrid(*axes, indexing="ij"), -1).reshape(-1, len(axes))
    if model.log_left is not None:
        columns = list(shapes.T[:, :, None])
        log_seen = model.log_by(np.ones(1), columns) - model.log_left(np.zeros(1), *columns)
        shapes = shapes[np.exp(log_seen[:, 0]) >= _LEAST_SEEN]
    return Family(model, shapes)


@cache
def families() -> tuple[Family, ...]:
    def logs(low: float, high: float, count: int) -> Array:
        return np.exp(np.linspace(low, high, count))

    bends, peaks, widths = logs(-1, np.log(4), 17), np.linspace(-1, 2, 31), logs(-3, 1, 17)
    with np.errstate(all="ignore"):
        return (
            _family("exponential", logs(-3, 3, 61)),
            _family("delayed-s", logs(-3, 3, 61)),
            _family("log-poisson", logs(-6, 6, 61)),
            _family("weibull", bends, logs(-3, 3, 41)),
            _family("log-logistic", bends, logs(-3, 3, 41)),
            _family("inflection-s", peaks, widths),
            _family("gompertz", peaks, widths),
        )
