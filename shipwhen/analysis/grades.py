"""Whether the data, and the user's word, tell which bugs are serious."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reliability_core.bugs.bugs import GRADES
from reliability_core.reading.schema.values import is_lesser, is_serious

if TYPE_CHECKING:
    from shipwhen.analysis.analysis import Analysis


def grades(analysis: Analysis) -> dict[str, int]:
    """Every severity, priority and label in the file, with its reports."""
    bugs, found = analysis.project.bugs, dict[str, int]()
    for role in GRADES:
        if bugs is not None and (tags := bugs.tags(role)) is not None:
            found = tags.tally(bugs.reports.is_fault) | found
    return found


def unheard_of(analysis: Analysis) -> list[str]:
    """What the user calls serious, though no bug has it and it is no usual word: a slip."""
    bugs, chosen = analysis.project.bugs, analysis.assumptions.serious or ()
    columns = [tags for role in GRADES if bugs is not None and (tags := bugs.tags(role))]
    return [v for v in chosen if not is_serious(v) and not any(t.knows(v) for t in columns)]


def tells_serious(analysis: Analysis) -> bool:
    """“No serious bug is open” must never come from not knowing the team's words."""
    bugs, chosen = analysis.bugs, analysis.assumptions.serious
    if bugs is None or not bugs.tells_open or not bugs.roles.keys() & GRADES:
        return False
    if chosen is not None:
        return not unheard_of(analysis)
    if bugs.serious_values:
        return True
    severities = bugs.tags("severity")
    if severities is None:
        return False
    still_open = severities.tally(bugs.reports.is_open, empty=True)
    return all(map(is_lesser, still_open))
