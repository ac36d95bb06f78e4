"""Keeps a token out of whatever is shown, kept or logged, even if the server repeats it."""

from __future__ import annotations

import json
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import quote

from reliability_core.messages import Message
from shipwhen.trackers.connector import basic
from shipwhen.trackers.values import Credentials

_LOGGERS = ("httpx", "httpcore.http11", "httpcore.http2", "httpcore.connection", "httpcore.proxy")
# No tracker issues a shorter token, and hiding "1" or "id" would wreck every reply.
_SHORTEST = 6
_HIDDEN = "•••"


class Secrets(logging.Filter):
    def __init__(self, credentials: Credentials) -> None:
        super().__init__()
        token = credentials.token
        forms = {token, quote(token, safe=""), quote(token), json.dumps(token)[1:-1]}
        forms |= {basic(user, token).split()[1].rstrip("=") for user in ("", credentials.user)}
        either = "|".join(map(re.escape, sorted(forms, key=len, reverse=True)))
        self._pattern = re.compile(either, re.I) if len(token) >= _SHORTEST else None

    def hide(self, value: Any) -> Any:
        """A text, a message or parsed JSON, without the token."""
        if self._pattern is None:
            return value
        if isinstance(value, Message):
            return Message.made(value.code, value.templates, self.hide(value.arguments), value.cure)
        if isinstance(value, str):
            return self._pattern.sub(_HIDDEN, value)
        if isinstance(value, list):
            return [self.hide(each) for each in value]
        if isinstance(value, dict):
            return {name: self.hide(each) for name, each in value.items()}
        return value

    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = self.hide(record.getMessage()), ()
        return True

    @contextmanager
    def kept_from_logs(self) -> Iterator[None]:
        for name in _LOGGERS:
            logging.getLogger(name).addFilter(self)
        try:
            yield
        finally:
            for name in _LOGGERS:
                logging.getLogger(name).removeFilter(self)
