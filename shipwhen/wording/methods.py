"""Why the methods' dates differ."""

from __future__ import annotations

from collections.abc import Sequence

from shipwhen.analysis import backlog, warranty
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.methods import ADVICE, Method
from shipwhen.analysis.scenario import FORECAST
from shipwhen.wording import models, tradeoff, what_if
from shipwhen.wording.clock import Clock
from shipwhen.wording.table import Table

NAMES = {
    ADVICE: "The advice",
    "best-curve": "Best single curve",
    "control-chart": "Control chart",
    "fix-times": "With fixing times",
    "warranty": "With a warranty",
    "trade-off": "Trade-off",
}


def date(analysis: Analysis, method: Method) -> str:
    if method.time is None:
        return "no date"
    if method.name == ADVICE and analysis.verdict.open_ended:
        return "wide open"
    return (
        "now"
        if method.time == analysis.now
        else Clock(analysis.history).when(method.time, short=True)
    )


def why(analysis: Analysis, method: Method) -> str:
    if method.problem is not None:
        return what_if.problem(analysis, method.problem).worded()
    given, clock = analysis.assumptions, Clock(analysis.history)
    if method.name == ADVICE:
        return "Weighs many curves. It is the only one whose ranges have been tested, so use it."
    if method.name == "best-curve":
        best = models.name(analysis.evidence.fits[0].model)
        return (
            f"Trusts the {best} curve alone, as most tools do, and ignores the risk that it is "
            "wrong."
        )
    if method.name == "control-chart":
        return "Fits one line to the whole history, on which bugs thin out but never end."
    if method.name == "fix-times":
        dependence = backlog.fix_times(analysis).dependence
        late = "the same as" if not dependence else "more than" if dependence > 0 else "less than"
        text = f"Late bugs cost {late} early ones, going by their time to fix."
    elif method.name == "warranty":
        length = clock.length(warranty.terms(analysis)[0], 3)
        mark = " (a placeholder)" * (given.warranty_length is None)
        text = f"Pays only for the bugs that customers find in the first {length}{mark}."
    else:
        priority = tradeoff.weight(given.reliability_weight).lower()
        text = f"Values quality for its own sake, beside savings ({priority})."
        text += " Testing may be strengthened." * given.strengthen
    return text if given.curve == FORECAST else f"{text} It uses {what_if.curve_name(given.curve)}."


def table(analysis: Analysis, methods: Sequence[Method]) -> Table:
    rows = [(NAMES[each.name], date(analysis, each), why(analysis, each)) for each in methods]
    return Table("What each method assumes", ("Method", "Release", "What it assumes"), rows)
