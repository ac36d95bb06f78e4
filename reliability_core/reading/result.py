"""What reading a file gives: the history, and an account of how it was made."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from reliability_core.errors import InputError
from reliability_core.history import FaultHistory
from reliability_core.reading.phrases import listed, quoted
from reliability_core.reading.schema.layout import Shape
from reliability_core.reading.shapes.row_account import RowAccount
from reliability_core.reading.shapes.selection import Selection

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Parsed:
    """What the reader of one shape gives."""

    history: FaultHistory
    selection: Selection = field(default_factory=Selection)
    filters: dict[str, dict[str, int]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Reading:
    history: FaultHistory
    shape: Shape
    #: Each header once, in the file's order.
    headers: tuple[str, ...]
    #: The header used for each role.
    columns: dict[str, str]
    sheets: tuple[str, ...]
    #: Rows of data: `counted_rows` and those in `left_out`.
    rows: int
    counted_rows: int
    #: Rows for each reason, the commonest first.
    left_out: dict[str, int]
    #: For each column worth filtering on, the bugs that each value has, whatever `where` is.
    filters: dict[str, dict[str, int]]
    version_column: str | None
    #: Rows for each type or label, and those that count as bugs.
    type_values: dict[str, int]
    types: tuple[str, ...]
    #: Rows for each resolution, status or label, and those that leave a row out.
    outcome_values: dict[str, int]
    not_faults: tuple[str, ...]
    _account: RowAccount = field(repr=False)

    def rows_for(self, reason: str | None, limit: int = 1000) -> pd.DataFrame:
        """The file's own rows that were left out for `reason`, or counted if it is None."""
        import pandas as pd

        account = self._account
        if reason is not None and reason not in account.reasons:
            raise InputError(
                f"No row was left out as {quoted(reason)}. "
                f"The reasons are: {listed(account.reasons) or 'none'}."
            )
        code = 0 if reason is None else account.reasons.index(reason) + 1
        rows = np.flatnonzero(account.codes == code)[:limit]
        frame = {"Row": account.table.row_numbers[rows]}
        for column in account.table.columns:
            name, repeat = column.header, 1
            while name in frame:
                repeat += 1
                name = f"{column.header} ({repeat})"
            frame[name] = column.cells.take(rows).to_pylist()
        return pd.DataFrame(frame)
