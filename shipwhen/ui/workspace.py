"""One visitor's work: the project, the file behind it, and anything still to be settled."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from reliability_core import InputError
from reliability_core.reading import ImportChoices, Reading, read_file
from shipwhen.analysis.analysis import Analysis
from shipwhen.project.project import Project


@dataclass(frozen=True, eq=False)
class Upload:
    name: str
    content: bytes
    choices: ImportChoices


@dataclass
class Workspace:
    analysis: Analysis
    #: The file that the history came from, and how it was read.
    upload: Upload | None = None
    reading: Reading | None = None
    #: A file that could not be read, and why. The data above stays in use.
    failed: tuple[Upload, InputError] | None = None

    @property
    def project(self) -> Project:
        return self.analysis.project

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
        self.update(history=reading.history, source=upload.name, choices=upload.choices)
