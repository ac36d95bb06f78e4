"""Columns of dates. Each distinct day and each distinct time of day is parsed once."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pyarrow.compute as pc
from numpy.typing import NDArray

from reliability_core.errors import InputError, ask
from reliability_core.history import Array
from reliability_core.messages import Cure, Message
from reliability_core.reading.cells.columns import Column, Mask
from reliability_core.reading.cells.date_formats import (
    PARTS,
    YEAR_LAST,
    Order,
    parse_clock,
    parse_day,
    parse_long_period,
)

Days = NDArray[np.datetime64]

_SERIAL_ZERO = date(1899, 12, 30)
_SERIAL = re.compile(r"([2-7][0-9]{4})(?:[.,]([0-9]+))?")
_SHORT = re.compile(r"\d\d[-/.]\d\d?[-/.]\d\d")


@dataclass(frozen=True, eq=False)
class Dates:
    #: NaT where the cell is empty or is no date.
    days: Days
    #: The share of the day gone, or NaN where no time is given.
    clock: Array

    @property
    def known(self) -> Mask:
        return ~np.isnat(self.days)


def not_a_date(cell: Message) -> Message:
    return Message(
        "not-a-date",
        "{cell}, which is not a date.\nWrite it like 2026-03-14, or choose another column.",
        cell=cell,
        cure=Cure.by("columns"),
    )


def is_serial(text: str) -> bool:
    """Whether a spreadsheet may have written this for a day from 1954 to 2119."""
    return bool(_SERIAL.fullmatch(text))


def read_dates(
    columns: Sequence[Column],
    day_first: bool | None,
    notes: list[Message],
    *,
    periods: bool = False,
) -> list[Dates]:
    """The dates in `columns`, which share one order of day and month.

    With `periods`, a month or a numbered week stands for its first day.
    """
    split = [_Split(column, periods) for column in columns]
    order = _order(split, day_first, notes)
    return [part.dates(order) for part in split]


class _Split:
    """A column as codes into its distinct days and times."""

    def __init__(self, column: Column, periods: bool) -> None:
        self.column, self.periods = column, periods
        values = column.values
        if any(re.match(YEAR_LAST[0], text) for text in column.sample):
            values = pc.replace_substring_regex(values, *YEAR_LAST)
        parts = pc.extract_regex(values, "(?s)" + PARTS)
        days = parts.field("day").dictionary_encode()
        clocks = pc.binary_join_element_wise(parts.field("clock"), parts.field("rest"), "")
        clocks = clocks.dictionary_encode()
        self.texts: list[str] = days.dictionary.to_pylist()
        self.codes = days.indices.to_numpy()[column.codes]
        self.clocks: list[str] = clocks.dictionary.to_pylist()
        self.clock_codes = clocks.indices.to_numpy()[column.codes]
        self._parsed: dict[Order, Days] = {}

    def days(self, order: Order) -> Days:
        if order not in self._parsed:
            days = [self._day(text, order) for text in self.texts]
            self._parsed[order] = np.array(days, "datetime64[D]")
        return self._parsed[order]

    def only(self, order: Order, other: Order) -> Mask:
        """The rows that are dates in one order and not in the other."""
        return (~np.isnat(self.days(order)) & np.isnat(self.days(other)))[self.codes]

    def dates(self, order: Order) -> Dates:
        clock = np.array([parse_clock(text) for text in self.clocks], float)
        damaged = np.isnan(clock) & np.array([bool(text) for text in self.clocks])
        days = self.days(order)[self.codes]
        days[damaged[self.clock_codes]] = np.datetime64("NaT", "D")
        serials = map(_SERIAL.fullmatch, self.texts)
        share = np.array([float(f"0.{s[2]}") if s and s[2] else np.nan for s in serials])
        clock = np.fmax(clock[self.clock_codes], share[self.codes])
        # A spreadsheet writes midnight on every row when it has no times.
        return Dates(days, clock if (clock > 0).any() else np.full(days.size, np.nan))

    def _day(self, text: str, order: Order) -> date | None:
        if serial := _SERIAL.fullmatch(text):
            return _SERIAL_ZERO + timedelta(int(serial[1]))
        return (parse_long_period(text) if self.periods else None) or parse_day(text, order)


def _order(split: list[_Split], day_first: bool | None, notes: list[Message]) -> Order:
    if day_first is None and _year_first(split[0]):
        notes.append(
            Message(
                "dates-year-first",
                "Dates such as {cell:q} are read year first.",
                cell=split[0].column.sample[0],
            )
        )
        return "year"
    by_day, by_month = _proof(split, "day", "month"), _proof(split, "month", "day")
    if by_day and by_month:
        raise InputError(
            Message(
                "dates-in-two-orders",
                "The dates are in two orders. {by_day}, with the day first. {by_month}, with "
                "the month first.\nWrite them all one way, such as 2026-03-14.",
                by_day=by_day,
                by_month=by_month,
            )
        )
    if day_first is not None:
        if day_first and by_month:
            raise InputError(
                Message(
                    "not-day-first",
                    "{cell}, which cannot have the day first.",
                    cell=by_month,
                    cure=Cure.by("day_first", False),
                )
            )
        if not day_first and by_day:
            raise InputError(
                Message(
                    "not-month-first",
                    "{cell}, which cannot have the month first.",
                    cell=by_day,
                    cure=Cure.by("day_first", True),
                )
            )
        return "day" if day_first else "month"
    if by_day or by_month:
        return "day" if by_day else "month"
    for part in split:
        one, other = part.days("day"), part.days("month")
        if (differ := ~np.isnat(one) & (one != other)).any():
            first = int(differ.argmax())
            raise _ask_order(part.texts[first], part.column, one[first].item(), other[first].item())
    return "day"


def _ask_order(cell: str, column: Column, by_day: date, by_month: date) -> InputError:
    question = Message(
        "which-date-order",
        "Is {cell:q} in {header:q} {by_day} or {by_month}? Every date in the file fits both.",
        cell=cell,
        header=column.header,
        by_day=by_day,
        by_month=by_month,
        cure=Cure.by("day_first", True, False),
    )
    return ask(
        question,
        [
            (True, Message("day-first-reading", "Day first: {day}", day=by_day)),
            (False, Message("month-first-reading", "Month first: {day}", day=by_month)),
        ],
    )


def _proof(split: list[_Split], order: Order, other: Order) -> Message | None:
    for part in split:
        if cell := part.column.cite_first(part.only(order, other)):
            return cell
    return None


def _year_first(part: _Split) -> bool:
    """Whether dates like 26/03/14 lie together year first, and scatter over decades otherwise."""
    short = np.array([bool(_SHORT.fullmatch(text)) for text in part.texts])
    if short.sum() < 5 or np.isnat(part.days("year")[short]).any():
        return False

    def span(order: Order) -> float:
        days = part.days(order)[short]
        return np.inf if np.isnat(days).any() else float(np.ptp(days.astype(np.int64)))

    others = min(span("day"), span("month"))
    return others > 4 * max(span("year"), 365) and span("year") < 5 * 365
