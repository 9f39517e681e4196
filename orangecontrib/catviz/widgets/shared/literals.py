"""Settings that Orange saves as literals, so that a workflow opens without a warning."""

from typing import Any

from Orange.widgets.settings import SettingsHandler


class LiteralSettings(SettingsHandler):
    """Orange pickles all of a widget's settings if one list or tuple occurs in them twice."""

    def pack_data(self, widget: Any) -> Any:
        return _unshared(super().pack_data(widget))


def _unshared(value: Any) -> Any:
    """There is only one empty tuple, so it is stored as a list. `as_tuples` brings it back."""
    if type(value) is dict:
        return {_unshared(key): _unshared(own) for key, own in value.items()}
    if type(value) in (list, tuple):
        parts = [_unshared(own) for own in value]
        return tuple(parts) if parts and type(value) is tuple else parts
    return value


def as_tuples(value: Any) -> Any:
    return tuple(map(as_tuples, value)) if isinstance(value, list | tuple) else value
