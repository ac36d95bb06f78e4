"""Infinite-failure models, which have no finite total, and the limits that others tend to."""

import numpy as np
from scipy.special import xlogy

from reliability_core.messages import Message
from reliability_core.models.family import Axis, Model, Parameter, log_complement, steps

NO_SLOWING = Message("model-no-slowing", "Bugs keep arriving, with no slowing.")


def fixed_power(exponent: int) -> Model:
    """Λ = (t / scale)^exponent. With exponent 1, faults arrive at a steady rate."""
    return Model(
        name="steady-rate" if exponent == 1 else "rising-rate",
        summary=NO_SLOWING,
        parameters=(),
        log_found=lambda t: exponent * np.log(t),
        log_rate=lambda t: np.log(exponent) + xlogy(exponent - 1, t),
        log_left=None,
        axes=(),
        shape_at=lambda data: (),
        names=("scale",),
        to_named=lambda log_level: (np.exp(-log_level / exponent),),
        from_named=lambda scale: (-exponent * np.log(scale),),
    )


STEADY = fixed_power(1)

#: Λ = (t / scale)^exponent, which is a·t^β with a = scale^−β.
POWER_LAW = Model(
    name="power-law",
    summary=Message(
        "model-power-law", "The rate keeps changing at a steady pace, and bugs never run out."
    ),
    parameters=(Parameter("exponent"),),
    log_found=lambda t, exponent: exponent * np.log(t),
    log_rate=lambda t, exponent: np.log(exponent) + xlogy(exponent - 1, t),
    log_left=None,
    axes=(Axis(steps(-2, 2, 9), -12, 12),),
    shape_at=lambda data, u: (np.exp(u) / max(np.log(data.end) - data.log_mean, 1e-9),),
    names=("scale", "exponent"),
    to_named=lambda log_level, exponent: (np.exp(-log_level / exponent), exponent),
    from_named=lambda scale, exponent: (-exponent * np.log(scale), exponent),
)

#: Λ = ln(λ₀θt + 1) / θ. The shape's one parameter is λ₀θ.
LOG_POISSON = Model(
    name="log-poisson",
    summary=Message(
        "model-log-poisson", "The early fixes help most; bugs thin out but never run out."
    ),
    parameters=(Parameter("slowing"),),
    log_found=lambda t, slowing: np.log(np.log1p(slowing * t)),
    log_rate=lambda t, slowing: np.log(slowing) - np.log1p(slowing * t),
    log_left=None,
    axes=(Axis((*steps(-3, 6, 13), *steps(7.5, 21, 10)), -16, 60),),
    shape_at=lambda data, u: (np.exp(u) / data.mean,),
    limits=(STEADY,),
    names=("initial_intensity", "decay"),
    to_named=lambda log_level, slowing: (slowing * np.exp(log_level), np.exp(-log_level)),
    from_named=lambda initial, decay: (-np.log(decay), initial * decay),
)

#: Λ = e^(growth·(t − onset)) − e^(−growth·onset): the foot of an S-curve whose peak never comes.
EXPONENTIAL_GROWTH = Model(
    name="exponential-growth",
    summary=Message("model-exponential-growth", "Bugs arrive faster and faster."),
    parameters=(Parameter("growth"),),
    log_found=lambda t, growth: growth * t + log_complement(-growth * t),
    log_rate=lambda t, growth: np.log(growth) + growth * t,
    log_left=None,
    axes=(Axis(steps(-4, 1, 8), -16, 8),),
    shape_at=lambda data, u: (np.exp(u) / max(data.end - data.mean, 1e-9 * data.end),),
    limits=(STEADY,),
    names=("onset", "growth"),
    to_named=lambda log_level, growth: (-log_level / growth, growth),
    from_named=lambda onset, growth: (-onset * growth, growth),
)
