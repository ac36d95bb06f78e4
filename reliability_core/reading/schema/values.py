"""What a type, label, status, resolution or severity means, in each language."""

from __future__ import annotations

import re
from collections.abc import Collection

from reliability_core.reading.schema.vocabulary import known, merged
from reliability_core.text import clean, key

#: Mark a bug wherever they stand as a whole word.
BUG_WORDS = known("values", "bug_words")
#: Mark a bug only on their own: "error handling" is a topic.
BUG_NAMES = known("values", "bug_names")
# Japanese has no spaces to mark a whole word.
_BUG_PATTERN = re.compile("|".join(merged("values")["bug_patterns"]))
_NEGATIONS = known("values", "negations")
_ARTICLES = known("values", "articles")
# After a word for a bug, these make it a kind of work: "regression test".
_ACTIVITIES = known("values", "activities")

#: Types that are plainly not bugs.
OTHER_WORK = known("values", "other_work")
#: Reports that turned out not to be bugs.
NOT_FAULTS = known("values", "not_faults")
#: Bugs that left the backlog without being fixed.
NOT_FIXED = known("values", "not_fixed")
OPEN = known("values", "open")
CLOSED = known("values", "closed")
#: Severities, priorities and labels that hold a release back.
SERIOUS = known("values", "serious")
_QUALIFIERS = known("values", "serious_qualifiers")


def is_one_of(value: str, known: Collection[str]) -> bool:
    """Whether a whole value is a known word. Teams number theirs: "3 - Closed"."""
    return key(value).lstrip("0123456789") in known


def means(value: str, known: Collection[str]) -> bool:
    """Whether a value, or a part of one such as "status::duplicate", is a known word."""
    parts = (value, *re.split(r"[:/()]| - ", clean(value)))
    return any(is_one_of(part, known) for part in parts if part)


def is_bug(value: str) -> bool:
    value = clean(value)
    found = ["", *(w for w in re.findall(r"[^\W_]+", value.casefold()) if w not in _ARTICLES), ""]
    for before, word, after in zip(found, found[1:], found[2:], strict=False):
        if word in BUG_WORDS and before not in _NEGATIONS and after not in _ACTIVITIES:
            return True
    return means(value, BUG_NAMES) or bool(_BUG_PATTERN.search(value))


def is_serious(value: str) -> bool:
    """Whether a severity, priority or label says so. "Critical path" is a topic, and does not."""
    found = re.findall(r"[^\W_]+", clean(value).casefold())
    if any(word in _NEGATIONS for word in found):
        return False
    # What is left of "priority-critical", "P1 Blocker" or "A 致命的" without its name and grade.
    rest = [w for w in found if w not in _QUALIFIERS and not re.fullmatch(r"[a-z]?\d*", w)]
    return means(value, SERIOUS) or any(
        word in SERIOUS
        for word in ("".join(rest), "".join(w for w in found if w not in _QUALIFIERS))
    )
