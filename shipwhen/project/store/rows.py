"""One project's rows, read and written inside a transaction."""

from __future__ import annotations

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from sqlite3 import SQLITE_CORRUPT, Connection, DatabaseError

from reliability_core import InputError
from reliability_core.messages import ENGLISH, Message, say, speaking
from shipwhen.project.project import Project
from shipwhen.project.store import parts
from shipwhen.project.store.kept import Entry, Kept, Stored
from shipwhen.project.store.merging import address_of

Blobs = Mapping[str, bytes | None]

# A count and not the time, because clocks tie and go back.
_NEXT_USE = "(SELECT coalesce(max(CAST(used AS INTEGER)), 0) + 1 FROM projects)"


@dataclass(frozen=True)
class News:
    """What was stored after some revision. It is unpacked apart, so as not to hold the lock."""

    revision: int
    title: str
    consent: str
    blobs: Blobs

    def over(self, kept: Kept | None = None) -> Kept:
        kept = replace(kept or Kept(Project()), consent=self.consent)
        return parts.unpacked(self.blobs, kept, self.title)


def entries(db: Connection) -> list[Entry]:
    rows = db.execute(
        "SELECT id, name, untitled, source, address, changed, CAST(revision AS INTEGER) "
        "FROM projects ORDER BY used DESC"
    )
    return [
        Entry(
            str(id),
            str(name or (untitled if source else say("No data"))),
            str(name),
            str(source),
            str(address),
            _time(at),
            n,
        )
        for id, name, untitled, source, address, at, n in rows
    ]


def news(db: Connection, id: str, since: int = 0, only: tuple[str, ...] = parts.ALL) -> News | None:
    """None if there is no such project."""
    row = db.execute(
        "SELECT revision, name, untitled, consent FROM projects WHERE id = ?", (id,)
    ).fetchone()
    if row is None:
        return None
    revision, title, consent = row[0], str(row[1] or row[2]), str(row[3])
    if not isinstance(revision, int) or revision < 1:
        raise parts.damaged(title)
    if revision == since:
        return News(revision, title, consent, {})
    written = dict(db.execute("SELECT part, revision FROM parts WHERE project = ?", (id,)))
    if not all(isinstance(written.get(part), int) for part in only):
        raise parts.damaged(title)
    blobs = {
        part: _content(db, id, part, title)
        for part in only
        # A store put back from a backup may differ in any part.
        if written[part] > since or not 0 < since < revision
    }
    return News(revision, title, consent, blobs)


def _content(db: Connection, id: str, part: str, title: str) -> bytes | None:
    query = "SELECT content FROM parts WHERE project = ? AND part = ?"
    try:
        return db.execute(query, (id, part)).fetchone()[0]
    except DatabaseError as error:
        if getattr(error, "sqlite_errorcode", None) == SQLITE_CORRUPT:
            # These pages are this project's alone, so the store need not be given up.
            raise parts.damaged(title) from error
        raise


def insert(db: Connection, kept: Kept, blobs: Blobs) -> Stored:
    # Hexadecimal, because an id that began with "-" would pass for a flag.
    id = secrets.token_hex(8)
    db.execute("INSERT INTO projects VALUES (?, 0, 0, '', '', '', '', '', '')", (id,))
    write(db, id, 1, kept, blobs)
    return Stored(id, 1, kept)


def write(db: Connection, id: str, revision: int, kept: Kept, blobs: Blobs) -> None:
    """Of `kept`, only what belongs to the parts in `blobs` is written."""
    project = kept.project
    db.executemany(
        "INSERT OR REPLACE INTO parts VALUES (?, ?, ?, ?)",
        [(id, part, revision, blob) for part, blob in blobs.items()],
    )
    columns = {"revision": revision, "changed": datetime.now(UTC).isoformat()}
    if parts.SETTINGS in blobs:
        columns |= {"name": project.name, "consent": kept.consent}
    if parts.DATA in blobs:
        with speaking(ENGLISH):
            untitled = replace(project, name="").title
        columns |= {"untitled": untitled, "source": project.source, "address": address_of(project)}
    changes = ", ".join(f"{name} = :{name}" for name in columns)
    db.execute(
        f"UPDATE projects SET used = {_NEXT_USE}, {changes} WHERE id = :id", columns | {"id": id}
    )


def touch(db: Connection, id: str) -> None:
    if not db.execute(f"UPDATE projects SET used = {_NEXT_USE} WHERE id = ?", (id,)).rowcount:
        raise missing(id)


def delete(db: Connection, id: str) -> None:
    if not db.execute("DELETE FROM projects WHERE id = ?", (id,)).rowcount:
        raise missing(id)
    db.execute("DELETE FROM parts WHERE project = ?", (id,))


def missing(id: str) -> InputError:
    return InputError(
        Message(
            "no-such-project",
            "The store has no project {id:q}. It may have been deleted.\nChoose one from the list "
            "of projects.",
            id=id,
        )
    )


def _time(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text).astimezone(UTC)
    except (TypeError, ValueError, OverflowError):
        # A damaged project is still listed, so that it can be deleted.
        return datetime.fromtimestamp(0, UTC)
