"""Charts of what each release date costs."""

from __future__ import annotations

import numpy as np

from shipwhen.analysis.analysis import Analysis
from shipwhen.charts.marks import Chart, Line, Mark, Rule
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import money

_PARTS = {
    "testing": "Testing",
    "fix_in_test": "Fixes in testing",
    "fix_in_field": "Bugs that reach customers",
}


def cost_curve(analysis: Analysis) -> Chart:
    decision, clock = analysis.verdict.decision, Clock(analysis.history)
    assert decision is not None
    currency = analysis.assumptions.currency
    times = np.linspace(analysis.history.end, decision.cost_at.life, 120)
    parts, places = decision.cost_at.parts(times), clock.axis(times)
    marks: list[Mark] = [
        Line(places, parts[name], label, f"series-{i + 1}", thin=True)
        for i, (name, label) in enumerate(_PARTS.items())
    ]
    marks += [
        Line(places, sum(parts.values()), "Total", "found"),
        Rule(clock.axis(decision.time), "Cheapest", "advice"),
    ]
    title = f"The cost is lowest, {money(decision.cost, currency)}, at {clock.when(decision.time)}"
    return Chart(title, "Release", f"Cost ({currency})", marks)
