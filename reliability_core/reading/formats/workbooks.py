"""xlsx, xls and ods: which sheet to read, and its cells."""

from __future__ import annotations

import io
import marshal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import pyarrow as pa

from reliability_core.errors import ChoiceNeeded, InputError
from reliability_core.reading.cells.columns import make_table
from reliability_core.reading.cells.date_formats import is_date
from reliability_core.reading.cells.numbers import is_number
from reliability_core.reading.formats import limits
from reliability_core.reading.formats.archives import check_archive, locked
from reliability_core.reading.formats.grid import Grid, text_column
from reliability_core.reading.phrases import listed, quoted

#: A sheet's cells, or why they cannot be read.
Sheet = Grid | InputError

_PROGRAM = Path(__file__).with_name("sheet_process.py")
# Each sheet that cannot be read costs a new process.
_MOST_FAILURES = 5


def read_workbook(data: bytes, sheet: str | None) -> Grid:
    if data.startswith(b"PK"):
        check_archive(data)
    elif "EncryptedPackage".encode("utf-16-le") in data:
        raise locked()
    wanted = None if sheet is None or sheet == "" else str(sheet)
    visible, sheets = _read_sheets(data, wanted and wanted.strip().casefold())
    if wanted is None:
        name = _only_sheet(sheets, visible)
    elif sheets:
        name = wanted if wanted in sheets else next(iter(sheets))
    else:
        raise _ask(f"No sheet is named {quoted(wanted)}. Which should be read?", list(visible))
    if isinstance(grid := sheets[name], InputError):
        raise grid
    note = f"Read the sheet {quoted(name)}"
    if wanted is None and len(visible) > 1:
        note += f", the only {'' if all(visible.values()) else 'visible '}one with data"
    return replace(grid, sheets=tuple(visible), sheet=name, notes=(f"{note}.",))


def _only_sheet(sheets: dict[str, Sheet], visible: dict[str, bool]) -> str:
    if len(sheets) == 1:
        return next(iter(sheets))
    usable = [name for name, sheet in sheets.items() if _may_hold_data(sheet)]
    usable = [name for name in usable if visible[name]] or usable
    if len(usable) > 1:
        raise _ask("Several sheets hold data. Which should be read?", usable)
    if not usable:
        raise InputError(
            f"No sheet has a table with dates or numbers. The sheets are {listed(sheets, 60)}. "
            "Export the bugs again, with the date on which each was found."
        )
    return usable[0]


def _may_hold_data(sheet: Sheet) -> bool:
    """Generous on purpose: a needless question does less harm than reading the wrong sheet."""
    if isinstance(sheet, InputError):
        return True
    try:
        table = make_table(sheet)
    except InputError:
        return False
    return (table.has_header or table.rows > 1) and any(
        column.mostly(lambda text: is_number(text) or is_date(text)) for column in table.columns
    )


def _ask(question: str, names: list[str]) -> ChoiceNeeded:
    example = f'"{names[0]}"'
    cure = f"Name it with sheet={example} (--sheet {example}). The sheets are {listed(names, 60)}."
    return ChoiceNeeded(question, cure, "sheet", [(name, name) for name in names])


def _read_sheets(data: bytes, wanted: str | None) -> tuple[dict[str, bool], dict[str, Sheet]]:
    """Whether each sheet is visible, and the cells of the one wanted, or else of all."""
    sheets: dict[str, Sheet] = {}
    for _ in range(_MOST_FAILURES):
        messages, out_of_memory = _run(data, wanted, list(sheets))
        if not messages or not messages[0]:
            raise _too_large("A sheet") if out_of_memory else _damaged("The file")
        visible, *results = messages
        if visible == "password":
            raise locked()
        names = [n for n in visible if n not in sheets and wanted in (None, n.strip().casefold())]
        for name, result in zip(names, results, strict=False):
            sheets[name] = _grid(name, result)
        if len(results) == len(names):
            return visible, sheets
        failed = names[len(results)]
        sheets[failed] = (_too_large if out_of_memory else _damaged)(f"The sheet {quoted(failed)}")
        if failed == names[-1]:
            return visible, sheets
    raise _ask("Several sheets are damaged or too large. Which should be read?", list(visible))


def _run(data: bytes, wanted: str | None, done: list[str]) -> tuple[list[Any], bool]:
    try:
        # -P keeps this folder's encodings.py and the like from hiding the standard library's.
        process = subprocess.run(
            [sys.executable, "-P", str(_PROGRAM)],
            input=marshal.dumps((data, wanted, done, limits.MOST_CELLS)),
            capture_output=True,
            check=False,
        )
    except OSError as error:
        raise InputError(
            f"The reader of workbooks cannot start: {error.strerror}. Save the sheet as CSV."
        ) from None
    output, messages = io.BytesIO(process.stdout), []
    try:
        while True:
            messages.append(marshal.load(output))
    except EOFError:
        signs = (b"memory allocation", b"MemoryError", b"Cell limit")
        return messages, any(sign in process.stderr for sign in signs)


def _grid(name: str, result: Any) -> Sheet:
    if result == "large":
        return _too_large(f"The sheet {quoted(name)}")
    (top, left), columns = result
    height = max((len(cells) for cells in columns if cells), default=0)
    if left + len(columns) > limits.MOST_COLUMNS:
        return _damaged(f"The sheet {quoted(name)}")
    blank = pa.chunked_array([pa.repeat("", height)])
    cells = [text_column(cells) if cells else blank for cells in columns]
    return Grid([blank] * left + cells, first_row=top + 1)


def _too_large(subject: str) -> InputError:
    return InputError(
        f"{subject} spans more than the limit of {limits.MOST_CELLS:,} cells, or is damaged. "
        "Delete any stray cells far from the table (Ctrl+End finds them), or save it as CSV."
    )


def _damaged(subject: str) -> InputError:
    return InputError(
        f"{subject} is cut off or damaged, has cells far from its table, or is not from a "
        "spreadsheet. Save the table again, as xlsx or CSV."
    )
