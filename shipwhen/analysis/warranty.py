"""The release date under each kind of warranty."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

import reliability_core as rc
from reliability_core.caching import cached_property
from reliability_core.history import Array
from reliability_core.policies import scan
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.rounding import rounded
from shipwhen.analysis.scenario import Scenario

_SWEEP = np.array([0.03, 0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.3, 1.65, 2, 2.5])
#: The case that stands for a warranty among the other methods: fixed length, and growth goes on.
USUAL = 1


def usual_length(analysis: Analysis) -> float:
    """About as long as the testing so far, but no more than a year."""
    length = rounded(analysis.now, 1) or 30.0
    return min(length, 365.0) if analysis.history.unit == "day" else length


def terms(analysis: Analysis) -> tuple[float, float]:
    """The length, and the spread of a random one."""
    given = analysis.assumptions
    length = usual_length(analysis) if given.warranty_length is None else given.warranty_length
    return length, float(
        f"{length / 2:.2g}"
    ) if given.warranty_spread is None else given.warranty_spread


@dataclass(frozen=True, eq=False)
class WarrantyStudy:
    scenario: Scenario

    @cached_property
    def cases(self) -> list[rc.Warranty]:
        """The paper's three cases, then its first with a random length."""
        length, spread = terms(self.scenario.analysis)
        return [
            rc.Warranty(length, 0, growth=False),
            rc.Warranty(length, 0),
            rc.Warranty(length, spread),
            rc.Warranty(length, spread, growth=False),
        ]

    @cached_property
    def decisions(self) -> list[rc.Decision]:
        return [self.scenario.release(warranty=case) for case in self.cases]

    @cached_property
    def sweep(self) -> tuple[Array, Array, Array]:
        """Lengths, and a row of best times and a row of costs for each of the three cases."""
        scenario, first = self.scenario, self.decisions[0]
        lengths = _SWEEP * (self.cases[0].length or usual_length(scenario.analysis))
        end = max(scenario.chart_end(*(each.time for each in self.decisions)), first.earliest)
        times = np.linspace(first.earliest, end, 60)
        best = [
            [
                scan.lowest(replace(first.cost_at, warranty=replace(case, length=length)), times, 1)
                for length in lengths
            ]
            for case in self.cases[:3]
        ]
        best_times, costs = np.moveaxis(np.array(best), -1, 0)
        return lengths, best_times, costs
