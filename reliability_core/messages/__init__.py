"""What the product has to say, as values: a code, its arguments, and the choice that cures it."""

from reliability_core.messages.cures import Cure
from reliability_core.messages.languages import (
    ENGLISH,
    Language,
    language,
    say,
    say_n,
    sentences,
    speak,
    speaking,
)
from reliability_core.messages.message import Message, Plural

__all__ = [
    "ENGLISH",
    "Cure",
    "Language",
    "Message",
    "Plural",
    "language",
    "say",
    "say_n",
    "sentences",
    "speak",
    "speaking",
]
