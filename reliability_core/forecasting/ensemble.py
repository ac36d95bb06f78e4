"""Weigh many curves against the history, the recent past most, and draw futures from them."""

from __future__ import annotations

import numpy as np
from scipy.special import gammaincinv, softmax, xlogy

from reliability_core.fitting.diagnostics import LEAST_EXPECTED
from reliability_core.forecasting.outlook import FUTURE, PAST, Forecast
from reliability_core.forecasting.shapes import families
from reliability_core.history import FaultHistory

_BINS = 20
_HALF_LIFE = 1 / 3
_DRAWS = 1000


def forecast(history: FaultHistory) -> Forecast:
    """The faults still to come. The same history always gives the same numbers."""
    bins = history.grouped(_BINS)
    ends, counts = bins.times / history.end, bins.counts
    with np.errstate(all="ignore"):
        shares = np.vstack([np.diff(f.found(ends), prepend=0.0) for f in families()])
        shares = np.maximum(shares, 1e-300)
        prior = np.concatenate([np.full(len(f.shapes), -np.log(len(f.shapes))) for f in families()])
        expected = history.total * shares[(np.log(shares) @ counts).argmax()]
        misfit = ((counts - expected) ** 2 / np.maximum(expected, LEAST_EXPECTED)).sum()
        dispersion = max(1.0, misfit / max(counts.size - 3, 1))
        weights = 0.5 ** ((1 - ends) / _HALF_LIFE) / dispersion
        seen, exposure = weights @ counts, shares @ weights
        posterior = softmax(prior + np.log(shares) @ (weights * counts) - xlogy(seen, exposure))
        rank = np.arange(_DRAWS) + 0.5
        drawn = np.minimum(np.searchsorted(np.cumsum(posterior), rank / _DRAWS), posterior.size - 1)
        levels = gammaincinv(seen + 0.5, rank * 0.6180339887498949 % 1) / exposure[drawn]
        rates, past, first = [], [], 0
        for family in families():
            rows = drawn[(drawn >= first) & (drawn < first + len(family.shapes))] - first
            first += len(family.shapes)
            rates.append(family.rate(FUTURE, rows))
            past.append(family.found(PAST, rows))
    future = np.vstack(rates) * levels[:, None]
    slowing = float((future[:, 1] < future[:, 0]).mean())
    return Forecast(history, dispersion, slowing, history.total * np.vstack(past).mean(0), future)
