"""The usual complaints of the system, SQLite and the JSON parser, which come only in English."""

from reliability_core.messages.message import Message

_KNOWN: dict[str, Message] = {
    each: each
    for each in (
        Message("cause-no-file", "No such file or directory"),
        Message("cause-permission-denied", "Permission denied"),
        Message("cause-operation-not-permitted", "Operation not permitted"),
        Message("cause-is-a-directory", "Is a directory"),
        Message("cause-not-a-directory", "Not a directory"),
        Message("cause-file-exists", "File exists"),
        Message("cause-file-name-too-long", "File name too long"),
        Message("cause-input-output-error", "Input/output error"),
        Message("cause-read-only-file-system", "Read-only file system"),
        Message("cause-no-space-left-on-device", "No space left on device"),
        Message("cause-too-many-open-files", "Too many open files"),
        Message("cause-cannot-allocate-memory", "Cannot allocate memory"),
        Message("cause-disk-i-o-error", "disk I/O error"),
        Message("cause-no-database", "unable to open database file"),
        Message("cause-expecting-value", "expecting value"),
        Message("cause-no-comma", "expecting ',' delimiter"),
        Message("cause-no-colon", "expecting ':' delimiter"),
        Message("cause-no-key", "expecting property name enclosed in double quotes"),
        Message("cause-open-string", "unterminated string starting"),
        Message("cause-invalid-escape", "invalid \\escape"),
        Message("cause-unicode-escape", "invalid \\uXXXX escape"),
        Message("cause-object-comma", "illegal trailing comma before end of object"),
        Message("cause-array-comma", "illegal trailing comma before end of array"),
    )
}


def translatable(complaint: str) -> str:
    """A complaint that is not known here is quoted as it came."""
    return _KNOWN.get(complaint, complaint)
