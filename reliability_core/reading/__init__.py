"""Files to fault histories: bytes → table → shape and column roles → `FaultHistory`."""

from reliability_core.reading.choices import ROLES, ImportChoices
from reliability_core.reading.files import read_file, read_history
from reliability_core.reading.result import Reading

__all__ = ["ROLES", "ImportChoices", "Reading", "read_file", "read_history"]
