"""How users' words are compared."""

import re
import unicodedata


def clean(text: str) -> str:
    """Text without full-width forms or stray spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).split())


def key(text: str) -> str:
    """Text as it is compared with known words: only its letters and digits, in one case."""
    text = clean(text).casefold()
    return re.sub(r"[\W_]+", "", text) or text
