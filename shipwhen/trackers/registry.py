"""Which tracker an address belongs to."""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec

from reliability_core.errors import ask
from reliability_core.messages import Cure, Message
from shipwhen.trackers.addresses import parse
from shipwhen.trackers.connector import Connector
from shipwhen.trackers.values import KINDS, NAMES, Place


def connector(kind: str) -> type[Connector]:
    return import_module(f"shipwhen.trackers.{kind}").Tracker


def locate(address: str, kind: str | None = None) -> Place:
    """The project that an address shows. Nothing is sent anywhere."""
    parsed = parse(address)
    if kind in KINDS:
        return connector(kind).locate(parsed)
    known = [connector(each) for each in KINDS if find_spec(f"shipwhen.trackers.{each}")]
    found = [each for each in known if parsed.is_under(*each.domains)]
    found = found or [each for each in known if each.fits(parsed)]
    if kind is None and len(found) == 1:
        return found[0].locate(parsed)
    question = Message(
        "which-tracker", "Which tracker is at this address?", cure=Cure.by("tracker", *KINDS)
    )
    raise ask(question, list(NAMES.items()))
