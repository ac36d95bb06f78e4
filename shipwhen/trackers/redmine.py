"""Redmine."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

from reliability_core.messages import Message
from shipwhen.trackers import custom_fields, refusals
from shipwhen.trackers.addresses import Address
from shipwhen.trackers.connector import Connector, milestone, name_of, names_of, utc
from shipwhen.trackers.values import Credentials, Issue, Page, Place, Version

if TYPE_CHECKING:
    from shipwhen.trackers.client import Client

Row = dict[str, Any]

_PAGE = 100
# Jira's and Backlog's keys, after the same "projects", are in capitals.
_IDENTIFIER = re.compile(r"[a-z0-9_-]+")
_TABS = (
    *("issues", "roadmap", "versions", "activity", "wiki", "news", "documents", "files", "boards"),
    *("repository", "settings", "time_entries", "queries", "search", "agile"),
)
_NOT_FILTERS = re.compile(
    r"set_filter|sort|page|per_page|limit|offset|group_by|utf8|format|jump|tab|include|type"
    r"|project_id|display_type|(c|t|op|v|operators|values|query)\[.*"
)


class Tracker(Connector):
    def __init__(self, place: Place, credentials: Credentials) -> None:
        super().__init__(place, credentials)
        self.api, self.name = _named(self.address)
        self.issues = f"{self.api}/projects/{self.name}/issues.json"
        self.asked: Row = {"status_id": "*"}
        if dropped := _filters(self.address):
            self.notes.append(refusals.filter_dropped(dropped))
        if any(each.startswith(("query_id", "subproject_id")) for each in dropped):
            # Those can take in subprojects that the server leaves out by default.
            self.asked["subproject_id"] = "*"
        self.project_versions: dict[str, list[Row]] = {}
        self.closed_statuses: set[int] | None = None

    @staticmethod
    def fits(address: Address) -> bool:
        return "-" not in address.parts and _split(address) is not None

    @staticmethod
    def locate(address: Address) -> Place:
        return Place("redmine", address.text, address.origin, _named(address)[1])

    def headers(self) -> dict[str, str]:
        return {"X-Redmine-API-Key": self.credentials.token} if self.credentials.token else {}

    def identify(self, client: Client) -> str:
        user = self._user(client)
        # Linking an issue as a duplicate, or unlinking it, does not mark it as changed.
        asked = {**self.asked, "duplicates": "*", "sort": "id:desc", "limit": _PAGE}
        copies = client.get(self.issues, asked).data
        self.query = ascii((copies["total_count"], [row["id"] for row in copies["issues"]]))
        return user

    def pages(self, client: Client, since: datetime | None) -> Iterator[Page]:
        asked = {**self.asked, "sort": "id", "limit": _PAGE, "include": "relations"}
        if since:
            asked["updated_on"] = f">={utc(since)}"
        offset = 0
        while True:
            found = client.get(self.issues, {**asked, "offset": offset}).data
            yield Page([self._issue(client, row) for row in found["issues"]], found["total_count"])
            offset += len(found["issues"])
            if not found["issues"] or offset >= found["total_count"]:
                break
        # A key that was reset meanwhile is no error to Redmine, which shows what anyone may see.
        self._user(client)

    def count(self, client: Client) -> int:
        return int(client.get(self.issues, {**self.asked, "limit": 1}).data["total_count"])

    def versions(self, client: Client, issues: Sequence[Issue]) -> Iterator[Version]:
        for row in self._versions(client, self.name):
            # One that shipped early was closed by its last change, which alone is only a guess.
            due = row.get("due_date")
            yield milestone(row["name"], row["status"], due, due and row["updated_on"])

    def _user(self, client: Client) -> str:
        if not self.credentials.token:
            return ""
        reply = client.get(f"{self.api}/users/current.json", allow=(403,))
        if reply.status == 403:
            advice = Message(
                "redmine-api-off",
                "Or its REST API is off. An administrator turns that on under Administration, "
                "Settings, API.",
            )
            raise refusals.token_refused(self.place, advice)
        return str(reply.data["user"]["id"])

    def _versions(self, client: Client, project: str) -> list[Row]:
        if project not in self.project_versions:
            found = client.get(f"{self.api}/projects/{project}/versions.json").data
            self.project_versions[project] = found["versions"]
        return self.project_versions[project]

    def _version_name(self, client: Client, value: str, project: int) -> str:
        """A custom field of the format "Version" holds an id, and any other holds the name."""
        if not value.isdecimal():
            return value
        rows = self._versions(client, self.name)
        if not any(value in (str(row["id"]), row["name"]) for row in rows):
            rows = self._versions(client, str(int(project)))  # A subproject has its own.
        name = next((row["name"] for row in rows if str(row["id"]) == value), value)
        if name != value and any(row["name"] == value for row in rows):
            self.notes.append(
                Message(
                    "redmine-version-number",
                    "The affected version {value:q} is taken as Redmine's own number for {name:q}, "
                    "though another version has that name.\nCheck the versions of a few bugs.",
                    value=value,
                    name=name,
                )
            )
        return name

    def _is_closed(self, client: Client, status: Row) -> bool:
        if "is_closed" in status:
            return bool(status["is_closed"])
        # Older servers have the flag only in their list of statuses.
        if self.closed_statuses is None:
            rows = client.get(f"{self.api}/issue_statuses.json").data["issue_statuses"]
            self.closed_statuses = {row["id"] for row in rows if row.get("is_closed")}
        return status["id"] in self.closed_statuses

    def _issue(self, client: Client, row: Row) -> Issue:
        fields, closed = row.get("custom_fields") or [], self._is_closed(client, row["status"])
        is_copy = any(
            link["relation_type"] == "duplicates" and link["issue_id"] == row["id"]
            for link in row.get("relations") or []
        )
        resolution = custom_fields.outcome(custom_fields.filled(fields, "resolution"))
        return Issue(
            key=str(row["id"]),
            id=str(row["id"]),
            title=name_of(row["subject"]),
            created=row["created_on"],
            is_closed=closed,
            closed=row.get("closed_on") or "",
            updated=row.get("updated_on") or "",
            status=name_of(row["status"]),
            resolution="Duplicate" if is_copy else resolution,
            type=name_of(row["tracker"]),
            severity=", ".join(custom_fields.filled(fields, "severity")),
            priority=name_of(row.get("priority")),
            # A copy stays open until its original is closed, and until then has no resolution.
            labels=("Duplicate",) if is_copy and not closed else (),
            components=names_of(row.get("category")),
            affected=tuple(
                self._version_name(client, value, row["project"]["id"])
                for value in custom_fields.filled(fields, "affected")
            ),
            planned=names_of(row.get("fixed_version")),
        )


def _split(address: Address) -> tuple[str, str] | None:
    """The server's own path, and the project."""
    parts = [re.sub(r"\.(json|csv|atom|pdf|xml)$", "", part) for part in address.parts]
    if parts[-1:] == ["issues"] and address.get("project_id") and "projects" not in parts:
        parts[-1:] = ["projects", address.get("project_id")]
    for at, part in enumerate(parts[:-1]):
        name, rest = parts[at + 1], parts[at + 2 :]
        if part == "projects" and _IDENTIFIER.fullmatch(name) and (not rest or rest[0] in _TABS):
            return "".join(f"/{quote(each)}" for each in parts[:at]), name
    return None


def _named(address: Address) -> tuple[str, str]:
    if found := _split(address):
        return found
    raise refusals.no_project("redmine", "https://HOST/projects/PROJECT/issues")


def _filters(address: Address) -> list[str]:
    found = []
    for name, value in address.query:
        if name in ("f[]", "fields[]"):
            sign = address.get(f"op[{value}]") or address.get(f"operators[{value}]")
            lists = (f"v[{value}][]", f"values[{value}][]")
            values = "|".join(each for key, each in address.query if key in lists)
            name, value = value, sign.removeprefix("=") + values
        if name and value and not _NOT_FILTERS.fullmatch(name):
            found.append(f"{name}={value}")
    return [each for each in found if each != "status_id=*"]
