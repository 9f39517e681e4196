"""Passwords in the system's keyring."""

from __future__ import annotations

from typing import Any

import keyring
from keyring.errors import KeyringError

from ...sources.databases import Address

_SERVICE = "Orange3-CatViz"
#: These keep a password in a file of their own, as good as unprotected, or not at all.
_UNSAFE = "keyrings.alt", "keyring.backends.fail", "keyring.backends.null"


def _keyring() -> Any:
    usual = keyring.get_keyring()
    offered = getattr(usual, "backends", [usual])
    return next((own for own in offered if not type(own).__module__.startswith(_UNSAFE)), None)


def _key(address: Address) -> str:
    """A password goes only to the server that it was typed for, and only in the same way."""
    scheme = address.engine + ("+tls" if address.uses_tls else "")
    return f"{scheme}://{address.user}@{address.host}:{address.port or ''}"


def recall(address: Address) -> str:
    """Give the password, or "" if none is kept or the keyring stays locked."""
    store = _keyring()
    try:
        return (store and store.get_password(_SERVICE, _key(address))) or ""
    except KeyringError:  # the server will then ask for the password
        return ""


def keep(address: Address) -> bool:
    """Store the address's password, and tell whether that was possible."""
    if (store := _keyring()) is None:
        return False
    try:
        store.set_password(_SERVICE, _key(address), address.password)
    except KeyringError:
        return False
    return True
