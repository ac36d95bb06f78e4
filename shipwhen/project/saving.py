"""A project as one JSON file. docs/reference.md describes the format.

Every later release must open every earlier format: a change adds a version and a migration.
"""

from __future__ import annotations

import json
import math
import re
from typing import Any, Literal

import numpy as np
from pydantic import ValidationError

from reliability_core import FaultHistory, InputError
from reliability_core.calendar import Calendar
from reliability_core.history import FixRecord
from reliability_core.reading import ImportChoices
from shipwhen.project.assumptions import Amount, Assumptions, Positive, Settings, complaint
from shipwhen.project.project import EarlierAdvice, Project

FORMAT = 1
_MARK = re.compile(rb'"kind"\s*:\s*"shipwhen-project"')


class _Fixes(Settings):
    found: list[Amount]
    #: None where a bug was closed on an unknown date.
    closed: list[Amount | Literal["open"] | None]
    timed: list[bool]


class _History(Settings):
    times: list[float]
    counts: list[int]
    end: Positive
    exact: bool
    unit: str
    calendar: Calendar | None
    fixes: _Fixes | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


class _File(Settings):
    kind: Literal["shipwhen-project"]
    format: Literal[1]
    name: str
    source: str
    choices: ImportChoices
    assumptions: Assumptions
    sections: tuple[str, ...] | None
    earlier: EarlierAdvice | None
    history: _History | None


_AS_THEY_ARE = ("name", "source", "choices", "assumptions", "sections", "earlier")


def is_project(content: bytes) -> bool:
    return content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{") and bool(_MARK.search(content))


def save(project: Project) -> bytes:
    file = _File(
        kind="shipwhen-project",
        format=1,
        history=None if project.history is None else _stored(project.history),
        **{name: getattr(project, name) for name in _AS_THEY_ARE},
    )
    return file.model_dump_json().encode() + b"\n"


def load(content: bytes, name: str) -> Project:
    try:
        data = json.loads(content)
    except (ValueError, RecursionError):
        raise _damaged(name, "It is cut short, or is not JSON.") from None
    version = data.get("format") if isinstance(data, dict) else None
    if isinstance(version, int) and version > FORMAT:
        raise InputError(
            f"{name} was saved by a newer shipwhen, in format {version}. This one reads format "
            f"{FORMAT}. Upgrade shipwhen to open it."
        )
    try:
        # Python's parser lets through half a character, which nothing could then write.
        file = _File.model_validate_json(content.removeprefix(b"\xef\xbb\xbf"))
        history = None if file.history is None else _restored(file.history)
    except ValidationError as error:
        raise _damaged(name, complaint(error)) from None
    except InputError as error:
        raise _damaged(name, f"{str(error).partition('. ')[0].removesuffix('.')}.") from None
    return Project(history, **{name: getattr(file, name) for name in _AS_THEY_ARE})


def _damaged(name: str, cause: str) -> InputError:
    return InputError(
        f"{name} is a damaged project. {cause} Open an earlier copy, or start again from the "
        "export."
    )


def _stored(history: FaultHistory) -> _History:
    fixes = None
    if (record := history.fixes) is not None:
        fixes = _Fixes(
            found=record.found.tolist(),
            closed=[
                "open" if time == math.inf else None if math.isnan(time) else time
                for time in record.closed.tolist()
            ],
            timed=record.timed.tolist(),
        )
    arrays = {"times": history.times.tolist(), "counts": history.counts.tolist(), "fixes": fixes}
    return _History(**{name: getattr(history, name) for name in _History.model_fields} | arrays)


def _restored(stored: _History) -> FaultHistory:
    if stored.exact and not stored.times and not stored.counts:
        history = FaultHistory.from_times([], stored.end)
    else:
        history = FaultHistory.from_counts(stored.counts, stored.times)
    if history.end > stored.end or (history.end < stored.end and not stored.exact):
        raise InputError("Its end does not match its times.")
    fixes = None
    if (record := stored.fixes) is not None:
        if not len(record.found) == len(record.closed) == len(record.timed) == history.total:
            raise InputError("Its fixes do not match its counts.")
        closed = [math.inf if time == "open" else time for time in record.closed]
        fixes = FixRecord(
            np.array(record.found), np.array(closed, float), np.array(record.timed, bool)
        )
    if stored.calendar is not None:
        # A calendar looks up its holidays only when it is first used.
        stored.calendar.date_of(stored.end)
    arrays: dict[str, Any] = {"times": history.times, "counts": history.counts, "fixes": fixes}
    return FaultHistory(**dict(stored) | arrays)
