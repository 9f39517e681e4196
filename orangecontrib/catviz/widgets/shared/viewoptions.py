"""Orange's View Options dialog for our pictures: the font, the titles and the grid."""

from collections.abc import Callable, Mapping
from typing import Any

from AnyQt.QtCore import Qt
from AnyQt.QtGui import QFontInfo
from AnyQt.QtWidgets import QWidget
from Orange.widgets.visualize.utils.customizableplot import (
    available_font_families,
    default_font_family,
)
from orangewidget.utils.visual_settings_dlg import SettingsDialog

from ...views.sheet.content import ViewOptions

Key = tuple[str, str, str]  # a box, a row and a control, as Orange's widgets store them

TITLE = ("Annotations", "Title", "Title")
_KEYS = {
    "font_family": ("Fonts", "Font", "Font family"),
    "font_size": ("Fonts", "Font", "Font size"),
    "title": TITLE,
    "x_title": ("Annotations", "x-axis title", "Title"),
    "y_title": ("Annotations", "y-axis title", "Title"),
    "has_grid": ("Figure", "Gridlines", "Show"),
}


def options_of(stored: Mapping[Key, Any]) -> ViewOptions:
    return ViewOptions(**{name: stored[key] for name, key in _KEYS.items() if key in stored})


def open_dialog(
    parent: QWidget,
    stored: Mapping[Key, Any],
    has_axes: bool,
    changed: Callable[[Key, Any], object],
) -> None:
    """It is made anew each time, as listing the fonts would slow the opening of every widget."""
    controls: dict[str, tuple[Any, Any]] = {
        "font_family": (available_font_families(), default_font_family()),
        "font_size": (range(6, 25), QFontInfo(parent.font()).pointSize()),
        "title": ("", ""),
    }
    if has_axes:
        controls |= {"x_title": ("", ""), "y_title": ("", ""), "has_grid": (None, True)}
    boxes: dict[str, Any] = {}
    for name, control in controls.items():
        box, row, label = _KEYS[name]
        boxes.setdefault(box, {}).setdefault(row, {})[label] = control
    close_dialog(parent)
    dialog = SettingsDialog(parent, boxes)
    dialog.setAttribute(Qt.WA_DeleteOnClose)
    dialog.apply_settings(
        (_KEYS[name], stored[_KEYS[name]]) for name in controls if _KEYS[name] in stored
    )
    dialog.setting_changed.connect(changed)
    dialog.show_dlg()


def close_dialog(parent: QWidget) -> None:
    for dialog in parent.findChildren(SettingsDialog):
        dialog.close()
