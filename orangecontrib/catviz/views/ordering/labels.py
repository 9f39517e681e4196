"""The frames of a grid's sections, and the labels under them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, Qt
from AnyQt.QtGui import QPainter

from ...columns.ranges import RangeColumn
from ...ordering.comparison import Comparison, Grid
from ...scales import Scale
from ...wording import label_words
from ..labels.placing import foremost
from ..labels.shortening import shortened
from ..labels.text import draw_text
from ..style.theme import Theme, pen

_LONGEST = 110  # pixels of an upright label
_SAMPLE = 300

Mark = tuple[str, float, float, float]  # a text, its middle, its room and its importance


class LabelRow:
    """A line of labels: level if all fit, else upright, and thinned to the important ones."""

    def __init__(self, marks: Sequence[Mark], theme: Theme) -> None:
        self._theme, face, texts = theme, theme.small, [mark[0] for mark in marks]
        xs, rooms, importance = np.array([mark[1:] for mark in marks]).reshape(-1, 3).T
        gap = face.height - 1
        self._is_thinned = bool(rooms.min(initial=gap) < gap)
        shown = foremost(xs, gap + 3 * self._is_thinned, importance).tolist()
        widths = np.array([face.width(text[:60]) for text in texts[:_SAMPLE]])
        self._is_level = len(texts) <= _SAMPLE and bool(np.all(widths + 2 <= rooms))
        if self._is_level:
            shown, self._is_thinned = list(range(len(texts))), False
        lines = shortened(
            [texts[at] for at in shown],
            lambda at, text: [face.elide(text, rooms[shown[at]] if self._is_level else _LONGEST)],
        )
        self._labels = [("".join(own), xs[at]) for own, at in zip(lines, shown, strict=True)]
        longest = max((face.width(text) for text, _ in self._labels), default=0)
        self.height = 6 + (face.height if self._is_level else longest)

    def paint(self, painter: QPainter, top: float, has_ticks: bool) -> None:
        face = self._theme.small
        for text, x in self._labels:
            if has_ticks or self._is_thinned:
                painter.setPen(pen(self._theme.grey(0.3)))
                painter.drawLine(QPointF(x, top + 1), QPointF(x, top + 4))
            painter.save()
            painter.translate(x, top + 6)
            if self._is_level:
                draw_text(painter, text, face, 0, face.height / 2 - 1, 0.5)
            else:
                painter.rotate(-90)
                draw_text(painter, text, face, 0, 0, 1)
            painter.restore()


class ColumnLabels:
    def __init__(
        self, comparison: Comparison, grid: Grid, left: float, width: float, theme: Theme
    ) -> None:
        self._theme, sections, across = theme, comparison.sections, grid.across
        step = width / max(len(across), 1)
        bounds = np.searchsorted(np.sort(across), comparison.starts)
        self._edges = left + bounds * step
        names, rooms = (
            [theme.phrasing.name(section.name) for section in sections],
            np.diff(self._edges),
        )
        if len(sections) == 1:
            is_matched = comparison.is_matched and grid is comparison.grids[1]
            names = [theme.small.elide(names[0] + ", arranged to match" * is_matched, width - 2)]
        titles = LabelRow(
            list(zip(names, self._edges[:-1] + rooms / 2, rooms, rooms, strict=True)), theme
        )

        marks: list[Mark] = []
        self._has_scale = False
        for section, start, stop in zip(sections, bounds, bounds[1:], strict=False):
            edge, own = left + start * step, across[start:stop].tolist()
            if isinstance(section, RangeColumn) and step < 40 and _has_ranges(section):
                marks += _ticks(section, edge, step, theme)
                self._has_scale = True
            else:
                words = dict(zip(section.labels, label_words(section), strict=True))
                marks += (
                    (
                        words.get(comparison.cells[cell][1], comparison.cells[cell][1]),
                        edge + (at + 0.5) * step,
                        step,
                        comparison.cell_totals[cell],
                    )
                    for at, cell in enumerate(own)
                )
        cells = LabelRow(marks, theme)
        is_crowded = len(sections) > 1 and (
            step < 6 or cells.height + titles.height > _LONGEST + 40
        )
        self._rows = [titles] if is_crowded else [cells, titles]
        self.height = 4 + sum(row.height for row in self._rows)

    def paint(self, painter: QPainter, window: QRectF) -> None:
        painter.setBrush(Qt.NoBrush)
        painter.setPen(pen(self._theme.grey(0.2)))
        for start, stop in pairwise(self._edges.round().tolist()):
            painter.drawRect(
                QRectF(start - 0.5, window.top() - 0.5, stop - start, window.height() + 1)
            )
        top = window.bottom()
        for row in self._rows:
            row.paint(painter, top, self._has_scale and row is self._rows[0])
            top += row.height


def _has_ranges(section: RangeColumn) -> bool:
    """Whether its cells are not mostly single values."""
    is_long = len(section.cuts) > 2 and np.isfinite(section.cuts).all()
    return bool(is_long and np.mean(section.least == section.greatest) < 0.5)


def _ticks(section: RangeColumn, left: float, step: float, theme: Theme) -> list[Mark]:
    """Round values. Ranges may differ in length, so ticks that come too close are dropped."""
    cuts = section.cuts
    scale = Scale(cuts[0], cuts[-1], section.variable)
    found = scale.ticks(max(int(len(cuts) * step / 60), 2))
    room = 8 + max(theme.small.width(text) for _, text in found)
    xs = left + step * np.interp(
        [at for at, _ in found], scale.position(cuts), np.arange(len(cuts)) + 1
    )
    fits = (xs - left > room / 2) & (xs - left < (len(cuts) + 1) * step - room / 2)
    return [(found[at][1], xs[at], room, np.inf) for at in foremost(xs, room, -xs) if fits[at]]
