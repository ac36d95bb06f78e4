"""Fitted models, for a reader who has not met them."""

from __future__ import annotations

import math
from collections.abc import Mapping

from reliability_core import Fit
from reliability_core.fitting import diagnostics
from reliability_core.forecasting.outlook import TESTED_SPANS
from reliability_core.messages import Message
from reliability_core.models.catalogue import BY_NAME
from shipwhen.analysis import models
from shipwhen.analysis.evidence import Evidence
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import fine_chance, number, rough_percent, whole
from shipwhen.wording.table import Table
from shipwhen.wording.verdict import Figure

GLOSSARY = (
    "AIC scores a curve’s fit, with a penalty for each parameter: lower is better. Weight is a "
    "curve’s share of the evidence by that score. MSE is the mean squared gap between the curve "
    "and the bugs found."
)
_MEANINGS = {
    "total": "bugs there are to find",
    "rate": "pace of each step, per {unit}",
    "p": "share of bugs that take a second step",
    "q": "share of those that take a third",
    "shape": "how sharply the curve bends",
    "scale": "the curve’s time scale, in {unit}s",
    "peak": "when bugs come fastest, in {unit}s",
    "width": "how broad the peak is, in {unit}s",
    "initial_intensity": "bugs per {unit} at the start",
    "decay": "fall in the rate with each bug found",
    "exponent": "under 1 slows, over 1 speeds up",
    "change_point": "when testing changed pace, in {unit}s",
    "speedup": "pace after the change, over the pace before",
}


def meaning(parameter: str, clock: Clock) -> str:
    return _MEANINGS.get(parameter, "sets the curve’s size").format(unit=clock.unit)


def none_fitted(evidence: Evidence) -> Message:
    return Message(
        "no-curve-fitted",
        "There is too little data to fit any curve.\n"
        "Even the simplest falls short. {detail} Test further and come back.",
        detail=evidence.fits[0].detail,
    )


def headline(evidence: Evidence) -> str:
    close = models.contenders(evidence)
    if not close:
        return none_fitted(evidence).parts()[0]
    if len(close) == 1:
        return f"The {close[0].model} curve describes these bugs best."
    return f"{len(close)} curves fit about equally well: the data cannot tell them apart."


def detail(evidence: Evidence) -> str:
    close, history = models.contenders(evidence), evidence.history
    if not close:
        return none_fitted(evidence).parts()[1]
    horizon = evidence.forecast.horizon
    more = sorted(map(still_to_come, close))
    low, high, by = whole(more[0]), whole(more[-1]), Clock(history).when(horizon)
    if len(close) == 1:
        expect = f"It expects about {low} more by {by}."
    else:
        amount = f"about {low}" if low == high else f"anything from {low} to {high}"
        expect = f"The narrow winner is {close[0].model}. They expect {amount} more bugs by {by}."
    if not evidence.enough:
        return f"{expect} With so little data, take every curve here as a sketch."
    return (
        f"{expect} The curve that best fits the past often misses the future, and is too sure of "
        "itself. So the verdict weighs many curves together, and does not use the winner."
    )


def still_to_come(fit: Fit) -> float:
    """The bugs that a curve expects by the horizon, beyond those found."""
    history = fit.history
    return max(float(fit.curve.mean(TESTED_SPANS * history.end)) - history.total, 0.0)


def _total(fit: Fit) -> str:
    """A total is shown only where the data bounds it."""
    if not models.has_total(fit):
        return "none" if math.isinf(fit.curve.total) else "no upper limit"
    return number(max(round(fit.curve.total), 0), max(len(str(fit.history.total)), 3))


def _status(fit: Fit) -> str:
    if fit.status == "boundary":
        return f"became {models.became(fit)}" if models.became(fit) else "on an edge"
    return {"converged": "fitted", "unbounded": "no total fits"}[fit.status]


def ranking(evidence: Evidence) -> Table:
    rows = []
    weights = diagnostics.aic_weights(evidence.fits)
    for place, (fit, weight) in enumerate(zip(evidence.fits, weights, strict=True)):
        if fit.status == "too-little-data":
            rows.append([fit.model, "–", "too little data", *["–"] * 5])
            continue
        gap = models.gap(evidence, fit)
        grade = "as good" if gap < models.AS_GOOD else "weaker" if gap < models.POOR else "poor"
        sizes = [_total(fit), whole(still_to_come(fit))]
        scores = [rough_percent(weight), f"{fit.aic:,.1f}", number(fit.mse, 3)]
        rows.append([fit.model, grade if place else "best", _status(fit), *sizes, *scores])
    by = Clock(evidence.history).when(evidence.forecast.horizon, short=True)
    headers = ["Curve", "Fit", "Status", "Total bugs", f"More by {by}", "Weight", "AIC", "MSE"]
    return Table("The curves, best first", headers, rows)


def about(fit: Fit) -> str:
    model = BY_NAME.get(fit.model)
    return f"{model.summary if model else 'This is the process that you described.'} {fit.detail}"


def change(fit: Fit, plain: Fit, dispersion: float) -> str:
    if "speedup" not in fit.params:
        return ""
    when = Clock(fit.history).when(fit.params["change_point"])
    real = (plain.aic - fit.aic) / dispersion > models.AS_GOOD
    return (
        f"After {when}, testing found bugs {number(fit.params['speedup'])} times as fast. "
        f"That fits {'clearly' if real else 'no'} better than no change, allowing for chance "
        f"(AIC {fit.aic:,.1f} against {plain.aic:,.1f})."
    )


def measures(fit: Fit) -> list[Figure]:
    clock, now = Clock(fit.history), fit.history.end
    curve, bounded = fit.curve, models.has_total(fit)
    left = whole(curve.faults_left(now)) if bounded else "Unknown"
    span = quiet_span(clock)

    def length(value: float) -> str:
        return clock.length(value) if value < 100 * now else f"over {clock.length(100 * now)}"

    return [
        (
            left,
            "Bugs left",
            f"of {_total(fit)} in all" if bounded else "no total is supported",
        ),
        (length(curve.mtbf(now)), "Time between bugs now", "instantaneous MTBF"),
        (length(curve.cumulative_mtbf(now)), "Time between bugs so far", "cumulative MTBF"),
        (
            fine_chance(curve.reliability(span, now)),
            "Reliability",
            f"chance of no bug in {clock.length(span)}",
        ),
    ]


def quiet_span(clock: Clock) -> float:
    """A round stretch of time, over which reliability is neither all nor nothing."""
    history = clock.history
    return 10.0 ** math.ceil(math.log10(history.end / max(history.total, 1)))


def parameters(fit: Fit, intervals: Mapping[str, tuple[float, float]] | None = None) -> Table:
    clock, rows = Clock(fit.history), []
    for name, value in fit.params.items():
        row = [name, meaning(name, clock), number(value, 4)]
        if intervals is not None:
            ends = intervals.get(name)
            row.append(" to ".join(number(end, 3) for end in ends) if ends else "–")
        rows.append(row)
    headers = ["Parameter", "Meaning", "Best value"] + ["95% interval"] * (intervals is not None)
    return Table(f"The parameters of {models.became(fit) or fit.model}", headers, rows)


def bursts(residuals: diagnostics.Residuals) -> str:
    if residuals.p_value > 0.05:
        return "Bugs stray from the curve no more than chance would make them"
    return (
        f"Bugs come in bursts: they vary {number(residuals.dispersion)} times as much as the "
        "curve allows, so its bands are too narrow"
    )


def difficulty(evidence: Evidence) -> Table | None:
    """From the three-level model, unless it can give no total."""
    fit = next(fit for fit in evidence.fits if fit.model == "difficulty-3")
    levels = diagnostics.difficulties(fit) if models.has_total(fit) else []
    rows = [[each.name, rough_percent(each.share), whole(each.left)] for each in levels]
    headers = ["Bugs", "Share of all", "Still to find"]
    return Table("Easy, medium and hard bugs, by difficulty-3", headers, rows) if rows else None
