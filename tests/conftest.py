from datetime import date

import pytest
from hypothesis import HealthCheck, settings

from reliability_core import calendar

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def today(monkeypatch):
    """What counts as the future must not depend on when the tests run."""
    monkeypatch.setattr(calendar, "today", lambda: date(2026, 12, 22))
