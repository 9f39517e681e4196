"""Rows, rules, axes and brushes, one over the other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, QSizeF, Qt
from AnyQt.QtGui import QColor, QPainter, QPixmap
from AnyQt.QtWidgets import QWidget

from ...columns.arrays import Mask
from ...coordinates.paths import RulePath
from ...coordinates.picks import AXIS, RANGE, RULE, VALUE, Pick
from ...coordinates.plot import Plot
from ...rules import Rule
from ...wording import counted, label_words, percent
from ..labels.text import tooltip
from ..rules.words import rule_tooltip
from ..sheet.caption import LegendItem, swatch
from ..sheet.handles import off_scale_item
from ..style.colors import translucent
from ..style.theme import Theme, pen
from .layout import BAR, AxesLayout, figures, paint_mean
from .lines import paint_rows
from .polygons import Coloring, polygons

REACH = 9  # of the mouse, to each side of an axis
_AMPLE_PITCH = 96


@dataclass(frozen=True, eq=False)
class Axes:
    plot: Plot
    colors: Sequence[QColor]  # for the labels of the plot's colouring
    rules: Sequence[Rule] = ()  # all that can be picked
    paths: Sequence[RulePath] = ()  # those that are drawn
    subset: Mask | None = None  # the rows that stand out while nothing is picked

    def lay_out(self, size: QSizeF, theme: Theme) -> AxesDrawing:
        return AxesDrawing(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        return size.expandedTo(QSizeF(_AMPLE_PITCH * (len(self.plot.axes) + 1), 0))

    @cached_property
    def coloring(self) -> Coloring:
        column = self.plot.coloring
        return Coloring.of(self.rules, None if column is None else column.name)

    def legend(self, has_selection: bool) -> list[LegendItem]:
        keys = self.coloring.legend(self.paths) if self.paths else []
        coloring = self.plot.coloring
        if coloring and (
            has_selection or self.subset is not None or not self.paths or self.coloring.by_class
        ):
            used = np.bincount(self.plot.groups, minlength=len(self.colors) + 1) > 0
            texts = [*label_words(coloring), "missing"]
            keys += [
                swatch(color, text)
                for color, text, is_used in zip([*self.colors, None], texts, used, strict=True)
                if is_used
            ]
        scales = [axis.numbers.scale for axis in self.plot.axes if axis.numbers]
        if any(not scale.knee for scale in scales) and not self.paths:
            keys.append(LegendItem(_mean, "mean ± standard deviation"))
        if count := sum(scale.below[0] + scale.above[0] for scale in scales):
            keys.append(off_scale_item(f"{counted(count, 'value')} off the scale", 0))
        return keys


class AxesDrawing:
    def __init__(self, axes: Axes, size: QSizeF, theme: Theme) -> None:
        self.axes, self.plot, self.size, self.theme = axes, axes.plot, size, theme
        self.layout = AxesLayout(self.plot.axes, size, theme, has_rules=bool(axes.paths))
        self.places = {axis.name: at for at, axis in enumerate(self.plot.axes)}
        self.hovered: Pick | None = None
        self._polygons = {(RULE, p.rule.text): p for p in polygons(axes.paths, self.layout)}
        self._positions = {rule.text: at for at, rule in enumerate(axes.rules)}
        self._layers: dict[bool, tuple[object, QPixmap]] = {}
        self._selected: tuple[list[Pick], Mask | None] = [], axes.subset

    @property
    def remark(self) -> str:
        if self.hovered is not None:
            return str(self.hovered[1])
        count = self.layout.n_unnamed
        return f"{counted(count, 'value')} unnamed: point at one" if count else ""

    @property
    def keys(self) -> list[Pick]:
        """The rules, or without any, the values."""
        values = [(VALUE, axis.name, label) for axis in self.plot.axes for label in axis.labels]
        return list(self._polygons) or values

    def centre_of(self, key: Pick) -> QPointF:
        if key[0] == RULE:
            return self._polygons[key].anchor
        if key[0] == AXIS:
            return self.layout.title_centre(self.places[key[1]])
        return self.box(key).center()

    def box(self, key: Pick) -> QRectF:
        """Of a value or a range; empty if it is not in the picture."""
        if (at := self.places.get(key[1])) is None:
            return QRectF()
        axis = self.plot.axes[at]
        if key[0] == VALUE and key[2] in axis.labels:
            slot = axis.labels.index(key[2])
            return self.layout.box(at, axis.bottoms[slot], axis.tops[slot], BAR + 3)
        if key[0] == RANGE and axis.numbers:
            ends = [-np.inf if key[2] is None else key[2], np.inf if key[3] is None else key[3]]
            low, high = axis.numbers.height(np.array(ends))
            return self.layout.box(at, low, high, BAR + 3)
        return QRectF()

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[Pick]:
        layout = self.layout
        if (at := layout.title_at(point)) is not None:
            return [(AXIS, self.plot.axes[at].name)]
        at = layout.nearest(point.x())
        distances = {key: polygon.distance(point) for key, polygon in self._polygons.items()}
        rules = sorted(
            (key for key in distances if distances[key] < np.inf), key=distances.__getitem__
        )
        heights = [h for labels in layout.labels for box, _, h in labels if box.contains(point)]
        if heights:
            at = int(np.searchsorted(layout.xs, point.x())) - 1
        elif abs(point.x() - layout.xs[at]) <= (BAR if rules else REACH):
            heights = [layout.height_at(point.y())]
        axis, reach = self.plot.axes[at], 3 / (layout.bottom - layout.top)
        if heights and (slot := axis.slot_at(heights[0], reach)) is not None:
            return [(VALUE, axis.name, axis.labels[slot])]
        return rules[:1]

    def tooltip(self, keys: Sequence[Pick]) -> str:
        key, frame = keys[0], self.plot.frame
        if key[0] == RULE:
            return rule_tooltip(self._polygons[key].rule)
        axis = self.plot.axes[self.places[key[1]]]
        if key[0] == VALUE:
            weight = axis.weights[axis.labels.index(key[2])]
            share = percent(weight / frame.weights.sum())
            return tooltip(frame.in_words(key), f"{counted(weight, 'row')}, {share} of all")
        if axis.numbers is None:
            return tooltip(axis.name, counted(len(axis.labels), "value"))
        span, spread = figures(axis)
        lines = [f"From {span}", f"Mean and standard deviation: {spread}"]
        if beyond := axis.numbers.scale.off_scale():
            lines.append(f"Off the scale: {beyond}")
        return tooltip(axis.name, *lines)

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Pick]) -> None:
        if list(selection) != self._selected[0]:
            rows = self.plot.rows(selection, self.axes.rules) if selection else self.axes.subset
            self._selected = list(selection), rows
        rows = self._selected[1]
        is_backdrop = rows is not None or bool(self._polygons)
        painter.setOpacity(0.16 if self._polygons else 0.3 if is_backdrop else 1)
        self._paint_layer(painter, None, is_grey=is_backdrop)
        painter.setOpacity(0.36 if self._polygons else 1)
        if rows is not None:
            self._paint_layer(painter, rows, is_grey=False)
        painter.setOpacity(1)
        self.layout.paint_axes(painter, self._slot_colors())
        self._paint_rules(painter, selection)
        painter.setPen(pen(self.theme.accent, 1.5))
        painter.setBrush(translucent(self.theme.accent, 0.3))
        for key in selection:
            if key[0] != RULE and not (box := self.box(key)).isEmpty():
                painter.drawRoundedRect(box.adjusted(0, -1, 0, 1), 2, 2)
        painter.setBrush(Qt.NoBrush)
        self.layout.paint_text(painter)

    def _slot_colors(self) -> dict[tuple[str, str | None], QColor]:
        coloring = self.plot.coloring
        pairs = zip(coloring.labels, self.axes.colors, strict=True) if coloring else ()
        return {(coloring.name, label): color for label, color in pairs if coloring}

    def _paint_layer(self, painter: QPainter, rows: Mask | None, is_grey: bool) -> None:
        """On screen it is kept as a pixmap, so that hovering need not draw the rows again."""
        grey = self.theme.grey(0.55)
        colors = [
            *(grey if is_grey else color for color in self.axes.colors),
            grey if is_grey else self.theme.grey(0.3),
        ]
        if not (self.axes.colors or is_grey):
            colors = [self.theme.accent]
        device = painter.device()
        if not isinstance(device, QWidget):
            paint_rows(painter, self.layout, self.plot, colors, rows)
            return
        state = is_grey if rows is None else self._selected[0]
        if (layer := self._layers.get(rows is None)) is None or layer[0] != state:
            ratio = device.devicePixelRatioF()
            pixmap = QPixmap((self.size * ratio).toSize())
            pixmap.setDevicePixelRatio(ratio)
            pixmap.fill(Qt.transparent)
            with QPainter(pixmap) as own:
                paint_rows(own, self.layout, self.plot, colors, rows)
            self._layers[rows is None] = layer = state, pixmap
        painter.drawPixmap(0, 0, layer[1])

    def _paint_rules(self, painter: QPainter, selection: Sequence[Pick]) -> None:
        if not self._polygons:
            return
        coloring = self.axes.coloring
        in_front = {key for key in (*selection, self.hovered) if key in self._polygons}
        behind = [key for key in reversed(self._polygons) if key not in in_front]
        for key in (*behind, *sorted(in_front)):
            polygon = self._polygons[key]
            color = coloring.color(polygon.rule, self.theme)
            strength = 1.4 if key in in_front else coloring.strength(polygon.rule)
            polygon.paint(painter, color, strength, bool(in_front) and key not in in_front)
        for polygon in self._polygons.values():
            polygon.paint_number(painter, self.theme, self._positions[polygon.rule.text])


def _mean(painter: QPainter, theme: Theme, box: QRectF) -> None:
    centre = box.center()
    paint_mean(painter, theme, QRectF(centre.x() - 2, box.top() + 1, 4, box.height() - 2), centre)
