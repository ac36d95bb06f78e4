"""What can be told of a file that could not be read."""

from reliability_core.errors import InputError
from reliability_core.reading.containers import open_grid
from reliability_core.reading.table import make_table


def outline(data: bytes, sheet: str | None) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Its headers and its sheets, or nothing if it holds no table."""
    try:
        grid = open_grid(data, sheet)
        return make_table(grid).headers, grid.sheets
    except InputError:
        return (), ()
