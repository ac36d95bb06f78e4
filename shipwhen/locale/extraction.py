"""Collects every template in the source into one catalogue."""

from __future__ import annotations

import io
from pathlib import Path
from typing import Any

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import write_po

from shipwhen.paths import ROOT

TEMPLATE = Path(__file__).with_name("shipwhen.pot")

_KEYWORDS: dict[str, Any] = {
    "Message": ((1, "c"), 2),
    "Plural": ((1, "c"), 2, 3),
    "say": None,
    "say_n": (1, 2),
    "pgettext": ((1, "c"), 2),
}


def extracted() -> Catalog:
    """A message's code is its context."""
    catalogue = Catalog(project="shipwhen")
    for folder in ("pages", "reliability_core", "shipwhen"):
        for path in sorted((ROOT / folder).rglob("*.py")):
            for _, template, _, code in extract_from_file("python", path, _KEYWORDS):
                catalogue.add(template, context=code)
    return catalogue


def as_po(catalogue: Catalog, header: bool = False) -> bytes:
    file = io.BytesIO()
    write_po(file, catalogue, width=100, no_location=True, omit_header=not header, sort_output=True)
    return file.getvalue()
