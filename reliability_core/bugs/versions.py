"""The order of a tracker's versions."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from reliability_core.bugs.bugs import Bugs
from reliability_core.tags import fold

_NUMBERED = re.compile(r"(\D{0,80})(\d{1,9}(?:[._\-/ q]{1,2}\d{1,9}){0,5})(.*)", re.DOTALL)
_EARLY = re.compile(r"alpha|beta|rc|pre|snapshot|dev")


def newest_first(bugs: Bugs, header: str, versions: Iterable[str]) -> list[str]:
    """By number where they are numbered alike, and the rest by when their bugs were found."""
    tags, found = bugs.reports.columns[header], bugs.reports.found
    known = ~np.isnat(found)
    groups, days = tags.group_of[known], found[known].astype(float)
    counts, sums = (np.bincount(groups, each, len(tags.groups)) for each in (None, days))
    seen, total = Counter[str](), Counter[str]()
    for values, count, days_sum in zip(tags.groups, counts.tolist(), sums.tolist(), strict=True):
        for value in values:
            seen[value] += count
            total[value] += days_sum

    parts = {version: _NUMBERED.match(fold(version)) for version in versions}
    prefixes = Counter(_prefix(match) for match in parts.values() if match)
    usual = max(prefixes, key=prefixes.__getitem__, default=None)

    def recency(version: str) -> tuple[bool, list[int], bool, float]:
        when = total[fold(version)] / max(seen[fold(version)], 1)
        if not (match := parts[version]) or _prefix(match) != usual:
            return False, [], False, when
        numbers = [int(each) for each in re.findall(r"\d+", match[2])]
        if len(numbers) == 2 and numbers[0] <= 12 and 1990 < numbers[1] < 2100:
            numbers.reverse()  # Q4 2025
        return True, numbers, not _EARLY.search(match[3]), when

    return sorted(parts, key=recency, reverse=True)


def _prefix(match: re.Match[str]) -> str:
    return match[1].strip(" -_.").removesuffix("v")
