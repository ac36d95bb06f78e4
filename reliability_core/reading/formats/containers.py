"""The kinds of file, told apart by their bytes and never by their names."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import IO

from reliability_core.errors import InputError
from reliability_core.reading.formats import limits
from reliability_core.reading.formats.delimited import read_delimited
from reliability_core.reading.formats.encodings import as_utf8
from reliability_core.reading.formats.grid import Grid
from reliability_core.reading.formats.json_rows import read_json
from reliability_core.reading.formats.web_tables import read_web_table
from reliability_core.reading.formats.workbooks import read_workbook

Source = str | os.PathLike[str] | bytes | IO[bytes]
#: Takes the file's bytes and the sheet asked for.
Reader = Callable[[bytes, str | None], Grid]

_SAVE_AS_CSV = "Save or export the table as CSV, and open that."

#: How a file begins, what it is, and its reader, if it can be read.
BINARY: tuple[tuple[bytes, str, Reader | None], ...] = (
    (rb"PK\x03\x04|PK\x05\x06", "a workbook or a zip archive", read_workbook),
    (rb"\xd0\xcf\x11\xe0", "an Excel 97–2003 workbook", read_workbook),
    (rb"%PDF-", "a PDF", None),
    (rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|\xfd7zXZ", "a compressed archive", None),
    (rb"\x89PNG|\xff\xd8\xff|GIF8", "a picture", None),
)
#: The same for text, once it is UTF-8. Any other text is delimited.
TEXT: tuple[tuple[bytes, str, Reader | None], ...] = (
    # A title such as "[2026] Bugs" is not JSON.
    (
        rb'\s*(\{\s*(["}]|$)|\[\s*([\[\]{"]|$|(null|-?\d[\d.eE+-]*)\s*(,|\]?\s*$)))',
        "JSON",
        read_json,
    ),
    (
        rb"(?i)\s*<(!doctype|\?xml|!--|html|head|meta|body|style|div|rss|table)",
        "HTML",
        read_web_table,
    ),
)


def load(source: Source) -> bytes:
    try:
        if isinstance(source, str | os.PathLike):
            with Path(source).open("rb") as file:
                limits.check_bytes(os.fstat(file.fileno()).st_size)
                data = file.read(limits.MOST_BYTES + 1)
        elif isinstance(source, bytes | bytearray | memoryview):
            data = bytes(source)
        elif hasattr(source, "read"):
            data = source.read(limits.MOST_BYTES + 1)
        else:
            raise InputError(f"A {type(source).__name__} is not a file. Give a path or bytes.")
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"The file cannot be opened: {cause}. Check its path.") from None
    limits.check_bytes(len(data))
    return data.encode(errors="replace") if isinstance(data, str) else data


def open_grid(data: bytes, sheet: str | None) -> Grid:
    if reader := _reader(BINARY, data):
        return reader(data, sheet)
    text = as_utf8(data)
    if not text or text.isspace():
        raise InputError("The file is empty. Export the bugs again, with a header row.")
    bare = _unwrapped(text)
    reader = _reader(TEXT, bare)
    return reader(bare, sheet) if reader else read_delimited(text)


def _unwrapped(text: bytes) -> bytes:
    """Text without a code fence round it or comments above it. Its lines keep their numbers."""
    above = re.match(rb"(?:[ \t]*(?:```|//)[^\n]*\n){1,60}", text)
    if not above:
        return text
    return b"\n" * above[0].count(b"\n") + text[above.end() :].rstrip().removesuffix(b"```")


def _reader(kinds: tuple[tuple[bytes, str, Reader | None], ...], data: bytes) -> Reader | None:
    for signature, name, reader in kinds:
        if re.match(signature, data[:1024]):
            if reader is None:
                raise InputError(f"The file is {name}, which cannot be read. {_SAVE_AS_CSV}")
            return reader
    return None
