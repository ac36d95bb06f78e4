"""Projects, kept in SQLite as the user works. docs/reference.md describes the format."""

from shipwhen.project.store.database import default_path
from shipwhen.project.store.kept import Entry, Kept, Stored
from shipwhen.project.store.store import Store

__all__ = ["Entry", "Kept", "Store", "Stored", "default_path"]
