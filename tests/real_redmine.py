"""Debian's Redmine on loopback, with a simulated project in a temporary database of its own.

The public project `demo` has shipped 1.0 and 1.1, and is testing 2.0. `secret` is private.
Days are counted back from the real today, since a fetch's "now" is the real one.
"""

import json
import os
import secrets
import sqlite3
import subprocess
import tempfile
import time
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, replace
from datetime import date, datetime, timedelta
from pathlib import Path

import httpx
import pytest

HOME = Path("/usr/share/redmine")
PACKAGED = Path("/var/lib/dbconfig-common/sqlite3/redmine/instances/default/redmine_default")
CLOSED = ("Closed", "Rejected", "検証済み")


@dataclass(frozen=True)
class Issue:
    id: int
    title: str
    found: datetime
    closed: datetime | None
    target: str | None
    component: str
    status: str = "Closed"
    type: str = "Bug"
    priority: str = "Normal"
    affected: str | None = None
    copy_of: int | None = None
    private: bool = False
    project: str = "demo"

    @property
    def version(self):
        return self.affected or self.target

    @property
    def is_bug(self):
        return self.type == "Bug" and self.status != "Rejected" and not self.copy_of

    @property
    def is_open(self):
        return self.status not in CLOSED


def _simulated(today):
    issues = []

    def add(ago, target, fixed_in=2, **other):
        number = len(issues) + 1
        day = today - timedelta(ago)
        found = datetime(day.year, day.month, day.day, 12).astimezone()
        closed = None if fixed_in is None else found + timedelta(fixed_in)
        part = ("Editor", "Sync", "Export")[number % 3]
        issue = Issue(number, f"Simulated issue {number}", found, closed, target, part)
        issues.append(replace(issue, **other))

    for version, start, count in (("1.0", 330, 28), ("1.1", 210, 28), ("2.0", 90, 46)):
        for n in range(count):
            # Each bug takes longer to find than the last.
            ago = start - round(80 * (0.25 * n / count + 0.75 * (n / count) ** 4))
            add(ago, version, priority="Urgent" if n % 9 == 4 else "Normal")
    add(70, "2.0", None, status="New", priority="Urgent")
    add(55, "2.0", None, status="In Progress", priority="Immediate")
    add(80, "2.0", status="Feedback", priority="Urgent")  # Reopened: it keeps its closing day.
    add(75, "2.0", None, status="Resolved")
    add(72, "2.0", None, status="Done by developer")
    add(85, "2.0", status="検証済み", title="保存すると文字化けする (simulated)")
    add(84, "2.0", private=True)
    add(60, "2.0", None, status="New", private=True)
    for ago in (110, 100):
        add(ago, "2.0", affected="1.1")
    for n in range(3):
        add(82 - n, "2.0", copy_of=57 + n)
        add(78 - n, "2.0", status="Rejected")
    for n in range(12):
        add(88 - 5 * n, "2.0", type="Feature" if n % 4 else "Support")
    for n in range(5):
        add(50 - n, None, project="secret")
    return tuple(issues)


@dataclass(frozen=True)
class Redmine:
    origin: str
    key: str
    #: As seeded, in both projects.
    issues: tuple[Issue, ...]
    released: dict[str, date]
    #: The id of a saved query that shows only open bugs.
    query: int
    statuses: dict[str, int]

    @property
    def address(self):
        return f"{self.origin}/projects/demo/issues"

    def bugs(self, version=None):
        """The real bugs of `demo`: 112, of which 54 are in 2.0; 6 are open, 3 of them serious."""
        own = [issue for issue in self.issues if issue.project == "demo" and issue.is_bug]
        return [issue for issue in own if version in (None, issue.version)]

    def call(self, method, path, body=None):
        reply = httpx.request(
            method,
            self.origin + path,
            json=body,
            headers={"X-Redmine-API-Key": self.key},
            timeout=60,
            trust_env=False,
        )
        reply.raise_for_status()
        return reply.json() if reply.content else None

    def create(self, subject, **fields):
        """Files a bug, and returns its id. The server is shared: delete it afterwards."""
        issue = {"project_id": "demo", "tracker_id": 1, "subject": subject, **fields}
        return self.call("POST", "/issues.json", {"issue": issue})["issue"]["id"]

    def change(self, number, status=None, **fields):
        if status:
            fields["status_id"] = self.statuses[status]
        self.call("PUT", f"/issues/{number}.json", {"issue": fields})

    def delete(self, number):
        self.call("DELETE", f"/issues/{number}.json")


def _prepare(folder):
    """An instance with the package's tables, and none of its data."""
    for name in ("config", "log", "tmp", "files", "public"):
        (folder / name).mkdir()
    database = folder / "redmine.sqlite3"
    with (
        closing(sqlite3.connect(f"file:{PACKAGED}?mode=ro", uri=True)) as packaged,
        closing(sqlite3.connect(database)) as own,
    ):
        schema = "SELECT sql FROM sqlite_master WHERE sql NOT NULL AND name NOT LIKE 'sqlite_%'"
        statements = [sql for (sql,) in packaged.execute(schema)]
        own.executescript(";".join(["BEGIN", *statements, "COMMIT"]))
    settings = {"adapter": "sqlite3", "database": str(database), "timeout": 20000}
    (folder / "config/database.yml").write_text(json.dumps({"production": settings}))
    (folder / "config/secret_key.txt").write_text(secrets.token_hex(32))
    (folder / "Gemfile").write_text(f'eval_gemfile "{HOME}/Gemfile"\ngem "webrick"\n')
    return {
        **{name: value for name, value in os.environ.items() if name != "DATABASE_URL"},
        "RAILS_ENV": "production",
        "LANG": "C.UTF-8",
        "BUNDLE_GEMFILE": str(folder / "Gemfile"),
        # Debian looks for an instance's database, log and cache under HOME/instances.
        "REDMINE_INSTANCE": f"../../../..{folder}",
    }


@contextmanager
def running_redmine():
    if not (HOME / "config.ru").exists() or not os.access(PACKAGED, os.R_OK):
        reason = "Needs Debian's redmine and redmine-sqlite, and leave to read their database."
        if os.environ.get("SHIPWHEN_REQUIRE_REDMINE") == "1":
            pytest.fail(reason)
        pytest.skip(reason)
    today = date.today()
    issues = _simulated(today)
    ages = {"1.0": 240, "1.1": 120, "2.0": -30}
    released = {name: today - timedelta(age) for name, age in ages.items()}
    versions = [(name, day, "closed" if day < today else "open") for name, day in released.items()]
    with tempfile.TemporaryDirectory(prefix="redmine-") as name:
        folder = Path(name)
        environment = _prepare(folder)
        plan = {"versions": versions, "issues": [asdict(issue) for issue in issues]}
        (folder / "plan.json").write_text(json.dumps(plan, default=str))
        output, ready = folder / "output", folder / "ready.json"
        with (
            output.open("wb") as log,
            subprocess.Popen(
                ["ruby", Path(__file__).with_suffix(".rb"), folder],
                cwd=HOME,
                env=environment,
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
            ) as server,
        ):
            try:
                deadline = time.monotonic() + 180
                while not ready.exists():
                    if server.poll() is not None or time.monotonic() > deadline:
                        pytest.fail(f"Redmine did not start:\n{output.read_text()[:4000]}")
                    time.sleep(0.05)
                facts = json.loads(ready.read_text())
                origin = f"http://127.0.0.1:{facts.pop('port')}"
                yield Redmine(origin, issues=issues, released=released, **facts)
            finally:
                server.kill()


@pytest.fixture(scope="session")
def redmine():
    with running_redmine() as server:
        yield server
