"""What the product has to say, as values: a code, its arguments, and the choice that cures it."""

from reliability_core.messages.cures import Cure
from reliability_core.messages.language import ENGLISH, Language
from reliability_core.messages.message import Message, Plural

__all__ = ["ENGLISH", "Cure", "Language", "Message", "Plural"]
