"""What a user can decide about how a file is read."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from numbers import Real
from typing import Any

from reliability_core.calendar import WEEKDAYS
from reliability_core.errors import ChoiceNeeded, InputError, check_number
from reliability_core.reading.phrases import listed
from reliability_core.reading.schema.roles import NUMBER_ROLES, ROLES, Numbers


@dataclass(frozen=True)
class ImportChoices:
    """Each field overrides a default, or settles something that the file leaves open."""

    sheet: str | None = None
    #: Keep the rows that have one of these values in each of these columns.
    where: dict[str, str | tuple[str, ...]] | None = None
    #: The header for each of `ROLES`. An empty header means that no column has the role.
    columns: dict[str, str] | None = None
    #: The types or labels that count as bugs.
    types: tuple[str, ...] | None = None
    #: The resolutions, statuses or labels that leave a report out.
    not_faults: tuple[str, ...] | None = None
    day_first: bool | None = None
    #: What a column of numbers holds, where its header does not say.
    numbers: Numbers | None = None
    start: date | None = None
    #: A date, or a time for data with no dates.
    end: float | date | None = None
    #: One unit of time in data with no dates, such as "week".
    unit: str | None = None
    days_off: tuple[str, ...] = ()
    #: A country's code, perhaps with a region: "JP", "DE-BY".
    holidays: str | None = None
    #: The first and last day of each pause in testing.
    pauses: tuple[tuple[date, date], ...] = ()
    #: Measure time in test effort.
    effort: bool = False
    #: The effort planned for each working day to come.
    effort_per_day: float | None = None


def tidied(choices: ImportChoices) -> ImportChoices:
    """The same choices, checked, with loose spellings such as "sat" and "2026-03-01" resolved."""
    if choices.numbers is not None and choices.numbers not in tuple(NUMBER_ROLES):
        raise InputError(f"numbers is “{choices.numbers}”. Choose from {listed(NUMBER_ROLES)}.")
    if choices.day_first not in (None, True, False):
        raise InputError(f"day_first is “{choices.day_first}”. Give True or False.")
    if choices.effort_per_day is not None:
        check_number("The effort per day", choices.effort_per_day, above=True)
    columns = {
        role: str(header or "") for role, header in _mapping(choices.columns, "columns").items()
    }
    for role in columns:
        if role not in ROLES:
            raise InputError(f"No column has the role “{role}”. The roles are {', '.join(ROLES)}.")
    where = {name: _texts(kept) for name, kept in _mapping(choices.where, "where").items()}
    return replace(
        choices,
        where={name: kept for name, kept in where.items() if kept},
        columns=columns,
        types=None if choices.types is None else _texts(choices.types),
        not_faults=None if choices.not_faults is None else _texts(choices.not_faults),
        start=None if choices.start is None else _date(choices.start, "The start"),
        end=_end(choices.end),
        unit=str(choices.unit or "").strip() or None,
        days_off=tuple(dict.fromkeys(map(_weekday, _texts(choices.days_off or ())))),
        holidays=str(choices.holidays or "").strip().upper() or None,
        pauses=_pauses(choices.pauses or ()),
    )


def ask_numbers(question: str, labels: Mapping[str, str]) -> ChoiceNeeded:
    first = next(iter(labels))
    cure = f'Say which with numbers="{first}" (--numbers {first}); the choices are '
    return ChoiceNeeded(question, f"{cure}{listed(labels)}.", "numbers", list(labels.items()))


def _mapping(value: object, name: str) -> dict[str, Any]:
    if value is None:
        return {}
    if not isinstance(value, Mapping):
        raise InputError(f'{name} is {value!r}. Give a dictionary, such as {{"name": "value"}}.')
    return {str(key): item for key, item in value.items()}


def _texts(value: object) -> tuple[str, ...]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        return (str(value),)
    return tuple(map(str, value))


def _date(value: object, name: str) -> date:
    if isinstance(value, datetime):
        return value.date()
    try:
        return date.fromisoformat(str(value))
    except ValueError:
        raise InputError(f"{name} is “{value}”. Give a date, such as 2026-03-14.") from None


def _end(value: object) -> float | date | None:
    if isinstance(value, Real):
        check_number("The end of testing", float(value), above=True)
        return float(value)
    return None if value is None else _date(value, "The end")


def _weekday(name: str) -> str:
    matches = [day for day in WEEKDAYS if day.lower().startswith(name.strip().lower())]
    return matches[0] if len(matches) == 1 else name


def _pauses(pauses: Any) -> tuple[tuple[date, date], ...]:
    try:
        pairs = [(first, last) for first, last in pauses]
    except (TypeError, ValueError):
        raise InputError("Each pause needs two dates: its first day and its last.") from None
    return tuple((_date(a, "A pause's start"), _date(b, "A pause's end")) for a, b in pairs)
