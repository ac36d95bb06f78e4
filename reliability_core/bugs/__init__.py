"""One row for each report, and the histories that a filter and a day make of them."""

from reliability_core.bugs.bugs import Bugs

__all__ = ["Bugs"]
