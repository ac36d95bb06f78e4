"""The names that the literature gives the models. Files and programs keep to their ids."""

from reliability_core.messages import Message

_NAMES = {
    "exponential": Message("model-name-exponential", "Goel–Okumoto"),
    "delayed-s": Message("model-name-delayed-s", "delayed S-shaped"),
    "erlang-3": Message("model-name-erlang-3", "three-stage Erlang"),
    "difficulty-2": Message("model-name-difficulty-2", "two-level difficulty"),
    "difficulty-3": Message("model-name-difficulty-3", "three-level difficulty"),
    "gamma": Message("model-name-gamma", "gamma"),
    "weibull": Message("model-name-weibull", "Weibull"),
    "log-normal": Message("model-name-log-normal", "log-normal"),
    "log-logistic": Message("model-name-log-logistic", "log-logistic"),
    "frechet": Message("model-name-frechet", "Fréchet"),
    "pareto": Message("model-name-pareto", "Pareto"),
    "inflection-s": Message("model-name-inflection-s", "inflection S-shaped"),
    "gompertz": Message("model-name-gompertz", "Gompertz"),
    "truncated-gumbel-min": Message("model-name-truncated-gumbel-min", "truncated Gumbel minimum"),
    "truncated-normal": Message("model-name-truncated-normal", "truncated normal"),
    "log-poisson": Message("model-name-log-poisson", "Musa–Okumoto"),
    "power-law": Message("model-name-power-law", "power-law"),
    "steady-rate": Message("model-name-steady-rate", "steady-rate"),
    "rising-rate": Message("model-name-rising-rate", "rising-rate"),
    "exponential-growth": Message("model-name-exponential-growth", "exponential growth"),
    "own-process": Message("model-name-own-process", "custom process"),
}


def usual_name(model: str) -> Message:
    """To stand inside a message. An id from a file that we do not know is shown as it is."""
    return _NAMES.get(model) or Message.of(model)
