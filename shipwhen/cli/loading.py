"""The project that a command line describes."""

from __future__ import annotations

import argparse
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from reliability_core import InputError
from reliability_core.calendar import Calendar
from reliability_core.messages import Cure, Message, language
from reliability_core.reading import ImportChoices
from reliability_core.reading.choices import OPTIONS
from reliability_core.reading.files import in_file
from reliability_core.reading.formats.containers import load
from reliability_core.scope import MOST_YEARS, compact_date
from shipwhen import trackers
from shipwhen.analysis import connecting
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.keeping import Keeper
from shipwhen.analysis.workspace import Upload, Workspace
from shipwhen.cli.parser import legible
from shipwhen.cli.streams import progress
from shipwhen.project import saving
from shipwhen.project.assumptions import Assumptions
from shipwhen.project.examples import RELEASE
from shipwhen.project.project import Project
from shipwhen.trackers import Place, tokens
from shipwhen.wording.updates import ago

_CRITERION_OF = {
    "max_serious": "serious-open",
    "max_open": "all-open",
    "tests_planned": "tests-run",
    "min_tests_run": "tests-run",
    "max_after_release": "after-release",
}


def choices(given: argparse.Namespace, base: ImportChoices) -> ImportChoices:
    """`base`, with whatever the command line says on top."""
    said = _said(given, list(OPTIONS))
    if "columns" in said:
        said["columns"] = dict(said["columns"])
    if pairs := said.get("where"):
        said["where"] = {name: tuple(v for n, v in pairs if n == name) for name, _ in pairs}
    return replace(base, **said)


def _file(path: str) -> tuple[str, bytes]:
    try:
        return legible(Path(path).name), load(path)
    except InputError as error:
        raise in_file(legible(path), error) from None


def _place(given: argparse.Namespace, source: str, work: Workspace) -> Place:
    link = work.project.link
    known = link.tracker if link is not None and link.address == source else None
    return trackers.locate(legible(source), given.tracker or known)


def _fetched(given: argparse.Namespace, address: str, work: Workspace) -> Upload:
    place, link = _place(given, address, work), work.project.link
    credentials = tokens.from_environment()
    if not credentials.token:
        credentials = tokens.from_keyring(place) or credentials
    try:
        with progress() as tell:
            return connecting.fetched(work, place, credentials, tell, bool(work.project.history))
    except InputError as error:
        if link is None:
            raise
        raise InputError(
            Message(
                "fetch-failed",
                "{said} The project keeps its data from {ago}.",
                said=error.message,
                ago=ago(link.fetched),
                cure=error.message.cure,
            )
        ) from None


def _resume(
    given: argparse.Namespace, keeper: Keeper, work: Workspace, file: Upload | None
) -> None:
    """Open the stored project that `--keep` names or, for the dashboard, that has this data."""
    entries = keeper.store.entries()
    if name := getattr(given, "keep", None):
        found = [each for each in entries if each.name == name]
    elif file is None:
        address = _place(given, given.file, work).address
        found = [each for each in entries if each.address == address]
    else:
        named = [each for each in entries if each.source == file.name][:1]
        found = [e for e in named if keeper.store.load(e.id).kept.attachment == file.content]
    if found:
        keeper.open(work, found[0].id)


def _source(given: argparse.Namespace, work: Workspace, keeper: Keeper | None) -> Upload:
    """The data to read. Any project that it belongs to is opened in `work`."""
    if not given.file:
        work.show_example(RELEASE)
    file = None
    if given.file and not trackers.is_address(given.file):
        name, content = _file(given.file)
        if saving.is_project(content):
            work.open(name, content)
            if given.data and trackers.is_address(given.data):
                return _fetched(given, given.data, work)
            return work.renewed(*_file(given.data)) if given.data else work.current
        file = Upload(name, content, ImportChoices())
    if given.data:
        raise InputError(
            Message(
                "data-without-project",
                "{flag} renews a saved project, and {file} is not one.\nLeave {flag} out.",
                flag="--data",
                file=file.name if file else "FILE",
            )
        )
    if not given.file:
        return work.current
    if keeper is not None:
        _resume(given, keeper, work, file)
    if file is None:
        return _fetched(given, given.file, work)
    if work.project.history is None:
        return file
    return work.current if work.current.content == content else work.renewed(name, content)


def says_anything(given: argparse.Namespace) -> bool:
    names = ["file", "tests", "releases", "release_days", "name", *OPTIONS]
    return bool(_said(given, [*names, *Assumptions.model_fields]))


def workspace(given: argparse.Namespace, keeper: Keeper | None = None) -> Workspace:
    """What the command line describes. A file that could not be read is left in `failed`."""
    work = Workspace(Analysis.of(Project()))
    upload = _source(given, work, keeper)
    saved = bool(given.file) and work.project.history is not None
    chosen = choices(given, upload.choices)
    if upload.content is not None or chosen != upload.choices:
        work.read(replace(upload, choices=chosen))
    calendar = work.analysis.history.calendar
    if calendar and not work.failed and (day := compact_date(chosen.end)):
        # Only the data could tell a date from a time. The project keeps what it turned out to be.
        chosen, notices = replace(chosen, end=day), work.notices
        work.read(replace(work.current, choices=chosen))
        work.notices = notices
    if given.tests:
        work.read_tests(*_file(given.tests))
    if given.releases:
        work.read_releases(*_file(given.releases))
    work.date_releases(dict(given.release_days or ()))
    if saved:
        work.notices += _replaced(upload.choices, chosen)
    assumed = _said(given, list(Assumptions.model_fields))
    for name in ("planned", "support_end"):
        if calendar and isinstance(assumed.get(name), float):
            assumed[name] = _on_calendar(name, assumed[name], calendar)
    if assumed.keys() >= {"testing_cost", "stop_rate"}:
        raise InputError(
            Message(
                "cost-or-rate",
                "{one} and {other} are two ways to say when testing stops.\nGive only one.",
                one="--testing-cost",
                other="--stop-rate",
            )
        )
    # A limit given now brings back a criterion that the saved project had switched off.
    asked = {_CRITERION_OF.get(name) for name in assumed}
    assumed.setdefault("skipped", [n for n in work.project.assumptions.skipped if n not in asked])
    work.assume(**assumed)
    if _is_in_yen(given, work, saved):
        work.assume(currency="¥")
    work.update(**_said(given, ["name", "sections"]))
    if kept_as := getattr(given, "keep", None):
        work.update(name=kept_as)
    return work


def _is_in_yen(given: argparse.Namespace, work: Workspace, saved: bool) -> bool:
    """A language changes no number that a program reads, and no verdict."""
    if language().code != "ja" or saved or given.currency is not None:
        return False
    if not work.analysis.placeholders:
        return True
    return not work.project.assumptions.has_money and not getattr(given, "json", False)


def _on_calendar(name: str, number: float, calendar: Calendar) -> float | date:
    """What a bare number means where the data has dates."""
    if day := compact_date(number):
        return day
    if number > 0 and calendar.date_of(number).year > calendar.start.year + MOST_YEARS:
        raise InputError(
            Message(
                "time-too-far",
                "{number:.15g} is not a date, and as a time it lies over {years} years ahead.\n"
                "Give a date as year, month and day, such as 2027-03-14.",
                number=number,
                years=MOST_YEARS,
                cure=Cure.by(name, "YYYY-MM-DD"),
            )
        )
    return number


def _replaced(saved: ImportChoices, chosen: ImportChoices) -> tuple[Message, ...]:
    """A flag takes the place of the whole saved choice, and does not add to it."""
    changed = [
        (name, old, new)
        for name in OPTIONS
        if (old := getattr(saved, name)) and (new := getattr(chosen, name)) != old
    ]
    return tuple(
        Message(
            "saved-choice-replaced",
            "{new} replaces the saved {old}.",
            old=Cure.by(name, old).flags()[0],
            new=Cure.by(name, new).flags()[0],
        )
        for name, old, new in changed
    )


def _said(given: argparse.Namespace, names: list[str]) -> dict[str, Any]:
    said = {name: value for name in names if (value := getattr(given, name, None)) is not None}
    return {
        name: tuple(value) if isinstance(value, list) else value for name, value in said.items()
    }
