"""The assumptions, named the same way on every page and in the report."""

from __future__ import annotations

from shipwhen.analysis.analysis import Analysis
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import money


def cost_labels(clock: Clock) -> dict[str, str]:
    return {
        "testing_cost": f"One {clock.unit} of testing",
        "fix_cost": "Fixing a bug in testing",
        "field_cost": "A bug that reaches customers",
        "delay_cost": "Being late",
        "target_rate": "Target rate",
    }


def listing(analysis: Analysis) -> list[tuple[str, str]]:
    """Each assumption behind the verdict, with its value."""
    given, costs, clock = analysis.assumptions, analysis.costs, Clock(analysis.history)
    amounts = (costs.testing, costs.fix_in_test, costs.fix_in_field)
    rows = [
        (label, money(amount, given.currency) + " (placeholder)" * (name in analysis.placeholders))
        for (name, label), amount in zip(cost_labels(clock).items(), amounts, strict=False)
    ]
    if costs.delay:
        amount = money(2 * costs.delay * analysis.history.end, given.currency)
        rows.append((f"One {clock.unit} of delay", f"{amount} now, and growing"))
    if costs.fixed:
        rows.append(("Fixed cost", money(costs.fixed, given.currency)))
    if given.target_rate is not None:
        rows.append(("Target rate", clock.rate(given.target_rate)))
    if analysis.planned is not None:
        rows.append(("Planned release", clock.when(analysis.planned)))
    if (life := analysis.verdict.life) is not None:
        rows.append(("Bugs are counted until", clock.when(life)))
    rows.append(("Scope and testing", "stay as they are"))
    return rows
