"""The warranty cases, in words."""

from __future__ import annotations

from reliability_core.messages import Message, say, sentences
from shipwhen.analysis.warranty import USUAL, WarrantyStudy
from shipwhen.wording import what_if
from shipwhen.wording.clock import Clock
from shipwhen.wording.table import Table


def case_names() -> tuple[str, ...]:
    return (
        say("1. Fixed length, no patches"),
        say("2. Fixed length, with patches"),
        say("3. Uncertain length, with patches"),
        say("Uncertain length, no patches"),
    )


def headline(study: WarrantyStudy) -> str:
    scenario = study.scenario
    if (usual := study.decisions[USUAL]).reason == "unreachable":
        return say(
            "{missed}, so no warranty gives a release date.",
            missed=what_if.target_missed(scenario, usual),
        )
    length = Clock(scenario.analysis.history).length(study.cases[USUAL].length, 3)
    when = what_if.release_phrase(scenario, usual)
    return say(
        "If you pay for fixes for only {length} after release, the cheapest release is {when}.",
        length=length,
        when=when,
    )


def detail(study: WarrantyStudy) -> str:
    scenario = study.scenario
    if study.decisions[USUAL].reason == "unreachable":
        return sentences(
            say("A warranty changes who pays for bugs, not their rate."), what_if.ease_target()
        )
    unpatched, plain = (
        what_if.release_phrase(scenario, d) for d in (study.decisions[0], scenario.decision)
    )
    return say(
        "That assumes that you patch what customers find, so that the rate keeps falling. If it "
        "stays as it was at release, the best is {unpatched}. Paying for every bug, with no "
        "warranty to limit it, the best is {plain}.",
        unpatched=unpatched,
        plain=plain,
    )


def cases(study: WarrantyStudy) -> Table:
    scenario, analysis = study.scenario, study.scenario.analysis
    rows = [
        (name, say("none meets the target"), "–", "–")
        if decision.reason == "unreachable"
        else (
            name,
            what_if.release(scenario, decision, short=True),
            what_if.amount(analysis, decision.cost_at.parts(decision.time)["fix_in_field"], 2),
            what_if.amount(analysis, decision.cost),
        )
        for name, decision in zip(case_names(), study.decisions, strict=True)
    ]
    return Table(
        say("The cases side by side"),
        (
            Message("warranty-header", "Warranty").worded(),
            say("Best release"),
            say("Warranty fixes"),
            say("Total cost"),
        ),
        rows,
    )
