"""Cells as a container holds them, before any row is known to be the header."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import zip_longest

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from reliability_core.messages import Message
from reliability_core.reading.formats.limits import check_cells, check_columns


@dataclass(frozen=True)
class Grid:
    #: Text, with "" for an empty cell. Index 0 is the row numbered `first_row`.
    columns: Sequence[pa.ChunkedArray]
    #: The cells written on each row, where rows can differ in that.
    widths: NDArray[np.int64] | None = None
    #: Whether 1,234 is more likely a fraction than over a thousand.
    decimal_comma: bool = False
    #: Every sheet in the file.
    sheets: tuple[str, ...] = ()
    #: The sheet that these cells are from.
    sheet: str | None = None
    first_row: int = 1
    #: Each column's name, where the container gives names apart from the rows.
    headers: tuple[str, ...] | None = None
    notes: tuple[Message, ...] = ()
    warnings: tuple[Message, ...] = ()
    #: Whether the file states a total, and has that many rows.
    whole: bool = False


class Promise(IntEnum):
    """How likely a sheet is to be the bug history."""

    #: A cover, a revision history, instructions or pick lists.
    NONE = 0
    POSSIBLE = 1
    PLAIN = 2


@dataclass(frozen=True)
class Judge:
    """What a reader has to ask about the meaning of cells, which only later stages know."""

    is_date: Callable[[str], bool]
    #: Whether a header names failure times, or the gaps between them.
    is_time_header: Callable[[str], bool]
    #: Whether a sheet may be the one to read.
    holds_data: Callable[[Grid], bool]
    #: Of a sheet that holds data, given its name.
    promise: Callable[[str, Grid], Promise]


def text_column(cells: Sequence[str]) -> pa.ChunkedArray:
    try:
        return pa.chunked_array([cells], pa.string())
    except UnicodeEncodeError:  # JSON can spell half of a character.
        return text_column([cell.encode(errors="replace").decode() for cell in cells])


def columns_of(rows: Sequence[Sequence[str]]) -> list[pa.ChunkedArray]:
    width = max(map(len, rows), default=0)
    check_columns(width)
    check_cells(width * len(rows) - sum(map(len, rows)))
    return [text_column(cells) for cells in zip_longest(*rows, fillvalue="")]
