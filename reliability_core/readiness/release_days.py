"""Release days guessed from the bugs alone, for the user to confirm."""

from __future__ import annotations

from datetime import date, timedelta

import numpy as np

from reliability_core.bugs import Bugs
from reliability_core.bugs.reports import Outcome
from reliability_core.history import Array
from reliability_core.readiness.filed import MONTH, Filed
from reliability_core.reading.schema.headers import keys_of
from reliability_core.reading.schema.vocabulary import FILES
from reliability_core.strays import last_credible
from reliability_core.tags import fold
from reliability_core.text import key

_FIX_HEADERS = {
    key(header)
    for file in FILES
    for name, table in file.get("headers", {}).items()
    if "planned" in name
    for header in table.get("version", ())
}

#: The fewest bugs of a version, and the fewest in the month of its surge.
_FEWEST, _FEWEST_IN_SURGE = 5, 4
#: Development surges too. A release's is this old, and has died down to this share of the peak.
_SURGE_AGE, _DIED_DOWN = 90, 0.25
#: A version is finished after so many days with no fix, if at most this share of it is open.
_NO_FIX_DAYS, _LEFT_OPEN = 14, 0.1


def guessed(bugs: Bugs) -> dict[str, date]:
    """A day for each version that seems to have been released, oldest first.

    It is the version's last fix, where a column says in which version each bug is fixed, and
    otherwise the eve of the sharpest rise in its reports.
    """
    bugs = bugs.as_of(bugs.now)
    if (tags := bugs.tags("version")) is None:
        return {}
    filed, by_fixes = Filed.of(bugs), _last_fixes(bugs)
    since, start = filed.since(bugs.now), filed.start(bugs.now)
    dated, days = ~np.isnan(since), {}
    for version, count in tags.tally(dated).items():
        day = by_fixes.get(fold(version))
        if fold(version) not in by_fixes and count >= _FEWEST:
            surge = _surge(np.sort(since[dated & tags.having([version])]))
            day = None if surge is None else bugs.now + timedelta(surge)
            # Every older version seems to surge when the export begins.
            day = day if day and (day - start).days >= MONTH else None
        if day:
            days[version] = day
    return dict(sorted(days.items(), key=lambda each: each[1]))


def fix_version_header(bugs: Bugs) -> str | None:
    """The column that says where a bug is to be fixed, and not where it was found."""
    return next((h for h in bugs.release_filters if _FIX_HEADERS.intersection(keys_of(h))), None)


def _last_fixes(bugs: Bugs) -> dict[str, date | None]:
    """By folded version, with None for one that is still being worked on."""
    if (header := fix_version_header(bugs)) is None:
        return {}
    reports, days = bugs.reports, dict[str, date | None]()
    tags = reports.columns[header]
    fixed = (reports.outcome == Outcome.FIXED) & ~np.isnat(reports.closed)
    for version, count in tags.tally(reports.is_fault).items():
        if count < _FEWEST:
            continue
        rows = tags.having([version])
        if (rows & reports.is_open).sum() > _LEFT_OPEN * count:
            days[fold(version)] = None
        elif (rows & fixed).any():
            last = last_credible(reports.closed[rows & fixed])
            days[fold(version)] = last if (bugs.now - last).days >= _NO_FIX_DAYS else None
    return days


def _surge(days: Array) -> int | None:
    """The day whose next month most outdoes its last. `days` are sorted, and today is 0."""
    eves = np.unique(days) - 1
    counts = np.searchsorted(days, eves + np.array([[-MONTH], [0], [MONTH]]), "right")
    before, after = np.diff(counts, axis=0)
    # On this scale (Anscombe's), a Poisson count has the same noise at any size.
    best = np.argmax(np.sqrt(after + 3 / 8) - np.sqrt(before + 3 / 8))
    died_down = (days > -MONTH).sum() <= _DIED_DOWN * after.max()
    found = after[best] >= _FEWEST_IN_SURGE and eves[best] <= -_SURGE_AGE and died_down
    return int(eves[best]) if found else None
