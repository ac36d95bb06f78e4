"""The balance of cost and reliability, in words."""

from __future__ import annotations

import math

from shipwhen.analysis.tradeoff import TradeoffStudy
from shipwhen.project.assumptions import Assumptions
from shipwhen.wording import what_if
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import number, percent


def question(given: Assumptions) -> str:
    """The weight, asked as a choice between two gains."""
    (few, many), (much, little) = given.reliability_levels, given.spending_levels
    return (
        f"Which would you rather have? Quality: finding {many:.0%} of the bugs, not {few:.0%}. "
        f"Or savings: spending {little:.0%} of the budget, not {much:.0%}."
    )


def weight(value: float) -> str:
    if value in (0, 0.5, 1):
        return {0: "Only savings", 0.5: "Both the same", 1: "Only quality"}[value]
    return (
        f"{'Quality' if value > 0.5 else 'Savings'}, "
        f"{number(max(value, 1 - value) / min(value, 1 - value))} to 1"
    )


def headline(study: TradeoffStudy) -> str:
    plan, scenario = study.plan, study.scenario
    clock = Clock(scenario.analysis.history)
    if plan.time >= scenario.life:
        return (
            f"By your priorities, testing is still worth it {clock.on(plan.time)}, the last time "
            "considered."
        )
    release = "release now" if plan.time == scenario.now else f"release {clock.on(plan.time)}"
    if plan.change_point is None or plan.change_point >= plan.time:
        return f"By your priorities, {release}."
    change = "now" if plan.change_point == scenario.now else clock.on(plan.change_point)
    return f"By your priorities, strengthen testing {change} and {release}."


def detail(study: TradeoffStudy) -> str:
    plan, analysis = study.plan, study.scenario.analysis
    budget = what_if.amount(analysis, study.budget)
    placeholder = " (a placeholder)" * (analysis.assumptions.budget is None)
    life, endless = study.scenario.life, math.isinf(study.scenario.curve.total)
    expected = f" expected by {Clock(analysis.history).when(life)}" if endless else ""
    parts = [
        f"That finds {percent(plan.reliability)} of the bugs{expected}, and costs "
        f"{what_if.amount(analysis, plan.cost)} of a budget of {budget}{placeholder}."
    ]
    extra = plan.cost - study.plans.frontier(study.budget)[3].min()
    if extra > 1e-4 * plan.cost:
        parts.append(
            f"You pay {what_if.amount(analysis, extra, 2)} over the cheapest plan for the "
            "extra quality."
        )
    if plan.change_point is not None and plan.change_point >= plan.time:
        parts.append("At its cost, stronger testing would save nothing.")
    if analysis.assumptions.target_rate is not None:
        parts.append("This method takes no account of the target rate.")
    return " ".join(parts)
