"""What a column's cells look like, whatever its header says. Long columns are sampled."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from reliability_core.errors import InputError
from reliability_core.history import Array
from reliability_core.reading.cells.columns import Column
from reliability_core.reading.cells.date_formats import is_date
from reliability_core.reading.cells.dates import Days, is_serial, read_dates
from reliability_core.reading.cells.numbers import is_number, parse_numbers
from reliability_core.reading.schema.header_parts import parts_of
from reliability_core.reading.schema.headers import CLOCK_UNITS, unit_of

_RUNS, _RUN = 10, 200
_MOST_WORDS = 12
_LONGEST_WORD = 40
_KEY = re.compile(r"[^\W\d]{0,12}[-_#]?\d{1,9}")


def excerpt(column: Column) -> Column:
    """Runs of rows from the first to the last. Every column of a table gives the same rows."""
    rows = column.row_numbers.size
    if rows <= _RUNS * _RUN:
        return column
    starts = np.linspace(0, rows - _RUN, _RUNS).astype(int).tolist()
    chunks = [chunk for start in starts for chunk in column.cells.slice(start, _RUN).chunks]
    numbers = np.concatenate([column.row_numbers[start : start + _RUN] for start in starts])
    return Column(column.header, pa.chunked_array(chunks), numbers, column.decimal_comma)


def holds_dates(column: Column) -> bool:
    """Whether a column could hold dates, if only as a spreadsheet's serial numbers."""
    return column.mostly(is_date) or (
        column.mostly(is_serial) and unit_of(column.header) not in CLOCK_UNITS
    )


def plainly_dates(column: Column) -> bool:
    """Serial numbers could be anything, so they need a header that speaks of a date."""
    return column.mostly(is_date) or ("date" in parts_of(column.header) and holds_dates(column))


def days_of(columns: Sequence[Column]) -> list[Days]:
    """The days in each column's excerpt. Where day and month could swap, the shorter history."""
    excerpts = [excerpt(column) for column in columns]
    readings = []
    for day_first in (None, True, False):
        try:
            readings.append([dates.days for dates in read_dates(excerpts, day_first, [])])
        except InputError:
            continue
        if day_first is None:
            break

    def span(reading: list[Days]) -> int:
        known = np.concatenate([days[~np.isnat(days)] for days in reading])
        return int(np.ptp(known.view(np.int64))) if known.size else 0

    unread = [np.full(each.row_numbers.size, "NaT", "datetime64[D]") for each in excerpts]
    return min(readings, key=span, default=unread)


def numbers_of(column: Column) -> Array:
    """The numbers in a column's excerpt, without its gaps."""
    numbers = parse_numbers(excerpt(column))
    return numbers[np.abs(numbers) <= 1e15]


def rises(column: Column, least: float = 0.0) -> bool:
    return bool((np.diff(numbers_of(column)) >= least).all())


def identifies(column: Column) -> bool:
    """Whether a column numbers its rows, as ticket numbers do."""
    cells = column.sample
    said = "identifier" in parts_of(column.header)
    if not cells or len(set(cells)) < 0.9 * len(cells) or not column.mostly(_KEY.fullmatch):
        return False
    if said or len(cells) < 5 or column.mostly(is_date):
        return said
    if not column.mostly(is_number):
        return True
    numbers = np.sort(numbers_of(column))
    if numbers.size < 5:
        return False
    # Counts and their totals start near 0, on the scale of their own range.
    far = numbers[0] >= max(1000, numbers[-1] - numbers[0])
    return bool(far or (np.diff(numbers) == 1).mean() >= 0.9)


def could_count(column: Column) -> bool:
    """Whether a column could hold numbers of bugs."""
    if not column.mostly(is_number) or column.mostly(is_date) or identifies(column):
        return False
    numbers = numbers_of(column)
    whole = (numbers >= 0) & (numbers == np.round(numbers))
    return bool(numbers.size and whole.mean() >= 0.9 and np.median(numbers) < 1e6)


def is_text(column: Column) -> bool:
    return bool(column.sample) and not column.mostly(is_number) and not column.mostly(is_date)


def is_prose(column: Column) -> bool:
    """Whether a column reads like titles: long, and seldom the same."""
    cells = column.sample
    varied = len(set(cells)) > max(len(cells) / 2, 2)
    return varied and column.mostly(lambda text: len(text.encode()) > 14) and is_text(column)


def repeated_words(column: Column) -> Counter[str]:
    """The rows of each value, if the column has only a few short ones, as a status has."""
    if len(set(column.sample)) > _MOST_WORDS or not is_text(column):
        return Counter()
    few = excerpt(column)
    words = Counter(few.texts[code] for code in few.codes[few.filled])
    short = all(len(word) <= _LONGEST_WORD for word in words)
    return words if short and len(words) <= min(_MOST_WORDS, words.total() / 2) else Counter()


def is_sum_of(total: Column, count: Column) -> bool:
    """Whether one column is the running sum of another, down the rows or up them."""
    totals, counts = (parse_numbers(column).clip(0, 1e15) for column in (total, count))
    both = np.isfinite(totals) & np.isfinite(counts)
    totals, counts = totals[both], counts[both]
    if totals.size < 3 or (totals == counts).all():
        return False
    sums = (np.cumsum(counts), np.cumsum(counts[::-1])[::-1])
    # A slip of the pen, or a row of totals, does not hide it.
    return any((totals == each).mean() >= 0.8 for each in sums)


def is_ahead(plan: Column, actual: Column) -> bool:
    """Whether one column is filled on at least two rows beyond the end of another."""
    last = np.flatnonzero(actual.filled).max(initial=-1)
    return bool(last >= 0 and plan.filled[last + 1 :].sum() >= 2)
