"""Write simulated-tracker.csv: a made-up Jira export of one release that is still in testing."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from random import Random

SEED = 15
START = datetime(2026, 8, 31)
DAYS = 110
EXPORTED = START + timedelta(days=DAYS)

# A delayed S-shaped curve. The last day's rate is a little under half the average.
FAULTS = 760
RATE = 3.4 / DAYS
# Each weekday's share of the finding, from Monday. They average 1.
WEEK = (1.25, 1.35, 1.35, 1.3, 1.15, 0.3, 0.3)
# The shape of a gamma factor on each day's rate: lower is burstier.
STEADINESS = 20.0

HEADER = (
    *("Summary", "Issue key", "Issue Type", "Status", "Priority", "Resolution"),
    *("Created", "Updated", "Resolved", "Affects Version/s", "Component/s"),
)
PRIORITIES = {"Highest": 4, "High": 20, "Medium": 50, "Low": 26}
COMPONENTS = {"Checkout": 30, "Search": 22, "Accounts": 18, "Reports": 18, "Notifications": 12}
# Other rows, for each fault found.
EXTRAS = {
    ("Bug", "Duplicate"): 0.04,
    ("Bug", "Cannot Reproduce"): 0.015,
    ("Task", "Done"): 0.04,
    ("Story", "Done"): 0.025,
}
WONT_FIX = 0.03


def s_curve(day: float, faults: float, rate: float) -> float:
    return faults * (1 - (1 + rate * day) * math.exp(-rate * day))


def arrivals(random: Random, expected: float) -> int:
    """A Poisson count."""
    count, waited = 0, random.expovariate(1)
    while waited < expected:
        count, waited = count + 1, waited + random.expovariate(1)
    return count


def reports(
    random: Random, start: datetime, days: int, found_by: Callable[[float], float]
) -> Iterator[tuple[datetime, str, str]]:
    """When each row was filed, its type, and how it will be resolved."""
    for day in range(days):
        burst = random.gammavariate(STEADINESS, 1 / STEADINESS)
        expected = (found_by(day + 1) - found_by(day)) * WEEK[(start.weekday() + day) % 7] * burst
        kinds = [
            ("Bug", "Won't Fix" if random.random() < WONT_FIX else "Fixed")
            for _ in range(arrivals(random, expected))
        ]
        for kind, share in EXTRAS.items():
            kinds += [kind] * arrivals(random, expected * share)
        for issue_type, resolution in kinds:
            minute = random.randrange(9 * 60, 18 * 60)
            yield start + timedelta(days=day, minutes=minute), issue_type, resolution


def resolved_at(random: Random, created: datetime) -> datetime:
    """Fixes take 5 days on average at first and 11 by the end, and land in office hours."""
    mean = 5 + 6 * (created - START) / (EXPORTED - START)
    return in_office_hours(created + timedelta(days=random.expovariate(1 / mean), minutes=20))


def in_office_hours(moment: datetime) -> datetime:
    while moment.weekday() >= 5 or not 9 <= moment.hour < 19:
        moment += timedelta(hours=5)
    return moment


def pick(random: Random, weights: dict[str, int]) -> str:
    return random.choices(list(weights), list(weights.values()))[0]


def jira_row(
    issue_type: str,
    status: str,
    priority: str,
    resolution: str,
    created: datetime,
    resolved: datetime,
) -> tuple[str, ...]:
    """The cells from “Issue Type” to “Resolved”, as they stand on the day of the export."""
    filed, closed = (f"{moment:%d/%b/%y %H:%M}" for moment in (created, resolved))
    if status == "Done":
        return issue_type, status, priority, resolution, filed, closed, closed
    return issue_type, status, priority, "", filed, filed, ""


def as_csv(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def jira_export(rows: list[tuple[str, ...]]) -> str:
    # Jira lists the newest first.
    return as_csv([HEADER, *reversed(rows)])


def export(seed: int = SEED) -> str:
    random = Random(seed)
    filed = sorted(reports(random, START, DAYS, lambda day: s_curve(day, FAULTS, RATE)))
    rows = []
    for number, (created, issue_type, resolution) in enumerate(filed, 1):
        resolved = resolved_at(random, created)
        component = pick(random, COMPONENTS)
        status = "Done" if resolved < EXPORTED else pick(random, {"To Do": 3, "In Progress": 2})
        priority = pick(random, PRIORITIES)
        cells = jira_row(issue_type, status, priority, resolution, created, resolved)
        summary = f"Simulated {issue_type.lower()} {number} in {component}"
        rows.append((summary, f"SIM-{number}", *cells, "2.0", component))
    return jira_export(rows)


if __name__ == "__main__":
    Path(__file__).with_name("simulated-tracker.csv").write_bytes(export().encode())
