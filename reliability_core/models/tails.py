"""Standard distributions as logs that stay precise far into both tails."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliability_core.history import Array
from reliability_core.models.family import log_complement

_TINY = 1e-290


@dataclass(frozen=True)
class Standard:
    """A distribution with no parameters."""

    log_below: Callable[[Array], Array]
    log_above: Callable[[Array], Array]
    log_density: Callable[[Array], Array]


def _log_gumbel_tail(z: Array) -> Array:
    """ln(1 − exp(−e^z)), which is z once e^z underflows."""
    return np.where(z < -600, z, log_complement(-np.exp(z)))


def _log_logistic_density(z: Array) -> Array:
    distance = np.abs(z)
    return -distance - 2 * np.log1p(np.exp(-distance))


NORMAL = Standard(
    special.log_ndtr, lambda z: special.log_ndtr(-z), lambda z: -(z * z + np.log(2 * np.pi)) / 2
)
LOGISTIC = Standard(special.log_expit, lambda z: special.log_expit(-z), _log_logistic_density)
GUMBEL_MIN = Standard(_log_gumbel_tail, lambda z: -np.exp(z), lambda z: z - np.exp(z))
GUMBEL_MAX = Standard(
    lambda z: -np.exp(-z), lambda z: _log_gumbel_tail(-z), lambda z: -z - np.exp(-z)
)


def log_gamma_density(shape: Array | float, x: Array) -> Array:
    return special.xlogy(shape - 1, x) - x - special.gammaln(shape)


def log_gamma_below(shape: Array | float, x: Array) -> Array:
    below = special.gammainc(shape, x)
    logs = np.log(below)
    if (high := below > 0.99).any():
        shapes = np.broadcast_to(shape, below.shape)[high]
        logs[high] = np.log1p(-special.gammaincc(shapes, np.broadcast_to(x, below.shape)[high]))
    if (low := (below < _TINY) & (x > 0)).any():
        shapes, xs = (np.broadcast_to(a, below.shape)[low] for a in (shape, x))
        series = special.hyp1f1(1, shapes + 1, xs)
        logs[low] = log_gamma_density(shapes + 1, xs) + np.log(series)
    return logs


def log_gamma_above(shape: Array | float, x: Array) -> Array:
    above = special.gammaincc(shape, x)
    # Legendre's continued fraction needs few terms where the plain function underflows.
    fraction = np.zeros_like(above)
    for term in range(6, 0, -1):
        fraction = term * (term - shape) / (x + 2 * term + 1 - shape - fraction)
    far = log_gamma_density(shape, x) + np.log(x / (x + 1 - shape - fraction))
    return np.where(above > _TINY, np.log(above), far)
