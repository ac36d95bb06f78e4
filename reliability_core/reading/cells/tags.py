"""Cells that hold several values: repeated columns, or a list in one cell."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from reliability_core.reading.cells.columns import Column
from reliability_core.tags import Tags

# A script that saves labels to CSV often prints the whole list: ['bug'], or [{'name': 'bug'}].
_NAMED = re.compile(r"""["']name["']: ?(["'])(.*?)\1""")
_QUOTED = re.compile(r"""(["'])(.*?)\1""")


def read_tags(columns: Sequence[Column], rows: int, *, lists: Sequence[Column] = ()) -> Tags:
    """The cells of `lists` hold values separated by commas or semicolons."""
    group_of: NDArray[np.integer] = np.zeros(rows, np.int32)
    groups: list[tuple[str, ...]] = [()]
    for column in columns:
        cells = [_items(text) if column in lists else (text,) for text in column.texts]
        if groups == [()]:
            group_of, groups = column.codes, cells
            continue
        pairs = group_of.astype(np.int64) * len(cells) + column.codes
        distinct, group_of = np.unique(pairs, return_inverse=True)
        groups = [groups[p // len(cells)] + cells[p % len(cells)] for p in distinct.tolist()]
    return Tags.of(group_of, groups)


def _items(text: str) -> tuple[str, ...]:
    if text.endswith("]") and text.startswith(("['", '["', "[{", "[]")):
        parts = [item for _, item in (_NAMED if text[1] == "{" else _QUOTED).findall(text)]
    else:
        parts = re.split("[,;]", text)
    return tuple(part.strip() for part in parts)
