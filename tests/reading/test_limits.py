"""Files of the real sizes, given to the command under caps on memory and processor time."""

import os
import struct
import subprocess
import sys
import zipfile

import pytest
from reading import writers

from reliability_core.reading.formats import limits

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
resource.setrlimit(resource.RLIMIT_CPU, (15, 15))
from shipwhen.cli import main
sys.exit(main(["analyze", sys.argv[1]]))
"""
# Threads and their allocators reserve address space that they never use.
LEAN = {"OMP_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
ROWS = 2_100_000
capped = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces the caps.")


def refusal_of(path):
    command = [sys.executable, "-c", CAPPED, path]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | LEAN)
    path.unlink()
    assert done.returncode == 2, done.stderr
    return done.stderr


@capped
@pytest.mark.parametrize(
    ("start", "part", "repeats", "end", "limit"),
    [
        (b"Text,Created\n", b'"a\nb",2026-01-01\n', ROWS, b"", "2,000,000 rows"),
        (b"", b'{"Created": "2026-01-01"}\n', ROWS, b"", "2,000,000 rows"),
        (b'{"issues": [', b'{"Created": "2026-01-01"},', ROWS, b"{}]}", "2,000,000 rows"),
        (b"", b"[", 100_000, b"]" * 100_000, "50 levels"),
    ],
    ids=["CSV", "JSON Lines", "wrapped JSON", "deep JSON"],
)
def test_too_long_or_too_deep(tmp_path, start, part, repeats, end, limit):
    (path := tmp_path / "bugs").write_bytes(start + part * repeats + end)
    assert f"limit of {limit}" in refusal_of(path)


@capped
def test_too_many_bytes(tmp_path):
    with (path := tmp_path / "bugs.csv").open("wb") as file:
        file.truncate(limits.MOST_BYTES + 1)
    assert "limit of 200 MB" in refusal_of(path)


@capped
def test_a_workbook_that_unpacks_past_the_limit(tmp_path):
    parts = writers.unzipped(writers.xlsx({"A": [["Week", "Bugs"], [1, 5]]}))
    sheet = parts.pop(name := "xl/worksheets/sheet1.xml")
    (path := tmp_path / "bugs.xlsx").write_bytes(writers.zipped(parts))
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(name, "w") as file,
    ):
        file.writelines([sheet, *[b" " * 2**20] * 201])
    data = bytearray(path.read_bytes())
    assert "Unpacked, the file is over the limit of 200 MB" in refusal_of(path)
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, len(sheet))
    path.write_bytes(data)
    assert "Unpacked, the file is over the limit of 200 MB" in refusal_of(path)


def test_the_deepest_json_allowed_is_read(read, refusal):
    def nested(depth):
        return '{"Created": "2026-01-05", "a": ' + "[" * (depth - 1) + "]" * (depth - 1) + "}"

    assert read(nested(50)).history.total == 1
    assert "50 levels" in str(refusal(nested(51)))


def test_line_breaks_in_cells_are_not_rows(read, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 2)
    assert read("Text,Created\n" + ('"' + "a\n" * 99 + '",2026-01-05\n') * 2).history.total == 2


def test_a_table_of_empty_cells_is_not_built(refusal):
    assert "30,000,000 cells" in str(refusal("a," * 9999 + "\n" + "1,2\n" * 4000))
    assert "30,000,000 cells" in str(refusal("".join(f'{{"k{n}": 1}}' for n in range(6000))))


def test_a_century_of_dates(refusal):
    assert "100 years" in str(refusal("Created\n1925-01-01\n2026-01-01\n"))
