"""The open bugs and their clearing, in words."""

from __future__ import annotations

import re
from datetime import date

from reliability_core.messages import Message, say, say_n, sentences
from reliability_core.readiness.clearing import TESTED_DAYS
from reliability_core.tags import EMPTY
from shipwhen.analysis import open_bugs
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.fixing import LIKELY, PACES, Outlook
from shipwhen.analysis.past_backlog import past
from shipwhen.wording.numbers import chance, number
from shipwhen.wording.table import Table

#: With fewer closings than this, the forecast is mostly its starting guess.
_FEW_CLOSED = 10
_LONGEST_TITLE = 90


def headline(outlook: Outlook) -> str:
    if outlook.clearing is None:
        return say("The data does not say which bugs are still open.")
    n, limit, day = outlook.open_now, outlook.limit, outlook.dates[1]
    if outlook.met:
        return _met(outlook)
    if day is None:
        if outlook.serious:
            return say_n(
                "No date is in sight: {n} serious bug is open.",
                "No date is in sight: {n} serious bugs are open.",
                n,
            )
        return say_n(
            "No date is in sight: {n} bug is open.", "No date is in sight: {n} bugs are open.", n
        )
    if limit and outlook.serious:
        return say(
            "The {n} open serious bugs should first be down to {limit} about {day}.",
            n=n,
            limit=limit,
            day=day,
        )
    if limit:
        return say(
            "The {n} open bugs should first be down to {limit} about {day}.",
            n=n,
            limit=limit,
            day=day,
        )
    if outlook.serious:
        return say_n(
            "{n} serious bug is open. The first day with none should be about {day}.",
            "{n} serious bugs are open. The first day with none should be about {day}.",
            n,
            day=day,
        )
    return say_n(
        "{n} bug is open. The first day with none should be about {day}.",
        "{n} bugs are open. The first day with none should be about {day}.",
        n,
        day=day,
    )


def _met(outlook: Outlook) -> str:
    n, limit = outlook.open_now, outlook.limit
    if n and outlook.serious:
        return say_n(
            "Yes, for now: {n} serious bug is open, within the limit of {limit}.",
            "Yes, for now: {n} serious bugs are open, within the limit of {limit}.",
            n,
            limit=limit,
        )
    if n:
        return say_n(
            "Yes, for now: {n} bug is open, within the limit of {limit}.",
            "Yes, for now: {n} bugs are open, within the limit of {limit}.",
            n,
            limit=limit,
        )
    if outlook.accepted:
        return say("Yes, for now: every open serious bug is accepted as a known issue.")
    return (
        say("Yes, for now: no serious bug is open.")
        if outlook.serious
        else say("Yes, for now: no bug is open.")
    )


def detail(outlook: Outlook) -> str:
    if outlook.clearing is None:
        if outlook.analysis.bugs is None:
            return say("Add a column of the bugs fixed in each period, and this page will fill.")
        return say("Export the status and the date resolved too, and this page will fill.")
    parts = [_range(outlook), _passing(outlook), _plan(outlook), needed(outlook)]
    if outlook.serious:
        n = outlook.all_open
        parts.append(say_n("In all, {n} bug is open.", "In all, {n} bugs are open.", n))
    return sentences(*parts)


def _untested(outlook: Outlook, day: date | None) -> bool:
    clearing = outlook.clearing
    return clearing is not None and day is not None and (day - clearing.now).days > TESTED_DAYS


def _range(outlook: Outlook) -> str:
    first, middle, last = outlook.dates
    if outlook.met or outlook.clearing is None:
        return ""
    if middle is None or first is None:
        return say(
            "At this pace, the chance of getting down to {limit} within a year is {chance}.",
            limit=outlook.limit,
            chance=chance(outlook.chance_within_reach),
        )
    if last is None:
        said = say("The 80% range is from {first} to more than a year from now.", first=first)
    else:
        said = say("The 80% range is {first} to {last}.", first=first, last=last)
    if not _untested(outlook, middle):
        return said
    beyond = say(
        "That date is beyond the {days} days for which the forecast has been tested, so do not "
        "promise it.",
        days=TESTED_DAYS,
    )
    return sentences(said, beyond)


def _passing(outlook: Outlook) -> str:
    if outlook.passing is None:
        return ""
    return say(
        "It may not last, as new ones keep coming: the chance on that very day is {chance}.",
        chance=chance(outlook.passing),
    )


def _plan(outlook: Outlook) -> str:
    planned, clearing = outlook.planned, outlook.clearing
    if planned is None or clearing is None:
        return ""
    if planned == clearing.now:
        return say("The planned date is the last day of the data.")
    if planned < clearing.now:
        return say("The planned date, {day}, has passed.", day=planned)
    if outlook.chance is None:
        return say("The planned date, {day}, is too far ahead to forecast.", day=planned)
    if outlook.limit:
        return say(
            "Counting those still to be found, the chance of {limit} or fewer on the planned "
            "date, {day}, is {chance}.",
            limit=outlook.limit,
            day=planned,
            chance=chance(outlook.chance),
        )
    return say(
        "Counting those still to be found, the chance of none on the planned date, {day}, is "
        "{chance}.",
        day=planned,
        chance=chance(outlook.chance),
    )


def needed(outlook: Outlook) -> str:
    """The pace that the planned date needs."""
    if (need := outlook.needed) is None:
        return ""
    if need.outrun:
        return say(
            "No pace of fixing up to {most} times today’s gives an {likely:.0%} chance, because "
            "new bugs keep coming.",
            most=PACES[-1],
            likely=LIKELY,
        )
    if need.pace is None:
        return say(
            "The date is too near: even {most} times today’s pace does not give an {likely:.0%} "
            "chance.",
            most=PACES[-1],
            likely=LIKELY,
        )
    if need.pace <= 1:
        return say("Today’s pace is enough for an {likely:.0%} chance.", likely=LIKELY)
    return say(
        "An {likely:.0%} chance needs fixing to go {pace} times as fast as today.",
        likely=LIKELY,
        pace=need.pace,
    )


def caveats(outlook: Outlook) -> list[str]:
    """What the answer rests on, and the columns that would improve it."""
    if outlook.clearing is None:
        return []
    analysis, said = outlook.analysis, []
    bugs, so_far = analysis.bugs, past(analysis)
    if (pace := analysis.assumptions.fix_pace) != 1:
        said.append(say("This assumes fixing at {pace} times today’s pace.", pace=pace))
    if n := outlook.accepted:
        said.append(
            say_n(
                "{n} serious bug is accepted as a known issue, and does not count as serious.",
                "{n} serious bugs are accepted as known issues, and do not count as serious.",
                n,
            )
        )
    if so_far is None:
        said.append(
            say(
                "The data does not say when bugs were closed, so the forecast is a rough guess. "
                "Export the date resolved too."
            )
        )
    elif so_far.closed < _FEW_CLOSED:
        said.append(
            say_n(
                "{n} bug of this release has been closed so far, which says little of its pace.",
                "{n} bugs of this release have been closed so far, which says little of its pace.",
                so_far.closed,
            )
        )
    elif bugs is not None and "fixed" not in bugs.roles:
        said.append(
            say("A bug’s last update stands in for its closing. Export the date resolved too.")
        )
    said.append(say("The forecast holds until you release. Customers then add bugs of their own."))
    if _untested(outlook, outlook.planned_ahead):
        said.append(
            say(
                "The planned date is beyond the {days} days for which the forecast has been "
                "tested.",
                days=TESTED_DAYS,
            )
        )
    if not outlook.serious:
        said.append(
            say(
                "Every bug counts here. A bug list with a severity or priority column would show "
                "the serious ones."
            )
        )
    elif bugs is not None and not bugs.serious_values:
        said.append(say("None of this data’s severities is set as serious. Say which ones are."))
    return said


def figures(outlook: Outlook) -> list[tuple[str, str, str]]:
    """The open bugs of each severity."""
    counts = open_bugs.open_by_severity(outlook.analysis)
    return [(f"{n:,}", severity(name), say("open")) for name, n in counts.items()]


def severity(name: str) -> str:
    return say("No severity") if name == EMPTY else name


def pace_label(pace: float) -> str:
    return say("Today’s pace") if pace == 1 else say("{pace}×", pace=pace)


def pace_meaning(analysis: Analysis) -> str:
    """The chosen pace, in bugs closed a week."""
    so_far, pace = past(analysis), analysis.assumptions.fix_pace
    if so_far is None:
        return say("With the date resolved, this would be shown in bugs closed a week.")
    if not so_far.closed_a_week:
        return say("No bug of this release was closed in the last four weeks.")
    lately = number(so_far.closed_a_week)
    if pace == 1:
        return say("Bugs of every kind have lately been closed at {lately} a week.", lately=lately)
    return say(
        "That is like closing {weekly} bugs a week, in place of the recent {lately}.",
        weekly=number(pace * so_far.closed_a_week),
        lately=lately,
    )


def _short(title: str) -> str:
    return title if len(title) <= _LONGEST_TITLE else f"{title[: _LONGEST_TITLE - 1]}…"


def bug_id(bug: open_bugs.OpenBug) -> str:
    """A bug with no id is stored as “row 7” in every language."""
    found = re.fullmatch(r"row (\d+)", bug.id)
    return Message("bug-in-row", "row {row}", row=found[1]).worded() if found else bug.id


def bug_name(bug: open_bugs.OpenBug) -> str:
    name = bug_id(bug)
    return say("{id}: {title}", id=name, title=_short(bug.title)) if bug.title else name


def serious_table(analysis: Analysis, most: int) -> Table:
    """The `most` oldest open serious bugs, the accepted ones last. It may have no rows."""
    bugs = sorted(open_bugs.serious_bugs(analysis), key=lambda bug: bug.accepted)
    shown = bugs[:most]
    title = say("Open serious bugs, oldest first")
    if len(bugs) > most:
        title = say("Open serious bugs: {most} of {n}, oldest first", most=most, n=len(bugs))
    columns = {
        say("Bug"): [bug_id(bug) for bug in shown],
        say("Title"): [_short(bug.title) for bug in shown],
        say("Open for"): [
            say("unknown") if bug.age_days is None else say_n("{n} day", "{n} days", bug.age_days)
            for bug in shown
        ],
        say("Severity"): [bug.severity for bug in shown],
        say("Component"): [bug.component for bug in shown],
        say("Known issue"): [say("accepted") if bug.accepted else "" for bug in shown],
    }
    filled = {header: cells for header, cells in columns.items() if any(cells)}
    return Table(title, list(filled), list(zip(*filled.values(), strict=True)))
