"""Large delimited text, a block at a time, into the same cells as Python's `csv` gives.

Arrow is quick, but takes only rows of one width and lets a stray quotation mark swallow the rows
after it. So the rows are found here, and padded before Arrow sees them.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import csv as arrow_csv

from reliability_core.history import Mask
from reliability_core.reading.formats import limits

Bytes = NDArray[np.uint8]
Places = NDArray[np.int64]

_QUOTE, _SPACE, _CR, _LF = b'" \r\n'


@dataclass(frozen=True)
class Batch:
    #: The cells written on each row.
    widths: Places
    columns: list[pa.ChunkedArray]


def read_block(block: bytes, separator: str, *, last: bool) -> tuple[Batch, int] | None:
    """The whole rows that begin `block`, and their size. None if there are none, or one is bad."""
    # Line breaks round the block give every cell a border on each side.
    closing = b"\n" if last and not block.endswith(b"\n") else b""
    text = np.frombuffer(b"\n" + (block if last else block.removesuffix(b"\r")) + closing, np.uint8)
    border = (text == ord(separator)) | (text == _LF) | (text == _CR)
    borders = np.flatnonzero(border)
    indent = _indents(text, border, borders)
    quotes, is_open, overrun = _quotes(text, border, indent)

    quoted = np.repeat(
        is_open, np.diff(borders.searchsorted(quotes), prepend=0, append=borders.size)
    )
    inner, borders = borders[quoted], borders[~quoted]
    breaks = np.flatnonzero(text[borders] != ord(separator))
    starts, ends, widths = borders[breaks[:-1]] + 1, borders[breaks[1:]], np.diff(breaks)
    # Nothing lies between the two halves of CR LF.
    rows = (text[ends] != _LF) | (text[ends - 1] != _CR)
    if not ends.size:
        return None
    size = int(ends[-1])
    starts, ends, widths = starts[rows], ends[rows], widths[rows]
    folded = ends.searchsorted(inner[text[inner] != ord(separator)])
    if np.isin(ends.searchsorted(overrun), folded).any():
        return None

    width = int(widths.max())
    limits.check_columns(width)
    limits.check_cells(int((width - widths).sum()))
    # One cell to spare, so that no row is empty.
    padding = np.repeat(ends, width + 1 - widths)
    text = text[: size + 1]
    if (skipped := np.flatnonzero(indent[: size + 1])).size:
        skipped = skipped[~is_open[quotes.searchsorted(skipped)]]
        text, padding = np.delete(text, skipped), padding - skipped.searchsorted(padding)
    columns = _parse(np.insert(text, padding, ord(separator)), separator, width)
    widths[starts == ends] = 0
    return Batch(widths, columns[: widths.max()]), size


def _runs(marked: Mask) -> tuple[Places, Places]:
    """Where each run of marks starts, and the place after it."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    return edges[::2], edges[1::2]


def _indents(text: Bytes, border: Mask, borders: Places) -> Mask:
    """The spaces that follow a separator or a line break."""
    edges = np.zeros(text.size + 1, bool)
    if (text.take(borders + 1, mode="clip") == _SPACE).any():
        starts, ends = _runs(text == _SPACE)
        leading = border[starts - 1]
        edges[starts[leading]] = edges[ends[leading]] = True
        edges = np.logical_xor.accumulate(edges)
    return edges[:-1]


def _quotes(text: Bytes, border: Mask, indent: Mask) -> tuple[Places, Mask, Places]:
    """Each run of quotation marks, whether a cell is open before each and after the last, and
    the runs that close a cell which then goes on."""
    starts, ends = _runs(text == _QUOTE)
    odd, leading = (ends - starts) % 2 == 1, border[starts - 1] | indent[starts - 1]
    # An odd run after a border opens or closes a cell. Elsewhere it closes one, or is plain text.
    turns = np.cumsum(odd & leading)
    since_closed = turns - np.maximum.accumulate(np.where(odd & ~leading, turns, 0))
    is_open = np.append(False, since_closed % 2 == 1)
    closes = (is_open[:-1] | leading) & ~is_open[1:]
    return starts, is_open, starts[closes & ~border.take(ends, mode="clip")]


def _parse(text: Bytes, separator: str, width: int) -> list[pa.ChunkedArray]:
    # The first line break ends a row of its own, which keeps a byte-order mark below it as text.
    padded = separator.encode() * width + text.tobytes()
    names = [str(number) for number in range(width + 1)]
    table = arrow_csv.read_csv(
        pa.BufferReader(padded),
        arrow_csv.ReadOptions(column_names=names, block_size=len(padded) + 1, use_threads=False),
        arrow_csv.ParseOptions(delimiter=separator, newlines_in_values=True),
        arrow_csv.ConvertOptions(
            column_types=dict.fromkeys(names, pa.string()), include_columns=names[:-1]
        ),
    )
    return table.slice(1).columns
