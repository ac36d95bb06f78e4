"""What can be told of a file that could not be read."""

from reliability_core.errors import InputError
from reliability_core.reading.cells.columns import make_table
from reliability_core.reading.formats.containers import open_grid


def outline(data: bytes, sheet: str | None) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Its headers and its sheets, or nothing if it holds no table."""
    try:
        grid = open_grid(data, sheet)
        return make_table(grid).headers, grid.sheets
    except InputError:
        return (), ()
