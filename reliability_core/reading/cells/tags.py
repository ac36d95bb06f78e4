"""Columns in which a row may have several values: repeated, or listed in one cell."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from reliability_core.history import Array
from reliability_core.reading.cells.columns import Column, Mask
from reliability_core.text import clean

#: Stands for a row with no value.
EMPTY = "(empty)"

# A script that saves labels to CSV often prints the whole list: ['bug'], or [{'name': 'bug'}].
_NAMED = re.compile(r"""["']name["']: ?(["'])(.*?)\1""")
_QUOTED = re.compile(r"""(["'])(.*?)\1""")


def fold(value: str) -> str:
    """A value as it is compared. Punctuation stays: version 1.10 is not 11.0."""
    return clean(value).casefold() or EMPTY


class Tags:
    """The values on each row of some columns. Spellings that differ only in case are one."""

    def __init__(self, columns: Sequence[Column], rows: int, *, lists: Sequence[Column] = ()):
        """The cells of `lists` hold values separated by commas or semicolons."""
        # Rows with the same cells in every column form a group, and are handled once.
        self._group_of: NDArray[np.integer] = np.zeros(rows, np.int32)
        self._groups: list[tuple[str, ...]] = [()]
        self._names = {EMPTY: EMPTY}
        for column in columns:
            cells = [self._split(text, column in lists) for text in column.texts]
            if self._groups == [()]:
                self._group_of, self._groups = column.codes, cells
                continue
            pairs = self._group_of.astype(np.int64) * len(cells) + column.codes
            distinct, self._group_of = np.unique(pairs, return_inverse=True)
            self._groups = [
                self._groups[pair // len(cells)] + cells[pair % len(cells)]
                for pair in distinct.tolist()
            ]
        self._groups = [tuple(dict.fromkeys(group)) or (EMPTY,) for group in self._groups]

    def having(self, values: Iterable[str]) -> Mask:
        wanted = set(map(fold, values))
        return np.array([not wanted.isdisjoint(group) for group in self._groups])[self._group_of]

    def tally(
        self, rows: Mask, weights: Array | None = None, *, empty: bool = False
    ) -> dict[str, int]:
        """How many of `rows` have each value, the commonest first."""
        each = None if weights is None else weights[rows]
        sizes = map(int, np.bincount(self._group_of[rows], each, len(self._groups)))
        tally: Counter[str] = Counter()
        for group, size in zip(self._groups, sizes, strict=True):
            for value in group:
                if size and (empty or value != EMPTY):
                    tally[self._names[value]] += size
        return dict(tally.most_common())

    def _split(self, text: str, listed: bool) -> tuple[str, ...]:
        parts = [part.strip() for part in (_items(text) if listed else [text])]
        for part in filter(None, parts):
            self._names.setdefault(fold(part), part)
        return tuple(fold(part) for part in parts if part)


def _items(text: str) -> list[str]:
    if text.endswith("]") and text.startswith(("['", '["', "[{", "[]")):
        return [item for _, item in (_NAMED if text[1] == "{" else _QUOTED).findall(text)]
    return re.split("[,;]", text)
