"""Reads a workbook's cells, as a program of its own.

Calamine sets aside memory for every cell between a sheet's corners, and aborts if it cannot; some
damaged files do the same. No `except` catches that, so it must not happen in the caller's process.

Standard input has the workbook, the sheet wanted, those done and the limit on cells. The output
gets the sheets' names and then each sheet. It imports nothing of the package, to start quickly.
"""

import contextlib
import io
import marshal
import sys
from datetime import datetime, time, timedelta

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

_MEMORY = 2560 * 2**20
_SECONDS = 120


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        # A spreadsheet shows 15 digits, which hides the noise in sums such as 0.1 + 0.2.
        return f"{value:.15g}"
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    if isinstance(value, time):
        return value.isoformat("seconds")
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value).lower()


def _cells(sheet: CalamineSheet, most_cells: int) -> object:
    """The first row and column, and the columns from there on, with None for an empty one."""
    if sheet.height * sheet.width > most_cells:
        return "large"
    columns = zip(*sheet.to_python(), strict=True)
    return sheet.start or (0, 0), [
        None if cells.count("") == len(cells) else list(map(_text, cells)) for cells in columns
    ]


def _send(message: object) -> None:
    sys.stdout.buffer.write(marshal.dumps(message))  # type: ignore[arg-type]
    sys.stdout.buffer.flush()


def _limit_resources() -> None:
    if sys.platform != "win32":
        import resource

        caps = {resource.RLIMIT_AS: _MEMORY, resource.RLIMIT_CPU: _SECONDS, resource.RLIMIT_CORE: 0}
        for kind, cap in caps.items():
            # Refused where a lower cap is already in force.
            with contextlib.suppress(ValueError, OSError):
                resource.setrlimit(kind, (cap, cap))


def main() -> None:
    _limit_resources()
    data, wanted, done, most_cells = marshal.loads(sys.stdin.buffer.read())
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    except PasswordError:
        _send("password")
        return
    _send({sheet.name: sheet.visible == SheetVisibleEnum.Visible for sheet in book.sheets_metadata})
    for name in dict.fromkeys(book.sheet_names):
        if name not in done and wanted in (None, name.strip().casefold()):
            _send(_cells(book.get_sheet_by_name(name), most_cells))


if __name__ == "__main__":
    main()
