"""The two views of profiles: a grid that scrolls, and bars that a drag turns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from AnyQt.QtCore import QPointF, QSize, Qt, Signal
from AnyQt.QtWidgets import QApplication

from ..sheet.picture import Picture
from .bars3d import Bars3D

_DEGREES = 0.4  # for each pixel


class ProfilePicture(Picture):
    def __init__(self) -> None:
        super().__init__(zoomable=False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarAsNeeded)

    def sizeHint(self) -> QSize:
        return QSize(1000, 660)


class Bars3DPicture(Picture):
    turned = Signal(float, float)  # the azimuth and elevation at the end of a drag

    def sizeHint(self) -> QSize:
        return QSize(1000, 660)

    def drag(self, keys: Sequence[Any], shift: QPointF) -> None:
        bars = self.content
        if QApplication.keyboardModifiers() & Qt.ShiftModifier or not isinstance(bars, Bars3D):
            super().drag(keys, shift)
            return
        projection = bars.projection.turned(-shift.x() * _DEGREES, shift.y() * _DEGREES)
        self.show_content(replace(bars, projection=projection), self.caption)

    def drop(self, keys: Sequence[Any]) -> None:
        if isinstance(self.content, Bars3D):
            self.turned.emit(self.content.projection.azimuth, self.content.projection.elevation)
