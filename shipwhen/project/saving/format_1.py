"""The migration from format 1, whose notes were bare sentences and which held no bugs."""

from __future__ import annotations

import re
from dataclasses import replace

from reliability_core import FaultHistory
from reliability_core.messages import Message

# The three sentences of format 1 that named a flag, which a browser must not show.
_FLAG = re.compile(r',? or with --(where ".*"|type VALUE)(?=\.$)| with numbers="totals" \(.*\)')
_QUIET_END = "No bug was found in the last"


def with_messages(history: FaultHistory) -> FaultHistory:
    return replace(history, warnings=tuple(map(_message, history.warnings)))


def _message(sentence: str) -> Message:
    code = "quiet-end" if sentence.startswith(_QUIET_END) else "text"
    return Message.made(code, ("{text}",), {"text": _FLAG.sub("", sentence[:5000])}, None)
