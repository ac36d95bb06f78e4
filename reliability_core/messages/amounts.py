"""So many of a thing, to stand inside a message."""

from reliability_core.messages.message import Message, Plural


def bugs(n: float) -> Message:
    return Plural("bugs", "{n} bug", "{n} bugs", n)


def rows(n: float) -> Message:
    return Plural("rows", "{n} row", "{n} rows", n)


def days(n: float, working: bool = False) -> Message:
    if working:
        return Plural("working-days", "{n} working day", "{n} working days", n)
    return Plural("days", "{n} day", "{n} days", n)
