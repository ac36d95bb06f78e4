"""What can be done with the store. Each call is one transaction on a connection of its own."""

from __future__ import annotations

import os
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from sqlite3 import Connection

from reliability_core.messages import Message
from shipwhen.project.store import parts, rows
from shipwhen.project.store.database import explained, transaction
from shipwhen.project.store.kept import Entry, Kept, Stored
from shipwhen.project.store.merging import merged

Synced = tuple[Stored, tuple[Message, ...]]


class Store:
    """Any number of threads and processes may share one. Every failure is an `InputError`."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path).absolute()

    def entries(self) -> list[Entry]:
        """The last changed or opened comes first."""
        with transaction(self.path) as db:
            return rows.entries(db)

    def touch(self, id: str) -> None:
        """Mark a project as opened."""
        with transaction(self.path, write=True) as db:
            rows.touch(db, id)

    def add(self, kept: Kept) -> Stored:
        with explained(self.path):
            blobs = parts.packed(kept, parts.ALL)
        with transaction(self.path, write=True, create=True) as db:
            return rows.insert(db, kept, blobs)

    def load(self, id: str) -> Stored:
        with transaction(self.path) as db:
            news = rows.news(db, id)
        if news is None:
            raise rows.missing(id)
        return Stored(id, news.revision, news.over())

    def rename(self, id: str, name: str) -> None:
        with transaction(self.path, write=True) as db:
            if (news := rows.news(db, id, only=(parts.SETTINGS,))) is None:
                raise rows.missing(id)
            kept = _named(news.over(), name)
            rows.write(db, id, news.revision + 1, kept, parts.packed(kept, {parts.SETTINGS}))

    def delete(self, id: str) -> None:
        """Its bytes are overwritten, not only unlisted."""
        with transaction(self.path, write=True) as db:
            rows.delete(db, id)

    def sync(self, base: Stored, mine: Kept) -> Synced:
        """Store how `mine` differs from `base`, and take in what others have stored since.

        The result is the next call's `base`. Its id is new if mine had to be kept apart.
        """
        if not (changed := parts.differing(base.kept, mine)):
            return self._caught_up(base, mine), ()
        # The slow work is done before the lock is taken.
        with explained(self.path):
            blobs = parts.packed(mine, changed)
        with transaction(self.path, write=True, create=True) as db:
            news = rows.news(db, base.id, base.revision)
            if news is None:
                return _added_again(db, mine, blobs)
            theirs, kept, said = base.kept, mine, tuple[Message, ...]()
            if news.revision != base.revision:
                theirs = news.over(base.kept)
                if (result := merged(base.kept, mine, theirs)) is None:
                    return _copied(db, mine, blobs, news.title)
                kept, said = result
            if not (wanted := parts.differing(theirs, kept)):
                return Stored(base.id, news.revision, _or_mine(kept, mine)), said
            revision = max(news.revision, base.revision) + 1
            rows.write(db, base.id, revision, kept, _repacked(kept, wanted, mine, blobs))
            return Stored(base.id, revision, _or_mine(kept, mine)), said

    def _caught_up(self, base: Stored, mine: Kept) -> Stored:
        with transaction(self.path) as db:
            news = rows.news(db, base.id, base.revision)
        if news is None:
            raise rows.missing(base.id)
        if news.revision == base.revision:
            return base
        return Stored(base.id, news.revision, _or_mine(news.over(mine), mine))


def _or_mine(kept: Kept, mine: Kept) -> Kept:
    return kept if parts.differing(kept, mine) else mine


def _named(kept: Kept, name: str) -> Kept:
    return replace(kept, project=replace(kept.project, name=name))


def _repacked(kept: Kept, wanted: set[str], mine: Kept, blobs: rows.Blobs) -> rows.Blobs:
    """`blobs` are some parts of `mine`, and serve wherever `kept` is the same."""
    ready = (wanted & blobs.keys()) - parts.differing(kept, mine)
    return {part: blobs[part] for part in ready} | parts.packed(kept, wanted - ready)


def _added_again(db: Connection, mine: Kept, blobs: rows.Blobs) -> Synced:
    said = Message(
        "store-added-again",
        "{title:q} had been deleted elsewhere. It was stored again, with your change.\nDelete it "
        "again if it is not needed.",
        title=mine.project.title,
    )
    return rows.insert(db, mine, _repacked(mine, set(parts.ALL), mine, blobs)), (said,)


def _copied(db: Connection, mine: Kept, blobs: rows.Blobs, title: str) -> Synced:
    now = datetime.now()
    name = Message(
        "store-copy-name",
        "{title} (conflicting copy, {day} {time})",
        title=mine.project.title,
        day=now.date(),
        time=now.time().isoformat("seconds"),
    ).worded()
    said = Message(
        "store-copied",
        "Another tab or program changed {title:q} in a way that does not fit with your change. "
        "Nothing was overwritten: you are now working on a copy, “{copy}”.\nCompare the two, and "
        "delete the one that you do not need.",
        title=title,
        copy=name,
    )
    copy = _named(mine, name)
    return rows.insert(db, copy, _repacked(copy, set(parts.ALL), mine, blobs)), (said,)
