"""A note, a warning or a refusal."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import Any, Self

from reliability_core.messages.cures import Cure
from reliability_core.messages.languages import ENGLISH, Language
from reliability_core.messages.languages import language as readers


class Message(str):
    """A code, its arguments and its cure. As a string, it is the English sentence.

    Babel extracts the code and the template, so write both as literals. In a template, a line
    break parts the cause from the advice. A template never names a flag: its `cure` does.
    """

    code: str
    #: The English wording: one template, or one for a single thing and one for several.
    templates: tuple[str, ...]
    arguments: dict[str, Any]
    cure: Cure | None

    def __new__(
        cls, code: str, template: str, /, *, cure: Cure | None = None, **named: Any
    ) -> Self:
        return cls.made(code, (template,), named, cure)

    @classmethod
    def made(
        cls, code: str, templates: tuple[str, ...], arguments: dict[str, Any], cure: Cure | None
    ) -> Self:
        arguments = {name: _plain(value) for name, value in arguments.items()}
        text = " ".join(_parts(code, templates, arguments, ENGLISH))
        if cure is not None:
            ways = zip(cure.keywords(), cure.flags(), strict=True)
            text += _use([f"{keyword} ({flag})" for keyword, flag in ways], ENGLISH)
        message = str.__new__(cls, text)
        message.code, message.templates = code, templates
        message.arguments, message.cure = arguments, cure
        return message

    @staticmethod
    def of(text: str) -> Message:
        """`text` itself if it is a message, and otherwise a message that only repeats it."""
        return text if isinstance(text, Message) else Message("text", "{text}", text=text)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).made, (self.code, self.templates, self.arguments, self.cure)

    def worded(self, language: Language | None = None) -> str:
        """The sentences alone, for a page that shows the cure as a control."""
        return (language or readers()).joined(self.parts(language))

    def with_flags(self, language: Language | None = None) -> str:
        """The sentences and the flag that cures them, for the command line."""
        return self.worded(language) + (
            _use(self.cure.flags(), language or readers()) if self.cure else ""
        )

    def parts(self, language: Language | None = None) -> list[str]:
        """The cause, and then the advice if the template parts them."""
        return _parts(self.code, self.templates, self.arguments, language or readers())


class Plural(Message):
    """A message whose words depend on the number `n`."""

    def __new__(
        cls, code: str, one: str, several: str, n: float, /, cure: Cure | None = None, **named: Any
    ) -> Self:
        return cls.made(code, (one, several), {"n": int(n), **named}, cure)


def _parts(
    code: str, templates: tuple[str, ...], arguments: dict[str, Any], language: Language
) -> list[str]:
    if len(templates) == 1:
        template = language.catalogue.pgettext(code, templates[0])
    else:
        template = language.catalogue.npgettext(code, templates[0], templates[1], arguments["n"])
    return [language.fill(part, arguments) for part in template.split("\n")]


def _use(ways: list[str], language: Language) -> str:
    either = language.catalogue.pgettext("alternatives", " or ")
    return language.catalogue.pgettext("cure", " Use {ways}.").format(ways=either.join(ways))


def _plain(value: Any) -> Any:
    """A value that can be worded again later, and saved."""
    # The command line words its help before NumPy has loaded.
    numpy_number: Any = getattr(sys.modules.get("numpy"), "generic", ())
    if isinstance(value, numpy_number):
        return value.item()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(each) for each in value]
    return value
