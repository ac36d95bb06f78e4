"""Data on its way in, with how it is to be read."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from reliability_core import InputError
from reliability_core.account import Remark
from reliability_core.messages import Cure, Message
from reliability_core.reading import ImportChoices, Reading, read_file
from reliability_core.reading.files import Progress
from shipwhen.project.updates import Update
from shipwhen.trackers import Snapshot

_GRAVE = ("public-only", "token-unencrypted")


@dataclass(frozen=True, eq=False)
class Upload:
    name: str
    #: None stands for the data that a saved project already holds.
    content: bytes | None
    choices: ImportChoices
    #: The verdict that this file's data takes over from, if it is a newer export.
    earlier: Update | None = None
    #: The fetch that the content came from, and whether it had no token.
    snapshot: Snapshot | None = None
    anonymous: bool = False
    #: See `Workspace.consent`.
    consent: str = ""

    def reading_with(self, **changes: Any) -> Upload:
        return replace(self, choices=replace(self.choices, **changes))


def read_upload(upload: Upload, progress: Progress | None) -> Reading:
    if upload.content is None:
        raise InputError(
            Message(
                "export-needed",
                "The saved project does not hold the rows of {file}, so they cannot be read "
                "another way.\nBring the export too.",
                file=upload.name,
                cure=Cure.by("data", "FILE"),
            )
        )
    snapshot = upload.snapshot
    now = None if snapshot is None else snapshot.fetched.date()
    reading = read_file(
        upload.content, upload.choices, name=upload.name, progress=progress, now=now
    )
    if snapshot is None or reading.bugs is None:
        return reading
    said = [Remark("warning" if each.code in _GRAVE else "note", each) for each in snapshot.notes]
    bugs = replace(reading.bugs, remarks=(*said, *reading.bugs.remarks))
    return replace(reading, bugs=bugs).within(upload.choices.scope())
