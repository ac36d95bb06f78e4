"""Where the dashboard's files are: inside the package once installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_BUNDLED = _PACKAGE / "_dashboard"

ROOT = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent
