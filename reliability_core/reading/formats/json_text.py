"""JSON and JSON Lines, from text to documents, with the limits checked before any is built."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from reliability_core.errors import InputError
from reliability_core.messages import Message, causes
from reliability_core.reading.formats import limits

_NOT_MARKS = bytes(set(range(256)) - set(b'"[]{},'))
_CHUNK = 1 << 22
# A byte-order mark stands between exports that were joined end to end.
_BETWEEN = re.compile(r"[\s,\ufeff]*")


def parse_documents(data: bytes) -> list[Any]:
    """Each document in UTF-8 text. Numbers stay as written, so that 3.10 is not 3.1."""
    _check_size(data)
    text = data.decode()
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, strict=False)
    documents, place = [], 0
    while (gap := _BETWEEN.match(text, place)) and gap.end() < len(text):
        try:
            document, place = decoder.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            raise InputError(_fault(error, text)) from None
        documents.append(document)
    return documents


def _fault(error: json.JSONDecodeError, text: str) -> Message:
    cause = error.msg.removesuffix(" at")
    place: dict[str, Any] = {
        "line": error.lineno,
        "column": error.colno,
        "cause": causes.translatable(cause[0].lower() + cause[1:]),
    }
    if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
        return Message(
            "json-cut-off",
            "The JSON is cut off at line {line}, column {column} ({cause}).\nExport it again.",
            **place,
        )
    return Message(
        "json-damaged",
        "The JSON is damaged at line {line}, column {column} ({cause}).\nExport it again.",
        **place,
    )


def _check_size(data: bytes) -> None:
    unescaped = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, _NOT_MARKS), np.uint8)
    opened = np.zeros(limits.MOST_DEPTH + 1, np.int64)
    depth = commas = 0
    in_text = False
    for start in range(0, marks.size, _CHUNK):
        chunk = marks[start : start + _CHUNK]
        inside = np.logical_xor.accumulate(chunk == ord('"')) ^ in_text
        opens = ((chunk == ord("[")) | (chunk == ord("{"))) & ~inside
        closes = ((chunk == ord("]")) | (chunk == ord("}"))) & ~inside
        depths = depth + np.cumsum(opens.astype(np.int8) - closes, dtype=np.int32)
        limits.check_depth(int(depths.max()))
        opened += np.bincount(depths[opens].clip(0), minlength=opened.size)
        commas += int(((chunk == ord(",")) & ~inside & (depths == 1)).sum())
        depth, in_text = int(depths[-1]), bool(inside[-1])
    if marks.size and marks[0] == ord("["):
        limits.check_rows(commas)
    # Wrappers and pages are few, so the first level with a crowd is that of the rows.
    limits.check_rows(next((int(n) - 1 for n in opened if n > limits.MOST_COLUMNS), 0))
