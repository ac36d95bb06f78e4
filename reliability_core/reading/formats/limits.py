"""How much a file may hold."""

from reliability_core.errors import InputError

MOST_BYTES = 200 * 2**20
MOST_ROWS = 2_000_000
MOST_COLUMNS = 16_384
#: Between the corners of a table that is mostly empty.
MOST_CELLS = 30_000_000
MOST_DEPTH = 50
MOST_YEARS = 100
#: How far down the header may be.
HEAD_ROWS = 60


def check_bytes(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"The file is over the limit of {MOST_BYTES // 2**20} MB. "
            "Export fewer columns, or one release."
        )


def check_unpacked(size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"Unpacked, the file is over the limit of {MOST_BYTES // 2**20} MB. "
            "Save only the sheet of bugs, as CSV."
        )


def check_depth(depth: int) -> None:
    if depth > MOST_DEPTH:
        raise InputError(
            f"The JSON is nested past the limit of {MOST_DEPTH} levels. "
            "Export a plain list of bugs."
        )


def check_cells(cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(
            f"The table is over the limit of {MOST_CELLS:,} cells. Export fewer columns."
        )


def check_rows(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            f"The file is over the limit of {MOST_ROWS:,} rows. "
            "Export one release, or counts for each day."
        )


def check_columns(columns: int) -> None:
    if columns > MOST_COLUMNS:
        raise InputError(
            f"The file is over the limit of {MOST_COLUMNS:,} columns. Export fewer columns."
        )
