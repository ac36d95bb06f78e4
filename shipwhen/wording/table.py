"""A table of finished text, for a page, the PDF or a CSV file."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """Rows of text, each as long as the headers."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
