"""Real bugs by version, from a folder with `bugs.csv.gz` and `releases.csv`.

The first has `source, project, version, id, created, resolved, resolution, severity, component`,
and the second `project, version, released`. docs/benchmarks.md says where they come from.
"""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd

import reliability_core as rc

#: The first and last day on which each source has every bug.
WHOLE = {
    "spear": (date.min, date(2018, 9, 6)),
    "tidev": (date(2011, 7, 1), date(2021, 11, 6)),
    "vieira": (date(2009, 7, 1), date(2018, 6, 30)),
}
#: The third has fixed bugs only.
WITH_OPEN_BUGS = ("spear", "tidev")
HEADERS = {
    "id": "Issue key",
    "created": "Created",
    "resolved": "Resolved",
    "resolution": "Resolution",
    "severity": "Priority",
    "version": "Affects Version/s",
    "component": "Component/s",
}


@dataclass(frozen=True)
class Project:
    source: str
    name: str
    bugs: rc.Bugs
    #: By version, where the day is known.
    released: dict[str, date]
    whole_from: date
    whole_to: date


def projects(folder, sources=tuple(WHOLE)):
    """Each project's tracker, read as a user's Jira export would be."""
    table = pd.read_csv(Path(folder) / "bugs.csv.gz", dtype=str, keep_default_na=False)
    releases = pd.read_csv(Path(folder) / "releases.csv", dtype=str).dropna()
    for (source, name), rows in table[table.source.isin(sources)].groupby(["source", "project"]):
        export = rows[list(HEADERS)].rename(columns=HEADERS).to_csv(index=False).encode()
        own = releases[releases.project == name]
        released = dict(zip(own.version, map(date.fromisoformat, own.released), strict=True))
        yield Project(source, name, rc.read_bugs(export), released, *WHOLE[source])
