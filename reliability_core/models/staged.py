"""Debugging as one, two or three stages of equal speed: the phase-type closed forms.

F(t) = 1 − (1 + p·bt + pq·(bt)²/2)·e^(−bt). Easy faults (1 − p) take one stage, medium ones
(p(1 − q)) two, and hard ones (pq) three.
"""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np
from scipy.special import gammainc, xlogy

from reliability_core.history import Array
from reliability_core.messages import Message
from reliability_core.models.family import (
    Axis,
    Model,
    Parameter,
    Spread,
    log_complement,
    steps,
)
from reliability_core.models.infinite_failure import NO_SLOWING, STEADY, fixed_power
from reliability_core.models.tails import log_gamma_density

RATE_AXIS = Axis(steps(-3, 2, 11), -16, 8)
_SHARE_AXIS = Axis((0.0, 0.15, 0.4, 0.65, 0.85, 1.0), 0, 1)
_BRANCHES = (Parameter("p", "share"), Parameter("q", "share"))


def rate_at(data: Spread, u: Any) -> tuple[Any]:
    return (np.exp(u) / data.mean,)


def _split(*branches: Any) -> tuple[Any, ...]:
    """The shares that stop after each stage, from the chances of going on."""
    shares, going_on = [], 1.0
    for branch in branches:
        shares.append(going_on * (1 - branch))
        going_on = going_on * branch
    return (*shares, going_on)


def _branches(shares: Sequence[Any]) -> tuple[Any, ...]:
    reaching = [sum(shares[stage:]) for stage in range(len(shares))]
    return tuple(
        reaching[stage + 1] / np.maximum(reaching[stage], 1e-300)
        for stage in range(len(shares) - 1)
    )


def _log_mixture(shares: Sequence[Any], log_part: Callable[[int], Array]) -> Array:
    parts = [np.log(s) + log_part(k) for k, s in enumerate(shares, 1) if np.any(s)]
    return reduce(np.logaddexp, parts)


def _log_left(x: Array, shares: Sequence[Any]) -> Array:
    slow = [sum(shares[stage:]) for stage in (1, 2)]
    return np.log1p(x * (slow[0] + slow[1] * x / 2)) - x


def _log_found(x: Array, shares: Sequence[Any]) -> Array:
    left = _log_left(x, shares)
    early = sum(s * gammainc(k, x) for k, s in enumerate(shares, 1) if np.any(s))
    return np.where(left < -0.5, log_complement(left), np.log(early))


def _staged(
    name: str, summary: Message, shares: Callable[..., tuple[Any, ...]], **search: Any
) -> Model:
    return Model(
        name=name,
        summary=summary,
        parameters=(Parameter("rate"), *_BRANCHES[: len(search["axes"]) - 1]),
        log_found=lambda t, rate, *more: _log_found(rate * t, shares(*more)),
        log_left=lambda t, rate, *more: _log_left(rate * t, shares(*more)),
        log_rate=lambda t, rate, *more: (
            np.log(rate) + _log_mixture(shares(*more), lambda k: log_gamma_density(k, rate * t))
        ),
        stage_shares=lambda rate, *more: shares(*more),
        **search,
    )


def _erlang(name: str, summary: Message, stages: int) -> Model:
    shares = (0.0,) * (stages - 1) + (1.0,)
    limits = (fixed_power(stages),)
    return _staged(
        name, summary, lambda: shares, axes=(RATE_AXIS,), shape_at=rate_at, limits=limits
    )


def _polynomial(stages: int) -> Model:
    """What a mix of stages tends to as its rate falls to 0: a mix of t, t² and t³."""

    def log_found(t: Array, scale: Any, *more: Any) -> Array:
        return _log_mixture(_split(*more), lambda k: k * np.log(t / scale))

    def log_rate(t: Array, scale: Any, *more: Any) -> Array:
        return _log_mixture(_split(*more), lambda k: np.log(k / scale) + xlogy(k - 1, t / scale))

    parameters = (Parameter("scale"), *_BRANCHES[: stages - 1])
    return Model(
        name="rising-rate",
        summary=NO_SLOWING,
        parameters=parameters,
        log_found=log_found,
        log_rate=log_rate,
        log_left=None,
        axes=(_SHARE_AXIS,) * (stages - 1),
        shape_at=lambda data, *more: (data.end, *more),
        names=("level", *(parameter.name for parameter in parameters)),
        to_named=lambda log_level, *shape: (np.exp(log_level), *shape),
        from_named=lambda level, *shape: (np.log(level), *shape),
    )


def _difficulty(name: str, summary: Message, stages: int) -> Model:
    def shape_at(data: Spread, u: Any, *seen: Any) -> tuple[Any, ...]:
        # Searching on the shares among the faults seen so far straightens the likelihood's ridge.
        (rate,) = rate_at(data, u)
        shares = [s / gammainc(k, rate * data.end) for k, s in enumerate(_split(*seen), 1)]
        return (rate, *_branches(shares))

    axes = (Axis(steps(-2, 2, 17), -7, 8), *(_SHARE_AXIS,) * (stages - 1))
    limits = (_polynomial(stages),)
    return _staged(name, summary, _split, axes=axes, shape_at=shape_at, limits=limits)


EXPONENTIAL = Model(
    name="exponential",
    summary=Message(
        "model-exponential",
        "Every bug is equally easy to find, so the rate falls from the first day.",
    ),
    parameters=(Parameter("rate"),),
    log_found=lambda t, rate: log_complement(-rate * t),
    log_left=lambda t, rate: -rate * t,
    log_rate=lambda t, rate: np.log(rate) - rate * t,
    axes=(RATE_AXIS,),
    shape_at=rate_at,
    limits=(STEADY,),
    stage_shares=lambda rate: (1.0,),
)
DELAYED_S = _erlang(
    "delayed-s",
    Message("model-delayed-s", "Each bug is first noticed, then pinned down: a slow start."),
    2,
)
ERLANG_3 = _erlang(
    "erlang-3",
    Message("model-erlang-3", "Each bug is noticed, analysed and removed: a slower start."),
    3,
)
DIFFICULTY_2 = _difficulty(
    "difficulty-2", Message("model-difficulty-2", "Easy bugs take one step and hard bugs two."), 2
)
DIFFICULTY_3 = _difficulty(
    "difficulty-3",
    Message("model-difficulty-3", "Easy, medium and hard bugs take 1, 2 and 3 steps."),
    3,
)
