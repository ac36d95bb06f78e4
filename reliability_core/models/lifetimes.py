"""Models in which the time to find a fault follows a textbook distribution: Λ = total · F(t)."""

from collections.abc import Callable
from typing import Any

import numpy as np

from reliability_core.history import Array
from reliability_core.messages import Message
from reliability_core.models import tails
from reliability_core.models.family import (
    Axis,
    Model,
    Parameter,
    Spread,
    log_complement,
    steps,
)
from reliability_core.models.infinite_failure import EXPONENTIAL_GROWTH, LOG_POISSON, POWER_LAW
from reliability_core.models.staged import EXPONENTIAL

# How sharp the peak is, relative to the spread of the data, as a log.
_SHARPNESS = Axis(steps(-2.4, 1.6, 11), -9, 5)
# Where the data's middle falls on the standard distribution.
_OFFSET = Axis((-5, -3.5, -2.5, -1.8, -1.2, -0.6, 0, 0.6, 1.2, 1.8, 2.5, 3.5, 5), -60, 60)


def _offset(standard: tails.Standard, u: Any) -> Any:
    # The normal's tail is quadratic: this makes the ridge towards its limits a straight line.
    return np.sinh(u / 2) * 2 if standard is tails.NORMAL else u


def _log_time_model(name: str, summary: Message, standard: tails.Standard) -> Model:
    """shape · ln(t / scale) follows `standard`."""

    def at(formula: Callable[[Array], Array]) -> Callable[..., Array]:
        return lambda t, shape, scale: formula(shape * (np.log(t) - np.log(scale)))

    def log_rate(t: Array, shape: Any, scale: Any) -> Array:
        # The floor lets the limit at time 0 come out as a number.
        log_t = np.log(np.maximum(t, 1e-300))
        return standard.log_density(shape * (log_t - np.log(scale))) + np.log(shape) - log_t

    def shape_at(data: Spread, sharpness: Any, offset: Any) -> tuple[Any, ...]:
        shape = np.exp(sharpness) / data.log_deviation
        return shape, np.exp(data.log_mean - _offset(standard, offset) / shape)

    return Model(
        name=name,
        summary=summary,
        parameters=(Parameter("shape"), Parameter("scale")),
        log_found=at(standard.log_below),
        log_left=at(standard.log_above),
        log_rate=log_rate,
        axes=(_SHARPNESS, _OFFSET),
        shape_at=shape_at,
        limits=(POWER_LAW,),
    )


def _truncated_model(name: str, summary: Message, standard: tails.Standard) -> Model:
    """(t − peak) / width follows `standard`, truncated at time 0."""

    def at(formula: Callable[[Array], Array]) -> Callable[..., Array]:
        return lambda t, peak, width: formula((t - peak) / width)

    def shape_at(data: Spread, sharpness: Any, offset: Any) -> tuple[Any, ...]:
        width = data.deviation * np.exp(-sharpness)
        return data.mean - _offset(standard, offset) * width, width

    return Model(
        name=name,
        summary=summary,
        parameters=(Parameter("peak", "time"), Parameter("width")),
        log_found=at(standard.log_below),
        log_left=at(standard.log_above),
        log_rate=lambda t, peak, width: standard.log_density((t - peak) / width) - np.log(width),
        axes=(_SHARPNESS, _OFFSET),
        shape_at=shape_at,
        limits=(EXPONENTIAL, EXPONENTIAL_GROWTH),
    )


def _gamma_at(data: Spread, sharpness: Any, speed: Any) -> tuple[Any, ...]:
    shape = np.exp(sharpness) * (data.mean / data.deviation) ** 2
    return shape, np.exp(speed) * shape / data.mean


GAMMA = Model(
    name="gamma",
    summary=Message(
        "model-gamma", "Finding a bug takes some number of steps, which the data decides."
    ),
    parameters=(Parameter("shape"), Parameter("rate")),
    log_found=lambda t, shape, rate: tails.log_gamma_below(shape, rate * t),
    log_left=lambda t, shape, rate: tails.log_gamma_above(shape, rate * t),
    log_rate=lambda t, shape, rate: tails.log_gamma_density(shape, rate * t) + np.log(rate),
    axes=(Axis(steps(-2, 1, 6), -12, 6), Axis((-3, -2, -1.2, -0.6, -0.25, 0), -18, 4)),
    shape_at=_gamma_at,
    limits=(POWER_LAW,),
)

#: F = 1 − (1 + t/scale)^(−shape)
PARETO = Model(
    name="pareto",
    summary=Message(
        "model-pareto", "Some bugs are far easier to find than others, so the hard ones linger."
    ),
    parameters=(Parameter("shape"), Parameter("scale")),
    log_found=lambda t, shape, scale: log_complement(-shape * np.log1p(t / scale)),
    log_left=lambda t, shape, scale: -shape * np.log1p(t / scale),
    log_rate=lambda t, shape, scale: np.log(shape / scale) - (shape + 1) * np.log1p(t / scale),
    axes=(Axis(steps(-3, 3, 9), -14, 14), Axis((-14, -11, -8.5, *steps(-6.5, 4, 15)), -60, 18)),
    shape_at=lambda data, shape, scale: (np.exp(shape), np.exp(scale) * data.mean),
    limits=(EXPONENTIAL, LOG_POISSON),
)

WEIBULL = _log_time_model(
    "weibull",
    Message("model-weibull", "Testing gets steadily better, or worse, at finding bugs."),
    tails.GUMBEL_MIN,
)
LOG_NORMAL = _log_time_model(
    "log-normal",
    Message("model-log-normal", "A quick rise to a peak, then a long tail."),
    tails.NORMAL,
)
LOG_LOGISTIC = _log_time_model(
    "log-logistic",
    Message("model-log-logistic", "A rise to a peak, then a longer tail."),
    tails.LOGISTIC,
)
FRECHET = _log_time_model(
    "frechet",
    Message("model-frechet", "A late, sudden start, then a very long tail."),
    tails.GUMBEL_MAX,
)
INFLECTION_S = _truncated_model(
    "inflection-s",
    Message("model-inflection-s", "Some bugs hide behind others, so finding speeds up first."),
    tails.LOGISTIC,
)
GOMPERTZ = _truncated_model(
    "gompertz", Message("model-gompertz", "A quick rise and a slower fall."), tails.GUMBEL_MAX
)
TRUNCATED_GUMBEL_MIN = _truncated_model(
    "truncated-gumbel-min",
    Message("model-truncated-gumbel-min", "A slow rise and a quick fall."),
    tails.GUMBEL_MIN,
)
TRUNCATED_NORMAL = _truncated_model(
    "truncated-normal",
    Message("model-truncated-normal", "A bell-shaped rise and fall."),
    tails.NORMAL,
)
