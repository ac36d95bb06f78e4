"""A slow global search that shares no code with the product: scipy.stats and evolution."""

import numpy as np
from scipy import stats
from scipy.optimize import differential_evolution
from scipy.special import gammaln

LOG_SCALE, LOG_SHAPE, SHARE = (-12, 12), (-4, 4), (0, 1)
PEAK, LOG_WIDTH = (-6, 6), (-7, 5)


class Stages:
    """A mix of Erlang distributions with one, two and three stages."""

    def __init__(self, scale, p, q):
        self.scale, self.shares = scale, (1 - p, p * (1 - q), p * q)

    def _mix(self, function, t):
        parts = (s * function(t, k, scale=self.scale) for k, s in enumerate(self.shares, 1))
        return np.log(sum(parts))

    def logcdf(self, t):
        return self._mix(stats.gamma.cdf, t)

    def logsf(self, t):
        return self._mix(stats.gamma.sf, t)

    def logpdf(self, t):
        return self._mix(stats.gamma.pdf, t)


class Endless:
    def __init__(self, mean, rate):
        self.logcdf = lambda t: np.log(mean(t))
        self.logpdf = lambda t: np.log(rate(t))
        self.logsf = None


class Frozen:
    """scipy's own frozen distributions take a millisecond to make."""

    def __init__(self, family, *shape, **place):
        self.logcdf = lambda t: family.logcdf(t, *shape, **place)
        self.logsf = lambda t: family.logsf(t, *shape, **place)
        self.logpdf = lambda t: family.logpdf(t, *shape, **place)


def shaped(family):
    return (LOG_SCALE, LOG_SHAPE), lambda a, b: Frozen(family, np.exp(b), scale=np.exp(a))


def truncated(family):
    return (PEAK, LOG_WIDTH), lambda a, b: Frozen(family, loc=np.sinh(a), scale=np.exp(b))


def log_poisson(a):
    return Endless(lambda t: np.log1p(t / np.exp(a)), lambda t: 1 / (np.exp(a) + t))


def power_law(b):
    return Endless(lambda t: t ** np.exp(b), lambda t: np.exp(b) * t ** (np.exp(b) - 1))


FAMILIES = {
    "exponential": ((LOG_SCALE,), lambda a: Frozen(stats.expon, scale=np.exp(a))),
    "delayed-s": ((LOG_SCALE,), lambda a: Frozen(stats.gamma, 2, scale=np.exp(a))),
    "erlang-3": ((LOG_SCALE,), lambda a: Frozen(stats.gamma, 3, scale=np.exp(a))),
    "difficulty-2": (((-7, 7), SHARE), lambda a, p: Stages(np.exp(a), p, 0)),
    "difficulty-3": (((-7, 7), SHARE, SHARE), lambda a, p, q: Stages(np.exp(a), p, q)),
    "gamma": shaped(stats.gamma),
    "weibull": shaped(stats.weibull_min),
    "log-normal": shaped(stats.lognorm),
    "log-logistic": shaped(stats.fisk),
    "frechet": shaped(stats.invweibull),
    "pareto": shaped(stats.lomax),
    "inflection-s": truncated(stats.logistic),
    "gompertz": truncated(stats.gumbel_r),
    "truncated-gumbel-min": truncated(stats.gumbel_l),
    "truncated-normal": truncated(stats.norm),
    "log-poisson": (((-25, 12),), log_poisson),
    "power-law": ((LOG_SHAPE,), power_law),
}


def log_masses(family, edges):
    """The log of the mass between edges, or -inf where rounding would decide it."""

    def gap(larger, smaller):
        sound = (larger - smaller > 1e-9 * np.abs(larger)) & (larger > -650)
        return np.where(sound, larger + np.log(-np.expm1(smaller - larger)), -np.inf)

    below = family.logcdf(edges)
    masses = gap(below[:, 1:], below[:, :-1])
    if family.logsf is None:
        return masses
    above = family.logsf(edges)
    return np.where(below[:, :-1] > np.log(0.5), gap(above[:, :-1], above[:, 1:]), masses)


def best_loglik(history, model, seed=0):
    bounds, make = FAMILIES[model]
    times, counts, total = history.times / history.end, history.counts, history.total
    busy = counts > 0

    def misfit(points):
        family = make(*points.reshape(len(bounds), -1, 1))
        seen = log_masses(family, np.array([0.0, 1.0]))
        if history.exact:
            logs = family.logpdf(times) - np.log(history.end)
        else:
            logs = log_masses(family, np.append(0.0, times))
        loglik = (logs[:, busy] - seen + np.log(total)) @ counts[busy] - total
        if not history.exact:
            loglik -= gammaln(counts + 1).sum()
        return np.where(np.isfinite(loglik), -loglik, 1e300)

    with np.errstate(all="ignore"):
        return -differential_evolution(
            misfit,
            bounds,
            strategy="rand1bin",
            popsize=25,
            tol=0,
            atol=1e-4,
            maxiter=250,
            recombination=0.9,
            polish=False,
            vectorized=True,
            updating="deferred",
            rng=seed,
        ).fun
