"""The names that the literature gives the models. Files and programs keep to their ids."""

from reliability_core.messages import Message

_NAMES = {
    "exponential": Message("model-name", "Goel–Okumoto"),
    "delayed-s": Message("model-name", "delayed S-shaped"),
    "erlang-3": Message("model-name", "three-stage Erlang"),
    "difficulty-2": Message("model-name", "two-level difficulty"),
    "difficulty-3": Message("model-name", "three-level difficulty"),
    "gamma": Message("model-name", "gamma"),
    "weibull": Message("model-name", "Weibull"),
    "log-normal": Message("model-name", "log-normal"),
    "log-logistic": Message("model-name", "log-logistic"),
    "frechet": Message("model-name", "Fréchet"),
    "pareto": Message("model-name", "Pareto"),
    "inflection-s": Message("model-name", "inflection S-shaped"),
    "gompertz": Message("model-name", "Gompertz"),
    "truncated-gumbel-min": Message("model-name", "truncated Gumbel minimum"),
    "truncated-normal": Message("model-name", "truncated normal"),
    "log-poisson": Message("model-name", "Musa–Okumoto"),
    "power-law": Message("model-name", "power-law"),
    "steady-rate": Message("model-name", "steady-rate"),
    "rising-rate": Message("model-name", "rising-rate"),
    "exponential-growth": Message("model-name", "exponential growth"),
    "own-process": Message("model-name", "custom process"),
}


def usual_name(model: str) -> Message:
    """To stand inside a message. An id from a file that we do not know is shown as it is."""
    return _NAMES.get(model) or Message.of(model)
