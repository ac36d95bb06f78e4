"""What can be told of a file that could not be read."""

from reliability_core.errors import InputError
from reliability_core.reading.schema.tables import open_table


def outline(data: bytes, sheet: str | None) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Its headers and its sheets, or nothing if it holds no table."""
    try:
        grid, table = open_table(data, sheet)
        return table.headers, grid.sheets
    except InputError:
        return (), ()
