"""A card for each latent class, with its size and the traits that set it apart."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import Any

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, QSize, QSizeF
from AnyQt.QtGui import QColor, QPainter

from ...categories.plainwords import Trait
from ...wording import counted, percent
from ..comparison.groups import paint_tick
from ..labels.shortening import wrap_all
from ..labels.text import draw_text, tooltip
from ..sheet.caption import MARGIN, LegendItem, swatch
from ..sheet.picture import Picture
from ..style.theme import Theme

_GAP, _NARROWEST = 30, 300
_FEWEST_TRAITS, _MOST_TRAITS = 3, 14


@dataclass(frozen=True)
class Segment:
    name: str
    color: QColor
    size: float
    rows: float | None  # None while they have not been counted
    traits: Sequence[Trait]


@dataclass(frozen=True, eq=False)
class Segments:
    """A part's key is the position of its class."""

    segments: Sequence[Segment]

    def lay_out(self, size: QSizeF, theme: Theme) -> SegmentsDrawing:
        return SegmentsDrawing(self.segments, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        return size.expandedTo(QSizeF(820, 0))

    def legend(self) -> tuple[LegendItem, ...]:
        here = swatch(None, "share of the class that has the trait")
        return (here, LegendItem(paint_tick, "share of all other rows"))[: len(self.segments)]


class SegmentsDrawing:
    remark = ""

    def __init__(self, segments: Sequence[Segment], size: QSizeF, theme: Theme) -> None:
        self._segments, self._theme, self.keys = segments, theme, list(range(len(segments)))
        room, count = size.width() - 2 * MARGIN + _GAP, len(segments)
        across = int(np.clip(room // (_NARROWEST + _GAP), 1, min(count, 2 if count == 4 else 4)))
        down, self._width = ceil(count / across), room / across - _GAP
        self._names = wrap_all([own.name for own in segments], theme.strong, self._width, 3)
        self._head = max(map(len, self._names)) * theme.strong.height + theme.small.height + 22
        # A trait stands beside its bar if there is room, and else above it.
        texts = [[theme.phrasing.text(trait.condition) for trait in own.traits] for own in segments]
        longest = max(
            (theme.text.width(text[:200]) for own in texts for text in own[:8]), default=0
        )
        self._is_beside = longest <= 0.68 * self._width
        self._left = max(longest + 10, 0.4 * self._width) if self._is_beside else 0
        width = self._left - 8 if self._is_beside else self._width - theme.text.width(">99.9%") - 4
        self._texts = [
            wrap_all(own, theme.text, width, 1 if self._is_beside else 2) for own in texts
        ]
        self._pitch = theme.text.height + (6 if self._is_beside else 13)
        spare = (size.height() - 4) / down - self._head - 14
        self._shown = [self._fitting(own, spare) for own in self._texts]
        height = max(
            self._height(own[:shown]) for own, shown in zip(self._texts, self._shown, strict=True)
        )
        self._air = float(np.clip((spare - height) / max(*self._shown, 1), 0, theme.text.height))
        pitch = self._head + height + self._air * max(self._shown) + 14
        self._boxes = [
            QRectF(
                MARGIN + at % across * (self._width + _GAP),
                4 + at // across * pitch,
                self._width,
                pitch - 14,
            )
            for at in self.keys
        ]
        self.size = QSizeF(size.width(), max(int(down * pitch - 6), size.height()))

    def _height(self, traits: Sequence[Sequence[str]]) -> float:
        return sum(self._pitch + (len(own[1:]) * self._theme.text.height) for own in traits)

    def _fitting(self, traits: Sequence[Sequence[str]], room: float) -> int:
        counts = range(_FEWEST_TRAITS, _MOST_TRAITS + 1)
        most = max((own for own in counts if self._height(traits[:own]) <= room), default=counts[0])
        return min(most, len(traits))

    def centre_of(self, key: int) -> QPointF:
        return self._boxes[key].center()

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[int]:
        return [at for at in self.keys if self._boxes[at].contains(point)]

    def tooltip(self, keys: Sequence[int]) -> str:
        own = self._segments[keys[0]]
        lines = (
            f"{trait.condition}: {percent(trait.here)}, elsewhere {percent(trait.elsewhere)}"
            for trait in own.traits
        )
        return tooltip(own.name, self._size_of(own), *lines)

    def _share(self, segment: Segment) -> float:
        return segment.size / sum(own.size for own in self._segments)

    def _size_of(self, segment: Segment) -> str:
        share = f"{percent(self._share(segment))} of all"
        return share if segment.rows is None else f"{counted(segment.rows, 'row')}, {share}"

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Any]) -> None:
        for at, box in enumerate(self._boxes):
            if box.intersects(exposed):
                self._paint_card(painter, at, box)

    def _paint_card(self, painter: QPainter, at: int, box: QRectF) -> None:
        theme, segment, y = self._theme, self._segments[at], box.top() + 8
        painter.fillRect(QRectF(box.left(), box.top(), box.width(), 3), segment.color)
        for text in self._names[at]:
            draw_text(painter, text, theme.strong, box.left(), y + theme.strong.height / 2)
            y += theme.strong.height
        draw_text(
            painter, self._size_of(segment), theme.small, box.left(), y + theme.small.height / 2 + 1
        )
        y, line = box.top() + self._head - 4, theme.text.height
        for trait, lines in zip(segment.traits, self._texts[at][: self._shown[at]], strict=False):
            for row, text in enumerate(lines):
                draw_text(painter, text, theme.text, box.left(), y + (row + 0.5) * line)
            y += len(lines[1:]) * line
            draw_text(painter, percent(trait.here), theme.text, box.right(), y + line / 2, 1)
            track = QRectF(box.left(), y + line + 1, box.width(), 6)
            if self._is_beside:
                width = box.width() - self._left - theme.text.width(">99.9%") - 6
                track = QRectF(box.left() + self._left, y + line / 2 - 5, width, 10)
            painter.fillRect(track, theme.grey(0.07))
            share = float(np.nan_to_num(trait.here))
            painter.fillRect(track.adjusted(0, 0, (share - 1) * track.width(), 0), segment.color)
            if not np.isnan(trait.elsewhere):
                x = track.left() + trait.elsewhere * track.width()
                paint_tick(painter, theme, QRectF(x, track.top() - 4, 0, track.height() + 8))
            y += self._pitch + self._air


class SegmentsPicture(Picture):
    def __init__(self) -> None:
        super().__init__(zoomable=False, selectable=False)

    def sizeHint(self) -> QSize:
        return QSize(1000, 600)
