"""The fields that GitHub and GitLab lack, and that teams keep in labels such as "area: parser"."""

from __future__ import annotations

import re
from collections.abc import Iterable

_SCOPED = re.compile(r"(\w+)\s*[:/-]+\s*(\S.*)")


def components(labels: Iterable[str]) -> tuple[str, ...]:
    return tuple(found[2] for found in _scoped(labels, "component", "comp", "area", "module"))


def severity(labels: Iterable[str]) -> str:
    """The whole label, as "1" alone would not say which end is the serious one."""
    return next((found[0] for found in _scoped(labels, "severity", "sev")), "")


def _scoped(labels: Iterable[str], *scopes: str) -> list[re.Match[str]]:
    matches = map(_SCOPED.fullmatch, labels)
    return [found for found in matches if found and found[1].lower() in scopes]
