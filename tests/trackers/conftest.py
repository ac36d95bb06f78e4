import pytest

from shipwhen.trackers import client


@pytest.fixture(autouse=True)
def slept(monkeypatch):
    """The seconds of each wait, none of which is really made."""
    waits = []
    monkeypatch.setattr(client, "sleep", waits.append)
    return waits
