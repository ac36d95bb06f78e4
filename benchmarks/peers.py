"""Other tools, called as their own documentation shows, with their defaults."""

import contextlib
import warnings

import numpy as np
from scipy import stats

PYSRAT_MODELS = {
    "exponential": "ExponentialNHPP",
    "gamma": "GammaNHPP",
    "pareto": "Pareto2NHPP",
    "truncated-normal": "TruncatedNormalNHPP",
    "log-normal": "LogNormalNHPP",
    "inflection-s": "TruncatedLogisticNHPP",
    "log-logistic": "LogLogisticNHPP",
    "gompertz": "TruncatedExtremeValueMaxNHPP",
    "frechet": "LogExtremeValueMaxNHPP",
    "truncated-gumbel-min": "TruncatedExtremeValueMinNHPP",
    "weibull": "LogExtremeValueMinNHPP",
}


def pysrat_fits(history):
    from pysrat import nhpp
    from pysrat.data import NHPPData

    if history.exact:
        times = np.repeat(history.times, history.counts)
        gaps = np.diff(times, prepend=0.0)
        data = NHPPData.from_intervals(intervals=gaps, te=history.end - times[-1])
    else:
        lengths = np.diff(history.times, prepend=0.0)
        data = NHPPData.from_intervals(intervals=lengths, counts=history.counts.copy())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return {name: getattr(nhpp, model)().fit(data) for name, model in PYSRAT_MODELS.items()}


def pysrat_forecast(history):
    """The best AIC of 11 models, with Poisson limits."""
    best = min(pysrat_fits(history).values(), key=lambda fit: np.nan_to_num(fit.aic_, nan=np.inf))

    def more(t):
        return np.maximum(best.mvf(np.atleast_1d(t)) - best.mvf(np.array([history.end])), 0)

    return more, lambda t, q: history.total + stats.poisson.ppf(q, more(t)[0])


def surpyval_fits(history):
    """Those of SurPyval's four software growth models that accept the history."""
    from surpyval import recurrent

    if history.exact:
        times = np.append(np.repeat(history.times, history.counts), history.end)
        data = {"x": times, "c": np.append(np.zeros(history.total, int), 1)}
    else:
        periods = np.column_stack([np.append(0.0, history.times[:-1]), history.times])
        data = {"x": periods, "c": np.full(len(periods), 2), "n": history.counts.copy()}
    fits = []
    for name in ("GoelOkumoto", "YamadaDelayedS", "InflectionS", "MusaOkumoto"):
        with warnings.catch_warnings(), contextlib.suppress(ValueError, ArithmeticError):
            warnings.simplefilter("ignore")
            fits.append(getattr(recurrent, name).fit(**data))
    return fits


def surpyval_forecast(history):
    """The best AIC of 4 models, with parameter uncertainty and Poisson noise."""
    fits = [fit for fit in surpyval_fits(history) if np.isfinite(value_of(fit.aic))]
    if not fits:
        return None
    best = min(fits, key=lambda fit: value_of(fit.aic))
    rng, params = np.random.default_rng(0), np.maximum(best.params, 1e-12)

    def more(t, values=params):
        return best.dist.cif(np.asarray(t), *values) - best.dist.cif(history.end, *values)

    def quantile(t, q):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            relative = np.nan_to_num(best.covariance() / np.outer(params, params))
            draws = params * np.exp(rng.multivariate_normal(0 * params, relative, 1000))
            expected = np.array([more(t, draw) for draw in draws], float)
        expected = np.clip(expected[np.isfinite(expected)], 0, 1e12)
        return history.total + np.quantile(rng.poisson(expected if expected.size else [more(t)]), q)

    return more, quantile


def value_of(attribute):
    return attribute() if callable(attribute) else attribute
