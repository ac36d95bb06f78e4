"""Release days guessed from the bugs alone, for the user to confirm."""

from __future__ import annotations

from datetime import date

import numpy as np

from reliability_core.bugs import Bugs


def guessed(bugs: Bugs) -> dict[str, date]:
    """A day for each version that seems to have been released, oldest first."""
    if (tags := bugs.tags("version")) is None:
        return {}
    found, days = bugs.reports.found, {}
    dated = found <= np.datetime64(bugs.now)
    for version, count in tags.tally(dated).items():
        if count >= 5:
            day = np.sort(found[dated & tags.having([version])])[count // 4].item()
            if (bugs.now - day).days >= 90:
                days[version] = day
    return dict(sorted(days.items(), key=lambda each: each[1]))
