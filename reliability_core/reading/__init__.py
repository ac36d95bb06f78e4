"""From a file to its bugs or its history: `formats` → `cells` → `schema` → `shapes`."""

from reliability_core.reading.choices import ImportChoices
from reliability_core.reading.files import read_bugs, read_file, read_history
from reliability_core.reading.result import Reading
from reliability_core.reading.schema.roles import ROLES

__all__ = ["ROLES", "ImportChoices", "Reading", "read_bugs", "read_file", "read_history"]
