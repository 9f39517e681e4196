"""What may be unpickled from a workflow that is not trusted, and from the files that it opens."""

import base64
import io
import pickle
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum
from functools import cache
from pkgutil import resolve_name
from typing import Any

import numpy as np

_SAFE = {
    "builtins": "bool bytearray bytes complex dict float frozenset int "
    "list range set slice str tuple",
    "collections": "OrderedDict defaultdict deque",
    "datetime": "date datetime time timedelta timezone",
    "types": "SimpleNamespace",
    "orangewidget.settings": "Context",
    "orangewidget.utils.filedialogs": "RecentPath",
    "Orange.widgets.settings": "Context",
    "Orange.widgets.utils.filedialogs": "RecentPath",
    "Orange.widgets.data.owfile": "RecentPath",
    "Orange.data.variable": "make_variable "
    "ContinuousVariable DiscreteVariable StringVariable TimeVariable",
}
_watchers: list[list[str]] = []


class Refused(pickle.UnpicklingError):
    """Its argument is the name of what was asked for."""


def _is_listed(module: str, name: str) -> bool:
    return name in _SAFE.get(module, "").split()


def load_settings(payload: str, trust: bool) -> Any:
    """A widget's settings from their pickled form in a workflow."""
    stream = io.BytesIO(base64.b64decode(payload))
    return (pickle.Unpickler if trust else _SettingsUnpickler)(stream).load()


class _SettingsUnpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == ("numpy", "dtype"):
            return _NumberType
        if module in ("numpy.core.multiarray", "numpy._core.multiarray") and name == "scalar":
            return _number
        if _is_listed(module, name):
            return resolve_name(f"{module}:{name}")
        if module.startswith("Orange.widgets.") and "__" not in module and "tests" not in module:
            found = resolve_name(f"{module}:{name}")
            is_record = isinstance(found, type) and issubclass(found, tuple | Enum)
            if is_record and found.__module__ == module:  # an option's enum or named tuple
                return found
        raise Refused(f"{module}.{name}")


class _NumberType:
    """Stands in for a numpy dtype, whose pickled state can make bytes pass for pointers."""

    def __init__(self, code: str, *_: object) -> None:
        self.dtype = np.dtype(code)
        if self.dtype.kind not in "biufU":
            raise Refused(f"numpy.dtype({code!r})")

    def __setstate__(self, state: tuple) -> None:
        self.dtype = self.dtype.newbyteorder(state[1])


def _number(kind: _NumberType, raw: bytes) -> Any:
    return np.frombuffer(raw, kind.dtype)[0].item()


@contextmanager
def guarded() -> Iterator[list[str]]:
    """Hold every unpickling in this process to the safe list, and collect what was refused.

    File, Load Model and others unpickle the files that a workflow names, and a data file's
    .metadata too. Some of them swallow the refusal, hence the list.
    """
    _install_hook()
    _watchers.append([])
    try:
        yield _watchers[-1]
    finally:
        _watchers.pop()


@cache
def _install_hook() -> None:
    def hook(event: str, arguments: tuple) -> None:
        if _watchers and event == "pickle.find_class" and not _is_listed(*arguments):
            _watchers[-1].append(".".join(arguments))
            raise Refused(_watchers[-1][-1])

    sys.addaudithook(hook)
