"""Cells as a container holds them, before any row is known to be the header."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from reliability_core.reading.limits import check_columns


@dataclass(frozen=True)
class Grid:
    #: Text, with "" for an empty cell. Index 0 is the row that a spreadsheet numbers 1.
    columns: Sequence[pa.ChunkedArray]
    #: The cells written on each row, where rows can differ in that.
    widths: NDArray[np.int64] | None = None
    #: Whether 1,234 is more likely a fraction than over a thousand.
    decimal_comma: bool = False
    #: Every sheet in the file.
    sheets: tuple[str, ...] = ()


def columns_of(rows: Sequence[Sequence[str]]) -> list[pa.ChunkedArray]:
    check_columns(max(map(len, rows), default=0))
    return [pa.chunked_array([cells], pa.string()) for cells in zip_longest(*rows, fillvalue="")]
