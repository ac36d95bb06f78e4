"""The release criteria, as the meeting's checklist."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from reliability_core.messages import Cure, Message, Plural, say, say_n
from reliability_core.readiness.criteria import Criterion
from reliability_core.readiness.names import NAMES, PAID_OFF, Name
from reliability_core.tags import EMPTY, fold
from shipwhen.analysis import grades, hot_spots, open_bugs, releases, testing
from shipwhen.analysis.analysis import Analysis
from shipwhen.wording import releases as release_words
from shipwhen.wording.backlog import bug_id
from shipwhen.wording.clock import Clock
from shipwhen.wording.table import Table

State = Literal["met", "unmet", "unknown", "off", "info"]
MARKS: dict[State, str] = {"met": "✓", "unmet": "✗", "unknown": "?", "off": "–", "info": "•"}


@dataclass(frozen=True)
class Row:
    state: State
    name: str
    now: str
    asked: str
    #: When it will be met, or what would settle it.
    when: str


def title(name: str) -> str:
    return {
        "serious-open": say("Serious bugs open"),
        "all-open": say("All bugs open"),
        "tests-run": say("Tests run"),
        PAID_OFF: say("New bugs have slowed"),
        "nothing-rising": say("No part is rising"),
        "after-release": say("Bugs in the 90 days after release"),
    }[name]


def headers() -> tuple[str, ...]:
    return say("Criterion"), Message("criterion-now", "Now").worded(), say("Asked"), say("Met by")


def checklist(analysis: Analysis) -> list[Row]:
    if analysis.project.history is None:
        return []
    off = [Row("off", title(name), "", "", say("switched off")) for name in skipped(analysis)]
    return [*(_row(analysis, each) for each in analysis.criteria), *_afterwards(analysis), *off]


def _afterwards(analysis: Analysis) -> list[Row]:
    """With no limit it decides nothing, but the meeting wants to know."""
    found, limit = releases.outlook(analysis), analysis.assumptions.max_after_release
    if found is None or limit is not None or not releases.is_shown(analysis):
        return []
    amount, record = release_words.amount(found), release_words.record(found)
    return [Row("info", title("after-release"), amount, say("no limit"), record)]


def table(analysis: Analysis) -> Table:
    rows = [(f"{MARKS[r.state]} {r.name}", r.now, r.asked, r.when) for r in checklist(analysis)]
    return Table(say("Release criteria"), headers(), rows)


def skipped(analysis: Analysis) -> list[Name]:
    return [name for name in NAMES if name in analysis.assumptions.skipped]


def _row(analysis: Analysis, criterion: Criterion) -> Row:
    name, asked = title(criterion.name), _asked(analysis, criterion)
    if not criterion.known:
        state: State = "unmet" if criterion.required else "unknown"
        return Row(state, name, say("unknown"), asked, missing(analysis, criterion.name))
    if criterion.met:
        return Row("met", name, _now(analysis, criterion), asked, say("met"))
    when = say("no date")
    if criterion.time is not None:
        when = say("about {when}", when=Clock(analysis.history).when(criterion.time))
    elif criterion.name == PAID_OFF and analysis.cost_verdict.open_ended:
        when = say("wide open")
    return Row("unmet", name, _now(analysis, criterion), asked, when)


def _now(analysis: Analysis, criterion: Criterion) -> str:
    assert criterion.value is not None
    if criterion.name == PAID_OFF:
        return Clock(analysis.history).rate(criterion.value)
    if criterion.name == "nothing-rising":
        return say("{parts:3}", parts=rising(analysis)) if criterion.value else say("none is")
    if criterion.name == "after-release" and (found := releases.outlook(analysis)):
        return release_words.amount(found)
    if criterion.name == "tests-run" and (tests := testing.testing(analysis)):
        return say("{run} of {planned}", run=tests.run, planned=tests.planned)
    if criterion.name == "serious-open" and (known := len(known_issues(analysis))):
        return say("{open}, and {known} accepted", open=int(criterion.value), known=known)
    return say("{count}", count=int(criterion.value))


def _asked(analysis: Analysis, criterion: Criterion) -> str:
    if criterion.name == PAID_OFF:
        rate = stopping_rate(analysis)
        if not analysis.evidence.enough or math.isinf(rate):
            return say("any rate") if analysis.evidence.enough else ""
        shown = Clock(analysis.history).rate(rate)
        if analysis.rests_on_placeholders:
            return say("under {rate} (placeholder)", rate=shown)
        return say("under {rate}", rate=shown)
    if criterion.name == "tests-run":
        return (
            Message("asked-all", "all").worded()
            if criterion.limit == 100
            else say("{percent:g}%", percent=criterion.limit)
        )
    return (
        say("at most {limit}", limit=int(criterion.limit))
        if criterion.limit
        else Message("asked-none", "none").worded()
    )


def stopping_rate(analysis: Analysis) -> float:
    """The rule that the costs and any target amount to."""
    target = analysis.assumptions.target_rate
    return min(analysis.costs.break_even_rate(analysis.now), target or math.inf)


def missing(analysis: Analysis, name: str) -> str:
    """What would settle a criterion that the data cannot judge."""
    bugs = analysis.bugs
    if name == PAID_OFF:
        return say("needs 10 bugs in 5 periods")
    if name == "tests-run":
        if testing.testing(analysis) is None:
            return say("needs test counts")
        return say("needs the number of tests planned")
    if name == "after-release":
        return say("needs a list of one release’s bugs")
    if name == "nothing-rising":
        return say("needs a column of components or severities")
    if name == "all-open" or (bugs is not None and not bugs.tells_open):
        return say("needs a column of statuses or fix dates")
    if grades.grades(analysis):
        return say("say which severities are serious")
    return say("needs a column of severities") if bugs is not None else say("needs a list of bugs")


def rising(analysis: Analysis) -> list[str]:
    parts = [part for part in hot_spots.parts(analysis) or () if part.holds_back]
    return [say("serious bugs") if part.kind == "serious" else part.name for part in parts]


def known_issues(analysis: Analysis) -> list[open_bugs.OpenBug]:
    return [bug for bug in open_bugs.serious_bugs(analysis) if bug.accepted]


def obstacle(analysis: Analysis, name: str) -> str:
    """A sentence on why one criterion, other than the first, is not met."""
    criterion = next(each for each in analysis.criteria if each.name == name)
    if not criterion.known:
        return say("“{criterion}” cannot be judged from this data.", criterion=title(name))
    count = int(criterion.value or 0)
    if name == "after-release":
        return say(
            "The bugs expected after release, about {count}, are over your limit of {limit}.",
            count=count,
            limit=int(criterion.limit or 0),
        )
    if name == "nothing-rising":
        return say("The total is falling, but not in {parts:3}.", parts=rising(analysis))
    if name == "tests-run" and (tests := testing.testing(analysis)) and tests.planned:
        left = tests.planned - tests.run
        if tests.stalled:
            return say_n(
                "Testing has stalled, with {n} test not run.",
                "Testing has stalled, with {n} tests not run.",
                left,
            )
        return say_n("{n} test is still to be run.", "{n} tests are still to be run.", left)
    if criterion.met:
        return say("New bugs come faster than they are fixed.")
    if name == "serious-open":
        return say_n("{n} serious bug is still open.", "{n} serious bugs are still open.", count)
    return say_n("{n} bug is still open.", "{n} bugs are still open.", count)


def holding_back(name: str) -> str:
    return {
        "serious-open": say("Serious bugs are what holds it back."),
        "all-open": say("Open bugs are what holds it back."),
        "tests-run": say("The tests still to run are what holds it back."),
    }.get(name) or say("New bugs are what holds it back.")


def notes(analysis: Analysis) -> list[Message]:
    """What the user has waived, which a report must not hide."""
    said = []
    if names := skipped(analysis):
        off = [title(name) for name in names]
        said.append(Message("criteria-off", "Switched off: {criteria:q}.", criteria=off))
    if accepted := known_issues(analysis):
        ids = [bug_id(bug) for bug in accepted]
        said.append(Message("known-issues", "Accepted as known issues: {ids:99}.", ids=ids))
    return said


def cautions(analysis: Analysis) -> list[Message]:
    """Ways in which the count of serious bugs may be too low, or a choice had no effect."""
    bugs, given = analysis.bugs, analysis.assumptions
    said = []
    if absent := grades.unheard_of(analysis):
        said.append(
            Message(
                "no-such-severity",
                "No bug has the severity, priority or label {absent:q}.\nChoose from {values:q}.",
                absent=absent,
                values=grades.grades(analysis),
                cure=Cure("serious"),
            )
        )
    taken = {fold(bug.id) for bug in known_issues(analysis)}
    if idle := [each for each in given.accepted if fold(each) not in taken]:
        said.append(
            Message(
                "accepted-not-open",
                "No open serious bug of this release is {ids:q}, so accepting it changes nothing.",
                ids=idle,
            )
        )
    if bugs is None or "serious-open" in given.skipped or not (tags := bugs.tags("severity")):
        return said
    still_open = tags.tally(bugs.reports.is_open & ~bugs.is_serious, empty=True)
    if ungraded := still_open.pop(EMPTY, 0):
        said.append(
            Plural(
                "open-ungraded",
                "{n} open bug has no severity, and is not counted as serious.",
                "{n} open bugs have no severity, and are not counted as serious.",
                ungraded,
            )
        )
    if still_open and not bugs.serious_values:
        said.append(
            Message(
                "none-marked-serious",
                "No bug is marked as a blocker, critical or the like. The open ones are {values}.\n"
                "If some of those are serious, say which.",
                values=[f"{value} ({count:,})" for value, count in still_open.items()],
                cure=Cure("serious"),
            )
        )
    return said + _unversioned(analysis)


def _unversioned(analysis: Analysis) -> list[Message]:
    tracker, bugs = analysis.tracker, analysis.bugs
    assert tracker is not None and bugs is not None
    wanted = bugs.scope.where.get(tracker.roles.get("version", ""), (EMPTY,))
    if (versions := tracker.tags("version")) is None or EMPTY in map(fold, wanted):
        return []
    lost = int((tracker.reports.is_open & tracker.is_serious & versions.having([EMPTY])).sum())
    warning = Plural(
        "serious-unversioned",
        "{n} open serious bug has no version, and is not counted. Check that it is not "
        "in this one.",
        "{n} open serious bugs have no version, and are not counted. Check that none is "
        "in this one.",
        lost,
    )
    return [warning] if lost else []
