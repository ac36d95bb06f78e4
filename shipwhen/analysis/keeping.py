"""Keeps a workspace in the store as it changes."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path

from reliability_core import InputError
from reliability_core.messages import Message
from shipwhen import trackers
from shipwhen.analysis.workspace import Upload, Workspace
from shipwhen.project.store import Kept, Store, Stored, default_path


def named_store(by_default: bool = True) -> Store | None:
    """The one in SHIPWHEN_STORE, which may be "off", or else the user's own."""
    named = os.environ.get("SHIPWHEN_STORE", "").strip()
    if named.lower() == "off" or not (named or by_default):
        return None
    path = Path(named).expanduser() if named else default_path()
    return Store(path / default_path().name if path.is_dir() else path)


@dataclass
class Keeper:
    """Follows one workspace, which may move from project to project."""

    store: Store
    stored: Stored | None = None
    _identity: object = None
    #: The data as last stored, and the bytes that it was stored as.
    _attached: tuple[object, bytes | None] = field(default=(None, None), repr=False)

    @property
    def id(self) -> str | None:
        return self.stored.id if self.stored else None

    def open(self, workspace: Workspace, id: str) -> None:
        """If that raises, nothing has changed."""
        stored = self.store.load(id)
        workspace.identity = self._identity = object()
        self._resume(workspace, stored)

    def keep(self, workspace: Workspace) -> tuple[Message, ...]:
        """Store what has changed here, and take in what has changed elsewhere."""
        if workspace.identity is not self._identity:
            self.stored, self._identity = None, workspace.identity
        if self.stored is None and (workspace.project.history is None or workspace.is_example):
            return ()
        mine = Kept(workspace.project, self._attachment(workspace.current), workspace.consent)
        if self.stored is None:
            self.stored = self.store.add(mine)
            return ()
        try:
            stored, notices = self.store.sync(self.stored, mine)
        except InputError as error:
            if error.message.code != "no-such-project":
                raise
            workspace.clear()
            self.stored = None
            return (error.message,)
        if stored is not self.stored and stored.kept is not mine:
            self._resume(workspace, stored)
        self.stored = stored
        return notices

    def _attachment(self, upload: Upload) -> bytes | None:
        if upload.snapshot is None:
            return upload.content
        if self._attached[0] is not upload.snapshot:
            self._attached = upload.snapshot, trackers.to_bytes(upload.snapshot)
        return self._attached[1]

    def _resume(self, workspace: Workspace, stored: Stored) -> None:
        project, content, snapshot = stored.kept.project, stored.kept.attachment, None
        if project.history is workspace.project.history:
            workspace.update(**vars(project))
        else:
            if project.link is not None and content is not None:
                snapshot = trackers.from_bytes(content)
                self._attached = snapshot, content
                content = snapshot.content if snapshot else None
            workspace.resume(project, content, snapshot)
        workspace.consent, self.stored = stored.kept.consent, stored
