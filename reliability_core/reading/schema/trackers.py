"""The row counts at which trackers cut an export short."""

from reliability_core.reading.schema.vocabulary import FILES

_CAPS = [cap for file in FILES for cap in file.get("caps", ())]


def _names_by_rows(created: str | None) -> dict[int, tuple[str, ...]]:
    found: dict[int, tuple[str, ...]] = {}
    for cap in _CAPS:
        if cap.get("created") == created:
            found[cap["rows"]] = (*found.get(cap["rows"], ()), cap["name"])
    return found


#: For a row count, the trackers that stop there.
EXPORT_CAPS = _names_by_rows(None)
#: Counts too common to suspect in any file, by the created header that gives the tracker away.
PAGE_CAPS = {cap["created"]: _names_by_rows(cap["created"]) for cap in _CAPS if "created" in cap}
