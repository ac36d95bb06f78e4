"""What each date costs, in words."""

from __future__ import annotations

import math

from reliability_core.messages import say
from shipwhen.analysis.scenario import Scenario
from shipwhen.wording import what_if
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import capital
from shipwhen.wording.verdict import Figure


def headline(scenario: Scenario) -> str:
    return f"{_finding(scenario)}."


def _finding(scenario: Scenario) -> str:
    decision, analysis = scenario.decision, scenario.analysis
    clock = Clock(analysis.history)
    if decision.reason == "unreachable":
        return what_if.target_missed(scenario, decision)
    if decision.reason == "life":
        return f"The cost is still falling {clock.on(decision.time)}, the last time considered"
    which = (
        "cheapest release that meets the target"
        if decision.reason == "target"
        else "cheapest release"
    )
    cost = what_if.amount(analysis, decision.cost)
    return f"The {which} is {what_if.release_phrase(scenario, decision)}, at {cost} in all"


def balance(scenario: Scenario) -> str:
    """What the cost curve shows."""
    decision, clock = scenario.decision, Clock(scenario.analysis.history)
    if decision.reason == "now":
        return "Every later date costs more than shipping now"
    if decision.reason == "cost":
        return f"Testing saves more than it costs until {clock.when(decision.time)}"
    return _finding(scenario)


def _window(scenario: Scenario) -> str:
    clock = Clock(scenario.analysis.history)
    early, late = scenario.decision.window()
    if clock.when(early) == clock.when(late):
        return say("Any other date adds over 2% to the costs still to come.")
    return say(
        "Any release from {dates} adds at most 2% to the costs still to come.",
        dates=clock.between(early, late),
    )


def detail(scenario: Scenario) -> str:
    decision, analysis = scenario.decision, scenario.analysis
    clock = Clock(analysis.history)
    if decision.reason == "unreachable":
        return what_if.EASE_TARGET
    parts = [_window(scenario)]
    if decision.reason == "target":
        free = scenario.release(max_intensity=None)
        parts.append(
            f"With no target it would be {what_if.release_phrase(scenario, free)}, and "
            f"{what_if.amount(analysis, decision.cost - free.cost, 2)} cheaper."
        )
    if scenario.now:
        parts.append(say("The totals shown include what has been spent so far."))
    if math.isfinite(scenario.life):
        parts.append(f"Bugs that reach customers are counted until {clock.when(scenario.life)}.")
    return " ".join(parts)


def figures(scenario: Scenario) -> list[Figure]:
    decision, analysis = scenario.decision, scenario.analysis
    clock = Clock(analysis.history)
    if math.isinf(decision.cost):
        return []

    def cost_of(label: str, time: float) -> Figure:
        cost = float(decision.cost_at(max(time, scenario.now)))
        gap = what_if.amount(analysis, abs(cost - decision.cost), 2)
        note = f"{gap} more" if cost >= decision.cost else f"{gap} less, but misses the target"
        if analysis.evidence.enough and time > analysis.evidence.forecast.horizon:
            note += "; extrapolation"
        return what_if.amount(analysis, cost), label, note

    found = [
        (capital(what_if.release(scenario, decision, short=True)), "Best release", ""),
        (what_if.amount(analysis, decision.cost), "Its cost", ""),
    ]
    if decision.reason != "now":
        found.append(cost_of("Shipping now", scenario.now))
    if analysis.planned is not None:
        found.append(
            cost_of(f"As planned, {clock.when(analysis.planned, short=True)}", analysis.planned)
        )
    return found
