"""Nulab's Backlog, and Backlog Enterprise."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from reliability_core.messages import Message
from shipwhen.trackers import custom_fields, refusals
from shipwhen.trackers.addresses import Address
from shipwhen.trackers.connector import Connector, day_of, name_of, names_of, utc
from shipwhen.trackers.values import Credentials, Issue, Page, Place, Version

if TYPE_CHECKING:
    from shipwhen.trackers.client import Client

_PAGE = 100
#: The seconds that Nulab asks for between searches.
_PAUSE = 1
_OWN_TABS = ("find", "view", "board", "gantt")
_TABS = (*_OWN_TABS, "projects", "add", "wiki", "file", "git", "document")
_KEY = re.compile(r"([A-Z0-9_]+)(-\d+)?")
_NOT_FILTERS = ("projectId", "limit", "offset", "order", "sort", "simpleSearch", "allOver")
# Their names follow the user's language, and their ids do not. A custom status is never closed.
_CLOSED = (3, 4)
_RESOLUTIONS = {0: "Fixed", 1: "Won't fix", 2: "Invalid", 3: "Duplicate", 4: "Cannot reproduce"}


class Tracker(Connector):
    domains = ("backlog.com", "backlog.jp", "backlogtool.com")

    def __init__(self, place: Place, credentials: Credentials) -> None:
        super().__init__(place, credentials)
        prefix, self.key = _named(self.address)
        self.api = f"{prefix}/api/v2"
        self.asked: dict[str, Any] = {}
        query = [(name.removeprefix("condition."), value) for name, value in self.address.query]
        if dropped := [f"{n}={value}" for n, value in query if value and n not in _NOT_FILTERS]:
            self.notes.append(refusals.filter_dropped(dropped))

    @staticmethod
    def fits(address: Address) -> bool:
        return _split(address, _OWN_TABS) is not None

    @staticmethod
    def locate(address: Address) -> Place:
        return Place("backlog", address.text, address.origin, _named(address)[1])

    def headers(self) -> dict[str, str]:
        return {"Backlog-API-Key": self.credentials.token} if self.credentials.token else {}

    def identify(self, client: Client) -> str:
        if not self.credentials.token:
            raise refusals.token_needed(self.place)  # No project is public.
        user = client.get(f"{self.api}/users/myself").data["id"]
        self.asked = {"projectId[]": client.get(f"{self.api}/projects/{self.key}").data["id"]}
        self.notes.append(
            Message(
                "backlog-closing-day",
                "Backlog does not list the day on which a bug was closed, so its last update "
                "stands in. A later comment makes the fix look later.",
            )
        )
        return str(user)

    def pages(self, client: Client, since: datetime | None) -> Iterator[Page]:
        from shipwhen.trackers.client import sleep

        asked = self.asked | ({"updatedSince": utc(since)[:10]} if since else {})
        total, offset = self._count(client, asked), 0
        asked |= {"sort": "created", "order": "asc", "count": _PAGE}
        while True:
            rows = client.get(f"{self.api}/issues", {**asked, "offset": offset}).data
            yield Page([_issue(row) for row in rows], total)
            offset += len(rows)
            # A full page may be followed by what was filed since the count.
            if not rows or (offset >= total and len(rows) < _PAGE):
                return
            sleep(_PAUSE)

    def count(self, client: Client) -> int:
        return self._count(client, self.asked)

    def versions(self, client: Client, issues: Sequence[Issue]) -> Iterator[Version]:
        for row in client.get(f"{self.api}/projects/{self.key}/versions").data:
            day, shipped = day_of(row.get("releaseDueDate")), bool(row["archived"])
            # One that was archived before it was due did not ship on that day.
            early = shipped and day is not None and day > date.today()
            yield Version(row["name"], None if early else day, shipped)

    def _count(self, client: Client, asked: dict[str, Any]) -> int:
        return int(client.get(f"{self.api}/issues/count", asked).data["count"])


def _split(address: Address, tabs: tuple[str, ...]) -> tuple[str, str] | None:
    """The server's own path, and the project's key."""
    parts = address.parts
    for at, part in enumerate(parts[:-1]):
        if part in tabs and (key := _KEY.fullmatch(parts[at + 1])):
            return "".join(f"/{quote(each)}" for each in parts[:at]), key[1]
    return None


def _named(address: Address) -> tuple[str, str]:
    if found := _split(address, _TABS):
        return found
    raise refusals.no_project("backlog", "https://SPACE.backlog.com/find/PROJECT")


def _issue(row: dict[str, Any]) -> Issue:
    fields, resolution = row.get("customFields") or [], row.get("resolution") or {}
    return Issue(
        key=str(row["id"]),
        id=row["issueKey"],
        title=name_of(row["summary"]),
        created=row["created"],
        is_closed=row["status"]["id"] in _CLOSED,
        updated=row.get("updated") or "",
        status=name_of(row["status"]),
        resolution=_RESOLUTIONS.get(resolution.get("id", -1)) or name_of(resolution),
        type=name_of(row["issueType"]),
        severity=", ".join(custom_fields.filled(fields, "severity")),
        priority=name_of(row.get("priority")),
        components=names_of(row.get("category")),
        affected=names_of(row.get("versions")) or custom_fields.filled(fields, "affected"),
        planned=names_of(row.get("milestone")),
    )
