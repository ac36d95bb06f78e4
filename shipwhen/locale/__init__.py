"""The languages, and their catalogues. `python -m shipwhen.locale` brings those up to date."""

from __future__ import annotations

import gettext
import io
import locale
import os
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from reliability_core.messages import ENGLISH, Language

#: Each in its own words.
NAMES = {"en": "English", "ja": "日本語"}


def path_of(code: str) -> Path:
    return Path(__file__).with_name(f"{code}.po")


@cache
def language(code: str) -> Language:
    """The catalogue is compiled as it is loaded, so no built file can fall behind it."""
    if code == ENGLISH.code:
        return ENGLISH
    from babel.messages import mofile, pofile

    with path_of(code).open("rb") as source:
        mofile.write_mo(compiled := io.BytesIO(), pofile.read_po(source))
    compiled.seek(0)
    return Language(code, gettext.GNUTranslations(compiled))


def best_for(tags: Iterable[str | None]) -> str:
    """The first that is spoken here, of tags such as "ja-JP" or "ja_JP.UTF-8"."""
    codes = (re.split(r"[^a-z]", (tag or "").strip().lower())[0] for tag in tags)
    # Windows spells the language out.
    codes = ({"japanese": "ja", "english": "en"}.get(code, code) for code in codes)
    return next((code for code in codes if code in NAMES), ENGLISH.code)


def of_system() -> str:
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(name):
            return best_for(value.split(":"))
    return best_for([locale.getlocale()[0]])
