import os
from datetime import date

import pytest
from hypothesis import HealthCheck, settings
from real_redmine import redmine  # noqa: F401  (a fixture)

from reliability_core import calendar

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


# No test may touch its user's own projects or tokens, and servers that tests start inherit these.
os.environ["SHIPWHEN_STORE"] = "off"
os.environ["LANGUAGE"] = "en"
os.environ["PYTHON_KEYRING_BACKEND"] = "keyring.backends.null.Keyring"
for name in ("TOKEN", "USER", "ALLOW_HOSTS", "LEND_TOKEN"):
    os.environ.pop(f"SHIPWHEN_{name}", None)


@pytest.fixture(autouse=True)
def today(monkeypatch):
    """What counts as the future must not depend on when the tests run."""
    monkeypatch.setattr(calendar, "today", lambda: date(2026, 12, 22))
