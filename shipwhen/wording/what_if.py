"""What the what-if pages have in common."""

from __future__ import annotations

import math

import reliability_core as rc
from reliability_core.messages import Message
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.methods import dated
from shipwhen.analysis.papers import Paper
from shipwhen.analysis.rounding import rounded
from shipwhen.analysis.scenario import FORECAST, TYPED, Scenario
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import money
from shipwhen.wording.table import Table

EASE_TARGET = "Ease the target, or set a later end of support."


def curve_name(curve: str) -> str:
    return {FORECAST: "the forecast", TYPED: "a curve typed in"}.get(curve, f"the {curve} curve")


def basis(analysis: Analysis) -> str:
    """What a what-if answer rests on."""
    curve = analysis.assumptions.curve
    parts = [
        f"This uses {curve_name(curve)}"
        + " and placeholder costs" * bool(analysis.placeholders)
        + "."
    ]
    if curve != FORECAST and analysis.project.history is not None:
        parts.append("The verdict uses the forecast, so its date may differ.")
    elif analysis.cost_verdict.kind == "no-date":
        parts.append("The verdict finds that the data supports no date yet, so promise none.")
    return " ".join(parts)


def release(scenario: Scenario, decision: rc.Decision, short: bool = False) -> str:
    """“now”, a date, or “after” the last date considered."""
    clock = Clock(scenario.analysis.history)
    if dated(decision) is None:
        return f"after {clock.when(decision.time, short)}"
    return "now" if decision.reason == "now" else clock.when(decision.time, short)


def release_phrase(scenario: Scenario, decision: rc.Decision) -> str:
    """The same, to follow a verb: “on 14 March 2027”."""
    if decision.reason in ("cost", "target"):
        return Clock(scenario.analysis.history).on(decision.time)
    return release(scenario, decision)


def target_missed(scenario: Scenario, decision: rc.Decision) -> str:
    """Why an "unreachable" decision has no date."""
    clock = Clock(scenario.analysis.history)
    by = f" by {clock.when(decision.time)}" if math.isfinite(decision.time) else ""
    return f"The target rate is not met{by}"


def amount(analysis: Analysis, value: float, digits: int = 3) -> str:
    return money(value, analysis.assumptions.currency, digits)


def cost_label(analysis: Analysis, what: str = "Cost") -> str:
    currency = analysis.assumptions.currency
    return f"{what} ({currency})" if currency else what


def problem(analysis: Analysis, error: rc.InputError) -> Message:
    if not isinstance(error, rc.OverBudget):
        return error.message
    # Rounded up, so that the budget named really is enough.
    enough = next(
        v for k in range(99) if (v := rounded(error.needed * 1.002**k, 3)) >= error.needed
    )
    return Message(
        "budget-too-small",
        "No plan fits the budget.\nThe least that would do is {amount}.",
        amount=amount(analysis, enough),
    )


def references(paper: Paper) -> Table:
    rows = [
        (name, reference, f"{value:.{len(reference.partition('.')[2])}f}")
        for name, reference, value in paper.rows
    ]
    return Table(
        "The example as loaded, against its reference values", ("", "Reference", "shipwhen"), rows
    )
