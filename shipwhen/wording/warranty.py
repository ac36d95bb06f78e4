"""The warranty cases, in words."""

from __future__ import annotations

from shipwhen.analysis.warranty import USUAL, WarrantyStudy
from shipwhen.wording import what_if
from shipwhen.wording.clock import Clock
from shipwhen.wording.table import Table

CASES = (
    "1. Fixed length, no patches",
    "2. Fixed length, with patches",
    "3. Uncertain length, with patches",
    "Uncertain length, no patches",
)


def headline(study: WarrantyStudy) -> str:
    scenario = study.scenario
    if (usual := study.decisions[USUAL]).reason == "unreachable":
        return f"{what_if.target_missed(scenario, usual)}, so no warranty gives a release date."
    length = Clock(scenario.analysis.history).length(study.cases[USUAL].length, 3)
    when = what_if.release_phrase(scenario, usual)
    return f"If you pay for fixes for only {length} after release, the cheapest release is {when}."


def detail(study: WarrantyStudy) -> str:
    scenario = study.scenario
    if study.decisions[USUAL].reason == "unreachable":
        return f"A warranty changes who pays for bugs, not their rate. {what_if.EASE_TARGET}"
    unpatched, plain = (
        what_if.release_phrase(scenario, d) for d in (study.decisions[0], scenario.decision)
    )
    return (
        "That assumes that you patch what customers find, so that the rate keeps falling. If it "
        f"stays as it was at release, the best is {unpatched}. Paying for every bug, with no "
        f"warranty to limit it, the best is {plain}."
    )


def cases(study: WarrantyStudy) -> Table:
    scenario, analysis = study.scenario, study.scenario.analysis
    rows = [
        (name, "none meets the target", "–", "–")
        if decision.reason == "unreachable"
        else (
            name,
            what_if.release(scenario, decision, short=True),
            what_if.amount(analysis, decision.cost_at.parts(decision.time)["fix_in_field"], 2),
            what_if.amount(analysis, decision.cost),
        )
        for name, decision in zip(CASES, study.decisions, strict=True)
    ]
    return Table(
        "The cases side by side", ("Warranty", "Best release", "Warranty fixes", "Total cost"), rows
    )
