"""What a picture is given to show, and how the user has asked for it to look."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from AnyQt.QtCore import QPointF, QRectF, QSizeF
from AnyQt.QtGui import QPainter

from ..style.theme import Theme


class Drawing(Protocol):
    """Something laid out on a sheet. Its parts are known by keys, which are plain values."""

    size: QSizeF

    @property
    def remark(self) -> str:
        """What did not fit, if anything."""

    @property
    def keys(self) -> Sequence[Any]:
        """Of the parts that can be picked, or reached with the arrow keys."""

    def centre_of(self, key: Any) -> QPointF: ...

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Any]) -> None: ...

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[Any]: ...

    def tooltip(self, keys: Sequence[Any]) -> str: ...


class Content(Protocol):
    """What a picture shows, before it has a size."""

    def lay_out(self, size: QSizeF, theme: Theme) -> Drawing:
        """A drawing that fills `size`. It may be taller, and then scrolls."""

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        """A size like `size` at which nothing has to be left out."""


@dataclass(frozen=True)
class ViewOptions:
    """An empty text or a size of 0 leaves the choice to the picture."""

    font_family: str = ""
    font_size: int = 0
    title: str = ""
    x_title: str = ""
    y_title: str = ""
    has_grid: bool = True
