"""What a team's own field holds, by its name."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from reliability_core.reading.schema.headers import ROLE_WORDS, keys_of
from reliability_core.reading.schema.values import NOT_FIXED, is_not_fault, means
from shipwhen.trackers.connector import names_of

# The reader's words for a version also name the one planned for the fix.
_VERSION = re.compile(r"(?i)version|release|バージョン|版本|버전")
_FOUND = re.compile(r"(?i)affect|found|detect|reported|betroffen|発生|発見|検出|影響|影响|发现")
_OTHER = re.compile(r"(?i)(?<![a-z])(os|browser|android|ios)(?![a-z])|ブラウザ")


@lru_cache(maxsize=1000)
def role_of(name: str) -> str:
    """One of "affected", "severity" and "resolution", or nothing."""
    if _VERSION.search(name) and _FOUND.search(name):
        return "" if _OTHER.search(name) else "affected"
    if name.strip().casefold() in ("found in", "version"):
        return "affected"
    keys = set(keys_of(name))
    return next((role for role in ("severity", "resolution") if keys & set(ROLE_WORDS[role])), "")


def filled(fields: Iterable[dict[str, Any]], role: str) -> tuple[str, ...]:
    """The values of the first field that has this role and is filled in."""
    found = (names_of(field.get("value")) for field in fields if role_of(field["name"]) == role)
    return next(filter(None, found), ())


def outcome(said: Sequence[str]) -> str:
    """The first value that rejects a report, or else says it was not fixed. Others may be prose."""
    unfixed = (each for each in said if means(each, NOT_FIXED))
    return next(filter(is_not_fault, said), "") or next(unfixed, "")
