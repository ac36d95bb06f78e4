"""Is testing done?"""

from __future__ import annotations

import math

from reliability_core.messages import Cure, Message, Plural, say
from reliability_core.readiness.testing import Testing
from shipwhen.analysis import testing as study
from shipwhen.analysis.analysis import Analysis
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import number, rough_percent


def headline(analysis: Analysis) -> str:
    found = study.testing(analysis)
    if found is None:
        return say("The data does not count the tests run.")
    run = f"{found.run:,}"
    if found.planned is None:
        return say("Tests run so far: {run}. The planned total is not known.", run=run)
    planned = f"{found.planned:,}"
    if not found.left:
        return say("Yes: {run} of {planned} planned tests are run.", run=run, planned=planned)
    if found.stalled:
        return say("No: testing has stalled at {run} of {planned} tests.", run=run, planned=planned)
    middle = study.done_range(found)[1]
    if math.isinf(middle):
        return say(
            "No: {run} of {planned} tests are run, with no end in sight.", run=run, planned=planned
        )
    return say(
        "Not yet: {run} of {planned} tests are run. Expect the rest by about {when}.",
        run=run,
        planned=planned,
        when=Clock(analysis.history).when(middle),
    )


def detail(analysis: Analysis) -> str:
    found, clock = study.testing(analysis), Clock(analysis.history)
    if found is None:
        return say(
            "A column headed “Tests run” or “Tests left” would fill this page: on the count sheet, "
            "or in a second file with a row for each date."
        )
    if found.planned is None:
        return say("Give the number of tests planned to get a date.")
    if not found.left:
        return ""
    low, middle, high = study.done_range(found)
    if math.isinf(middle):
        return say("At the recent pace, no date can be given.")
    if math.isinf(high):
        return say("It is unlikely before {when}, and may be far later.", when=clock.when(low))
    return say("The 80% range is {range}, from the recent pace.", range=clock.between(low, high))


def figures(analysis: Analysis) -> list[tuple[str, str, str]]:
    found, shown = study.testing(analysis), []
    if found and found.planned:
        share = rough_percent(min(found.run / found.planned, 1))
        note = say("{share} of the plan is run", share=share)
        shown.append((f"{found.left:,}", say("Tests left"), note))
    if (shares := study.share_found(analysis)) is not None and analysis.verdict.life:
        low, middle, high = (rough_percent(min(share, 0.999)) for share in shares)
        note = say(
            "80% range {low} to {high}, of those expected by {when}",
            low=low,
            high=high,
            when=Clock(analysis.history).when(analysis.verdict.life, short=True),
        )
        shown.append((middle, say("Share of expected bugs found"), note))
    if rates := study.bugs_per_test(analysis):
        note = say("{rate} before that", rate=number(rates.before))
        shown.append((number(rates.lately), say("Bugs per 100 tests, lately"), note))
    return shown


def against_plan(analysis: Analysis, found: Testing) -> str:
    bugs = analysis.history.total
    if found.left is None:
        return say("Tests run: {run}. Bugs found: {bugs}", run=found.run, bugs=bugs)
    left = found.left
    plan = study.planned_left(analysis, found)
    if plan is None or not found.left or not (due := plan.until(found.counted_to).values).size:
        return say("Tests left: {left}. Bugs found: {bugs}", left=left, bugs=bugs)
    return say(
        "Tests left: {left}, against {due} in the plan. Bugs found: {bugs}",
        left=left,
        due=round(due[-1]),
        bugs=bugs,
    )


def per_test(rates: study.Yield) -> str:
    before, lately = number(rates.before), number(rates.lately)
    if rates.fallen:
        return say(
            "Bugs per 100 tests have fallen from {before} to {lately}", before=before, lately=lately
        )
    return say(
        "Bugs per 100 tests have not clearly fallen: {before} earlier, and {lately} lately",
        before=before,
        lately=lately,
    )


def cautions(analysis: Analysis) -> list[Message]:
    """What in the test counts should make a reader doubt the verdict."""
    found, clock, said = study.testing(analysis), Clock(analysis.history), []
    if found is not None:
        said += _about_pace(found, clock)
        if (rates := study.bugs_per_test(analysis)) and rates.flatters and found.left != 0:
            said.append(
                Message(
                    "fewer-tests-not-fewer-bugs",
                    "Bugs per 100 tests have not clearly fallen ({before} earlier, {lately} "
                    "lately), so fewer bugs may only reflect fewer tests.",
                    before=number(rates.before),
                    lately=number(rates.lately),
                )
            )
        if study.plan_stops_short(analysis, found):
            said.append(
                Message(
                    "test-plan-stops",
                    "The test plan has no rows ahead, so its {planned} tests may be only those due "
                    "so far.\nIf there are more, give the total.",
                    planned=found.planned,
                    cure=Cure.by("tests_planned", "N"),
                )
            )
    if later := study.counted_later(analysis):
        said.append(
            Message(
                "tests-later-than-bugs",
                "The test counts run to {later}, but the bug data stops on {now}. Tests after that "
                "are not counted.\nBring a newer export, or set the end if no bug was found since.",
                later=later,
                now=clock.moment(analysis.now),
                cure=Cure.by("end", later),
            )
        )
    return said


def _about_pace(found: Testing, clock: Clock) -> list[Message]:
    said: list[Message] = []
    if found.stalled:
        said.append(
            Plural(
                "testing-stalled",
                "Testing has stalled, with {left} of {planned} tests unrun: {n} test was run after "
                "{since}. Few new bugs are then no sign of good software.",
                "Testing has stalled, with {left} of {planned} tests unrun: {n} tests were run "
                "after {since}. Few new bugs are then no sign of good software.",
                round(found.pace.lately),
                left=found.left,
                planned=found.planned,
                since=clock.moment(found.pace.lately_from),
            )
        )
    elif found.planned is None and found.pace.idle:
        said.append(
            Message(
                "testing-idle",
                "Hardly any tests were run after {since}, so testing has finished or stalled.\n"
                "Give the number of tests planned to tell which.",
                since=clock.moment(found.pace.lately_from),
                cure=Cure.by("tests_planned", "N"),
            )
        )
    if found.stale:
        said.append(
            Message(
                "test-counts-old",
                "The test counts stop at {last}, well before the bug data.\nBring newer counts.",
                last=clock.moment(found.counted_to),
            )
        )
    return said
