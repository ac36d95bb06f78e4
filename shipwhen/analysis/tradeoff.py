"""The plan that best balances cost and reliability."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

import reliability_core as rc
from reliability_core.caching import cached_property
from reliability_core.history import Array
from reliability_core.policies.tradeoff import Plans
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.rounding import rounded
from shipwhen.analysis.scenario import Scenario

# The placeholder budget, over the cost of the cheapest plan.
_ROOM = 1.5


def planned_change(analysis: Analysis) -> rc.PlannedChange:
    """Until the user says otherwise, faster testing costs more in proportion."""
    given, costs = analysis.assumptions, analysis.costs
    return rc.PlannedChange(
        given.speedup,
        costs.fix_in_test if given.fix_cost_after is None else given.fix_cost_after,
        costs.testing * given.speedup
        if given.testing_cost_after is None
        else given.testing_cost_after,
    )


@dataclass(frozen=True, eq=False)
class TradeoffStudy:
    scenario: Scenario

    @cached_property
    def plans(self) -> Plans:
        scenario, analysis = self.scenario, self.scenario.analysis
        change = planned_change(analysis) if analysis.assumptions.strengthen else None
        return Plans(scenario.curve, analysis.costs, scenario.life, scenario.now, change)

    @cached_property
    def preferences(self) -> rc.Preferences:
        given = self.scenario.analysis.assumptions
        return rc.Preferences(given.reliability_levels, given.spending_levels, given.risk_aversion)

    @cached_property
    def budget(self) -> float:
        given = self.scenario.analysis.assumptions.budget
        return given or rounded(_ROOM * self.scenario.decision.cost, 2) or 1.0

    @property
    def weight(self) -> float:
        return self.scenario.analysis.assumptions.reliability_weight

    @cached_property
    def plan(self) -> rc.Plan:
        """Raises `OverBudget` if none fits."""
        return self.plans.best(self.budget, self.weight, self.preferences)

    def utility(self, cost: Any, reliability: Any, weight: Any) -> Array:
        """NaN where the cost is over the budget."""
        utility = self.preferences._utility(reliability, cost / self.budget, weight)
        return np.where(cost <= self.budget, utility, np.nan)

    def by_weight(self) -> tuple[Array, Array]:
        """Weights, and the best release time for each."""
        weights = np.linspace(0, 1, 21)
        _, times, _, costs, reliabilities = self.plans.frontier(self.budget)
        return weights, times[np.nanargmax(self.utility(costs, reliabilities, weights[:, None]), 1)]
