"""A `cached_property` that takes no lock.

Python 3.11's holds one lock for all instances, so one visitor's long fit would stall the others.
Without it, two threads that ask the same instance at once may both do the work.
"""

import functools
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property  # noqa: TID251
else:

    class cached_property(functools.cached_property):  # noqa: TID251
        def __get__(self, instance: object, owner: type | None = None) -> object:
            if instance is None:
                return self
            # Once stored, the value hides this descriptor. The first to finish is kept.
            return instance.__dict__.setdefault(self.attrname, self.func(instance))


__all__ = ["cached_property"]
