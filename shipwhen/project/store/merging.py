"""Two sets of changes to one project, made into one. Mine are the later."""

from __future__ import annotations

from dataclasses import replace
from datetime import date
from typing import Any

from reliability_core.messages import Message
from shipwhen.project.assumptions import Assumptions, Step
from shipwhen.project.project import Project
from shipwhen.project.saving.counts import SavedCounts
from shipwhen.project.setting_names import setting_name, within
from shipwhen.project.store import parts
from shipwhen.project.store.kept import Kept
from shipwhen.project.units import carried_over
from shipwhen.project.updates import Update

_NAMES = ("accepted", "skipped", "serious")
_STOPPING = ("testing_cost", "stop_rate")
_CURVE = ("typed_model", "typed_params")


def merged(base: Kept, mine: Kept, theirs: Kept) -> tuple[Kept, tuple[Message, ...]] | None:
    """None if they cannot both hold. What only I changed keeps its identity."""
    i_replaced, they_replaced = (
        bool(parts.differing(base, each) - {parts.SETTINGS}) for each in (mine, theirs)
    )
    winner, loser = (theirs, mine) if they_replaced else (mine, theirs)
    updates = winner.project.updates
    if i_replaced and they_replaced:
        ours, other = mine.project.link, theirs.project.link
        if not (ours and other and _same_question(mine.project, theirs.project)):
            return None
        if base.project.link and base.project.link.fetched in (ours.fetched, other.fetched):
            # One of them changed the data in some other way than by fetching.
            return None
        if ours.fetched >= other.fetched:
            winner, loser = mine, theirs
        updates = _united(winner.project.updates, loser.project.updates)
    if _would_mean_otherwise(base.project, loser.project, winner.project):
        return None
    said: list[Message] = []
    sides = (base.project, mine.project, theirs.project)
    project = replace(
        winner.project,
        updates=updates,
        name=_value(said, "name", *(each.name for each in sides)),
        sections=_value(said, "sections", *(each.sections for each in sides)),
        assumptions=_assumptions(said, *(each.assumptions for each in sides)),
    )
    consent = theirs.consent if mine.consent == base.consent else mine.consent
    if address_of(winner.project) != address_of(loser.project):
        # Agreeing to one address is not agreeing to another.
        consent = winner.consent
    return Kept(project, winner.attachment, consent), tuple(said)


def address_of(project: Project) -> str:
    return project.link.address if project.link else ""


def _same_question(one: Project, other: Project) -> bool:
    """Whether the two differ only in when they asked the tracker."""
    tests = [each.tests and SavedCounts.of(each.tests) for each in (one, other)]
    return (
        address_of(one) == address_of(other)
        and one.source == other.source
        and one.choices.reads_as(other.choices)
        and one.choices.scope() == other.choices.scope()
        and tests[0] == tests[1]
    )


def _united(newer: tuple[Update, ...], older: tuple[Update, ...]) -> tuple[Update, ...]:
    """A day has one verdict for each set of filters."""
    known = [(each.as_of, each.where) for each in newer]
    missing = [each for each in older if (each.as_of, each.where) not in known]
    if not missing:
        return newer
    return tuple(sorted((*missing, *newer), key=lambda u: (isinstance(u.as_of, date), u.as_of)))


def _would_mean_otherwise(base: Project, loser: Project, winner: Project) -> bool:
    """Whether what `loser` newly assumed is in a time that `winner`'s data counts another way."""
    old, new = loser.history, winner.history
    if old is None or new is None or old is new:
        return False
    changes = {
        name: value for name, value in loser.assumptions if value != getattr(base.assumptions, name)
    }
    if (old.calendar is None) != (new.calendar is None) and any(
        isinstance(value, date) for value in changes.values()
    ):
        return True
    return bool(carried_over(Assumptions(**changes), old, new)[1])


def _assumptions(said: list[Message], *sides: Assumptions) -> Assumptions:
    base, mine, theirs = sides
    values = _together(said, _STOPPING, *sides)
    if not base.typed_model == mine.typed_model == theirs.typed_model:
        # One model's parameters mean nothing to another.
        values |= _together(said, _CURVE, *sides)
    for name in Assumptions.model_fields:
        if name in values:
            continue
        was, ours, other = three = [getattr(each, name) for each in sides]
        if isinstance(was, dict):
            values[name] = _pairs(said, name, *three)
        elif name in _NAMES and None not in (ours, other) and was not in (ours, other):
            values[name] = _names(was or (), ours, other)
        else:
            values[name] = _value(said, name, *three)
    return Assumptions(**values)


def _together(said: list[Message], names: tuple[str, ...], *sides: Assumptions) -> dict[str, Any]:
    """Several fields that are one setting."""
    base, mine, theirs = ({name: getattr(each, name) for name in names} for each in sides)
    if base not in (mine, theirs) and mine != theirs:
        said.append(
            Message(
                "store-replaced-together",
                "Another tab or program had set {theirs:;}. Your later change replaced that with "
                "{mine:;}.\nSet it again if the other was right.",
                theirs=_named(theirs),
                mine=_named(mine),
            )
        )
    return theirs if mine == base else mine


def _names(
    base: tuple[str, ...], mine: tuple[str, ...], theirs: tuple[str, ...]
) -> tuple[str, ...]:
    dropped = set(base) - (set(mine) & set(theirs))
    return tuple(name for name in dict.fromkeys((*mine, *theirs)) if name not in dropped)


def _pairs(said: list[Message], name: str, *sides: dict[str, Any]) -> dict[str, Any]:
    _, mine, theirs = sides
    values = {
        key: _value(said, name, *(each.get(key) for each in sides), key=key)
        for key in mine | theirs
    }
    return {key: value for key, value in values.items() if value is not None}


def _value(said: list[Message], name: str, *sides: Any, key: str = "") -> Any:
    base, mine, theirs = sides
    if mine == base:
        return theirs
    if theirs not in (base, mine):
        said.append(_replaced(name, mine, theirs, key))
    return mine


def _replaced(name: str, mine: Any, theirs: Any, key: str = "") -> Message:
    return Message(
        "store-replaced",
        "Another tab or program had set “{name}” to {theirs}. Your later change replaced that "
        "with {mine}.\nSet it again if the other was right.",
        name=within(setting_name(name), key) if key else setting_name(name),
        theirs=_shown(theirs),
        mine=_shown(mine),
    )


def _named(values: dict[str, Any]) -> list[Message]:
    given = {name: value for name, value in values.items() if value is not None} or values
    return [
        Message("stored-named", "“{name}” at {value}", name=setting_name(name), value=_shown(v))
        for name, v in given.items()
    ]


def _shown(value: Any) -> Any:
    if value is None:
        return Message("stored-default", "the default")
    if isinstance(value, bool):
        return Message("stored-on", "on") if value else Message("stored-off", "off")
    if isinstance(value, float):
        return Message("stored-number", "{value:,.15g}", value=value)
    if value in ("", (), {}):
        return Message("stored-nothing", "nothing")
    if isinstance(value, str):
        return Message("stored-text", "{text:q}", text=value)
    if isinstance(value, Step):
        return f"{value.stage} ({value.speed:g}) → {value.then} ({value.chance:g})"
    if isinstance(value, dict):
        return [f"{key} = {each:g}" for key, each in value.items()]
    return [_shown(each) for each in value] if isinstance(value, tuple) else value
