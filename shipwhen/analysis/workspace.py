"""One user's work: the project, the file behind it, and anything still to be settled."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from reliability_core import InputError
from reliability_core.reading import ImportChoices, Reading, read_file
from shipwhen.analysis.analysis import Analysis
from shipwhen.project import saving
from shipwhen.project.project import EarlierAdvice, Project


@dataclass(frozen=True, eq=False)
class Upload:
    name: str
    content: bytes
    choices: ImportChoices
    #: The advice that this file's data takes over from, if it is a newer export.
    earlier: EarlierAdvice | None = None

    def reading_with(self, **changes: Any) -> Upload:
        return replace(self, choices=replace(self.choices, **changes))


@dataclass
class Workspace:
    analysis: Analysis
    #: The file that the history came from, and how it was read.
    upload: Upload | None = None
    reading: Reading | None = None
    #: A file that could not be read, and why. The data above stays in use.
    failed: tuple[Upload, InputError] | None = None
    #: What the last change of data means for the assumptions.
    notice: str = ""

    @property
    def project(self) -> Project:
        return self.analysis.project

    @property
    def needs_version(self) -> bool:
        reading = self.reading
        if reading is None or reading.version_column is None or self.project.choices.where:
            return False
        return len(reading.filters[reading.version_column]) > 1

    def update(self, **changes: Any) -> None:
        self.analysis = Analysis.of(replace(self.project, **changes), self.analysis)

    def assume(self, **changes: Any) -> None:
        self.update(assumptions=self.project.assumptions.changed(**changes))

    def read(self, upload: Upload, progress: Callable[[float, str], object] | None = None) -> None:
        try:
            reading = read_file(upload.content, upload.choices, name=upload.name, progress=progress)
        except InputError as error:
            self.failed = (upload, error)
            return
        self.upload, self.reading, self.failed = upload, reading, None
        self.notice = _unit_notice(self.project, reading.history.unit)
        self.update(
            history=reading.history,
            source=upload.name,
            choices=upload.choices,
            earlier=upload.earlier,
        )

    def open(self, name: str, content: bytes) -> None:
        """Put a saved project in the place of all this. If that raises, nothing has changed."""
        if not saving.is_project(content):
            raise InputError(f"{name} is not a saved project. Bring bug data on the Data page.")
        self.analysis = Analysis.of(saving.load(content, name))
        self.upload, self.reading, self.failed, self.notice = None, None, None, ""

    def renewed(self, name: str, content: bytes) -> Upload:
        """A newer export, to be read as before but for the end, which would cut off the news."""
        choices = replace(self.project.choices, end=None)
        return Upload(name, content, choices, _advice(self.analysis))

    def clear(self) -> None:
        """Drop the data, and keep the assumptions."""
        self.upload, self.reading, self.failed, self.notice = None, None, None, ""
        self.update(history=None, source="", choices=ImportChoices(), earlier=None)


def _advice(analysis: Analysis) -> EarlierAdvice | None:
    if analysis.project.history is None:
        return None
    calendar, verdict = analysis.history.calendar, analysis.verdict

    def when(time: float) -> float | date:
        return time if calendar is None else calendar.date_of(time)

    release = None if verdict.time is None or verdict.open_ended else when(verdict.time)
    return EarlierAdvice(as_of=when(analysis.now), kind=verdict.kind, release=release)


def _unit_notice(project: Project, unit: str) -> str:
    given = project.assumptions
    timed = (given.testing_cost, given.target_rate, given.warranty_length, given.fix_mean)
    if project.history is None or project.history.unit == unit or not any(timed):
        return ""
    return (
        f"One unit of time is now a {unit}, and was a {project.history.unit}. Check the cost of "
        "testing, and any other assumption that depends on time."
    )
