"""The plain recipe, and the forecast with each of its departures from that recipe undone."""

from functools import partial

import numpy as np

import reliability_core as rc
from reliability_core.fitting.diagnostics import LEAST_EXPECTED
from reliability_core.forecasting.ensemble import BINS, Recipe, forecast_by
from reliability_core.forecasting.shapes import shapes

PLAIN = Recipe(waves=0.0, restraint=0.0)


def with_fixed_bins(recipe, history):
    """The dispersion is Pearson's χ² of the best shape, over the bins."""
    table, bins = shapes(), history.grouped(BINS)
    found = table.found(bins.times / history.end)[~table.is_wave | (recipe.waves > 0)]
    shares = np.maximum(np.diff(found, prepend=0.0), 1e-300)
    expected = history.total * shares[(np.log(shares) @ bins.counts).argmax()]
    misfit = ((bins.counts - expected) ** 2 / np.maximum(expected, LEAST_EXPECTED)).sum()
    return forecast_by(recipe, history, max(1.0, misfit / max(expected.size - 3, 1)))


RECIPES = {
    "shipwhen": rc.forecast,
    "plain": partial(with_fixed_bins, PLAIN),
    "no waves": partial(forecast_by, Recipe(waves=0.0)),
    "no restraint": partial(forecast_by, Recipe(restraint=0.0)),
    "half-life of a half": partial(forecast_by, Recipe(half_life=0.5)),
    "no sliding window": partial(with_fixed_bins, Recipe()),
}
