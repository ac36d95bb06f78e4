"""Where a token is kept: the environment, or the system's keyring under the tracker's origin."""

from __future__ import annotations

import json
import os
from contextlib import suppress

from shipwhen.trackers.values import Credentials, Place

_SERVICE = "shipwhen"
# Each keyring's backend raises errors of its own when it is locked, absent or refused.
_ANY_FAILURE = Exception


def from_environment() -> Credentials:
    token, user = (os.environ.get(f"SHIPWHEN_{name}", "").strip() for name in ("TOKEN", "USER"))
    return Credentials(token, user)


def has_keyring() -> bool:
    with suppress(_ANY_FAILURE):
        import keyring

        # The backends that stand in for none have a priority of 0 or less.
        return keyring.get_keyring().priority > 0
    return False


def from_keyring(place: Place) -> Credentials | None:
    with suppress(_ANY_FAILURE):
        import keyring

        kept = json.loads(keyring.get_password(_SERVICE, place.origin) or "")
        return Credentials(kept["token"].strip(), kept["user"].strip())
    return None


def remember(place: Place, credentials: Credentials) -> bool:
    """Whether the keyring now has the token."""
    if credentials.token.strip():
        with suppress(_ANY_FAILURE):
            import keyring

            kept = json.dumps(vars(credentials))
            keyring.set_password(_SERVICE, place.origin, kept)
            return keyring.get_password(_SERVICE, place.origin) == kept
    return False


def forget(place: Place) -> None:
    with suppress(_ANY_FAILURE):
        import keyring

        keyring.delete_password(_SERVICE, place.origin)
