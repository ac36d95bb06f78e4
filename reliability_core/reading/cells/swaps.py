"""Days and months that a spreadsheet swapped.

Typed day first into a month-first spreadsheet, 02/04/2026 becomes 4 February, while 16/03/2026
fits no month and stays text. The reverse happens too. Either way, only days up to 12 are wrong.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from reliability_core.reading.cells.columns import Mask

Days = NDArray[np.datetime64]
Finding = Literal["swapped", "sound", "unclear"]

# A date this many days beyond those that cannot have been swapped is a stray.
_REACH = 20


def day_of_month(days: Days) -> NDArray[np.int64]:
    """0 for no date."""
    return np.where(np.isnat(days), 0, (days - days.astype("M8[M]")).astype(np.int64) + 1)


def swapped(days: Days) -> Days:
    """With the day and month exchanged wherever that gives a date."""
    day = day_of_month(days)
    fits = (day >= 1) & (day <= 12)
    month = days[fits].astype("M8[M]").astype(np.int64) % 12
    result = days.copy()
    result[fits] = (days[fits].astype("M8[Y]").astype("M8[M]") + day[fits] - 1) + month.astype(
        "m8[D]"
    )
    return result


def judge(columns: Sequence[tuple[Days, NDArray[np.int32]]], *, two_spellings: bool) -> Finding:
    """Each column is its distinct days, and each row's place among them.

    `two_spellings` says that just the days over 12 stayed text, which is evidence in itself.
    """
    days = np.concatenate([each for each, _ in columns])
    firm = np.unique(days[day_of_month(days) > 12])
    loose = np.unique(days[~np.isnat(days) & (swapped(days) != days)])
    if not firm.size or not loose.size:
        return "sound"

    def strays(days: Days) -> int:
        beyond: Mask = (days < firm[0] - _REACH) | (days > firm[-1] + _REACH)
        return int(beyond.sum())

    now, then = strays(loose), strays(swapped(loose))
    travel_now = sum(_travel(each[codes]) for each, codes in columns)
    travel_then = sum(_travel(swapped(each)[codes]) for each, codes in columns)
    if not two_spellings:
        gathers = now >= max(3, loose.size / 2) and not then and travel_then < travel_now
        sorts = loose.size >= 8 and then <= now and 4 * travel_then < travel_now
        return "swapped" if firm.size >= 3 and (gathers or sorts) else "sound"
    few = loose.size < 3
    if (now > 4 * then or (2 * travel_then < travel_now and then <= now)) and not few:
        return "swapped"
    if then > 4 * now or (2 * travel_now < travel_then and now <= then) or (few and now <= then):
        return "sound"
    return "swapped" if firm.size >= 5 and now and not then else "unclear"


def _travel(days: Days) -> int:
    """The days from each row to the next, added up: least when the rows are in order."""
    return int(np.abs(np.diff(days[~np.isnat(days)].astype(np.int64))).sum())
