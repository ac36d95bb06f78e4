"""Small pieces of the sentences in notes and errors."""

from collections.abc import Iterable
from datetime import date


def counted(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}{'' if number == 1 else 's'}"


def quoted(text: str, most: int = 60) -> str:
    text = " ".join(text.split())
    return f"“{text if len(text) <= most else text[: most - 1] + '…'}”"


def listed(values: Iterable[str], most: int = 20) -> str:
    values = list(values)
    shown = ", ".join(map(quoted, values[:most]))
    return shown if len(values) <= most else f"{shown} and {len(values) - most:,} more"


def spelled(day: date) -> str:
    return f"{day.day} {day:%B} {day.year}"
