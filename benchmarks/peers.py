"""Other tools, called as their own documentation shows, with their defaults."""

import warnings

import numpy as np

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
