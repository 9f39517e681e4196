"""Rules as polygons through their conditions.

A polygon is wide only at an axis that its rule constrains. It passes any other as a dashed thread.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, Qt
from AnyQt.QtGui import (
    QBrush,
    QColor,
    QPainter,
    QPainterPath,
    QPainterPathStroker,
    QPen,
)

from ...coordinates.paths import Gate, RulePath
from ...rules import Rule
from ...wording import percent
from ..labels.text import draw_text
from ..rules.words import class_color
from ..sheet.caption import LegendItem, ramp
from ..style.colors import translucent
from ..style.theme import Theme, pen
from .layout import AxesLayout

_PALEST = 0.5
_BESIDE = 8  # how far from the class axis its gates can be clicked
_WAIST = 0.4  # of the narrower gate, where a polygon crosses a gap


@dataclass(frozen=True)
class Coloring:
    """From pale to strong with accuracy. The hue is the class's, unless the rows have others."""

    lowest: float  # accuracy
    by_class: bool

    @classmethod
    def of(cls, rules: Sequence[Rule], colored: str | None) -> Coloring:
        lowest = min(min(rule.expected_accuracy for rule in rules), 0.9)
        return cls(lowest, colored in (None, rules[0].class_var.name))

    def color(self, rule: Rule, theme: Theme) -> QColor:
        return class_color(rule) if self.by_class else theme.grey(0.75)

    def strength(self, rule: Rule) -> float:
        return float(np.interp(rule.expected_accuracy, (self.lowest, 1), (_PALEST, 1.2)))

    def legend(self, paths: Sequence[RulePath]) -> list[LegendItem]:
        def hatch(text: str, negated: bool) -> LegendItem:
            def glyph(painter: QPainter, theme: Theme, box: QRectF) -> None:
                path = QPainterPath()
                path.addRect(box.adjusted(1, 3, -1, -3))
                _paint_part(painter, path, path, theme.grey(0.8), negated, 1)

            return LegendItem(glyph, text)

        def thread(painter: QPainter, theme: Theme, box: QRectF) -> None:
            painter.setPen(_dashes(theme.grey(0.7)))
            painter.drawLine(QLineF(box.left(), box.center().y(), box.right(), box.center().y()))

        keys = [hatch("condition", False)]
        if any(gate.negated for rule_path in paths for gate in rule_path.gates):
            keys.append(hatch("negated (what it lets through)", True))
        accuracy = ramp(lambda theme: theme.grey(0.7), f"accuracy {percent(self.lowest)} to 100%")
        return [*keys, LegendItem(thread, "no condition"), accuracy]


class Polygon:
    """Gates at one axis stand in lanes, to the left of it and of each other."""

    def __init__(
        self, rule_path: RulePath, layout: AxesLayout, lanes: Sequence[tuple[int, int]]
    ) -> None:
        """For each gate, `lanes` has its place among those at its axis, and their number."""
        self.rule, self._layout = rule_path.rule, layout
        self._parts: list[tuple[QPainterPath, QPainterPath, bool]] = []
        self._threads = QPainterPath()
        self._bars = [self._bars_of(*each) for each in zip(rule_path.gates, lanes, strict=True)]
        for (one, left), (other, right) in pairwise(zip(rule_path.gates, self._bars, strict=True)):
            self._join(one, left, other, right, lanes[-1])
        stroker = QPainterPathStroker()
        stroker.setWidth(8)
        self._near = stroker.createStroke(self._threads)

    def _bars_of(self, gate: Gate, lane: tuple[int, int]) -> list[QRectF]:
        place, count = lane
        step = min(5, 0.3 * self._layout.pitch / count)
        shift = 7 if gate.axis == len(self._layout.axes) - 1 else step * ((count - 1) / 2 - place)
        boxes = (self._layout.box(gate.axis, *span, 1.75) for span in gate.spans[:40])
        return [box.translated(-shift, 0) for box in boxes]

    def _join(
        self, one: Gate, left: list[QRectF], other: Gate, right: list[QRectF], lane: tuple[int, int]
    ) -> None:
        layout, xs = self._layout, self._layout.xs
        start, end = (max(bars, key=QRectF.height).center().y() for bars in (left, right))
        if other.axis == len(xs) - 1:  # rules of one class share its slot
            slot, (place, count) = right[0], lane
            part = slot.height() / count
            right[0] = QRectF(slot.left(), slot.top() + place * part, slot.width(), part)
            end = right[0].center().y()
        if other.axis == one.axis + 1:
            half = _WAIST / 2 * min(sum(bar.height() for bar in bars) for bars in (left, right))
            waists = [QPointF((xs[one.axis] + xs[other.axis]) / 2, (start + end) / 2)] * 2
        else:
            reach, half = min(0.4 * layout.pitch, 70), 0
            waists = [QPointF(xs[one.axis] + reach, start), QPointF(xs[other.axis] - reach, end)]
            self._threads.moveTo(waists[0])
            _glide(self._threads, waists[1])
        for gate, bars, waist in zip((one, other), (left, right), waists, strict=True):
            area, edges = QPainterPath(), QPainterPath()
            area.setFillRule(Qt.WindingFill)
            for bar in bars:
                x, rise = bar.center().x(), QPointF(0, half)
                upper, lower = QPainterPath(QPointF(x, bar.top())), QPainterPath(waist + rise)
                _glide(upper, waist - rise)
                _glide(lower, QPointF(x, bar.bottom()))
                edges.addPath(upper)
                edges.addPath(lower)
                upper.connectPath(lower)
                area.addPath(upper)
            self._parts.append((area, edges, gate.negated))

    @property
    def anchor(self) -> QPointF:
        """A point that belongs to no other polygon."""
        return self._bars[-1][0].center() - QPointF(_BESIDE, 0)

    def distance(self, point: QPointF) -> float:
        """0 on a gate or a thread; within the polygon, more the larger it is; else infinite."""
        if self._near.contains(point):
            return 0
        if any(bar.adjusted(-_BESIDE - 1, 0, 1, 0).contains(point) for bar in self._bars[-1]):
            return -1
        if any(bar.adjusted(-1, 0, 1, 0).contains(point) for bars in self._bars for bar in bars):
            return 0
        heights = (path.boundingRect().height() for path, *_ in self._parts if path.contains(point))
        return min(heights, default=np.inf)

    def paint(self, painter: QPainter, color: QColor, strength: float, is_faded: bool) -> None:
        strength *= 0.25 if is_faded else 1
        for path, edges, negated in self._parts:
            _paint_part(painter, path, edges, color, None if is_faded else negated, strength)
        painter.strokePath(self._threads, _dashes(translucent(color, strength)))
        for bars in self._bars:
            for bar in bars:
                painter.fillRect(bar, translucent(color, strength))

    def paint_number(self, painter: QPainter, theme: Theme, position: int) -> None:
        """As in the list of rules, if there is room at the class."""
        text, end = str(position + 1), self._bars[-1][0]
        if end.height() >= theme.strong.height:
            box = QRectF(0, 0, theme.strong.width(text) + 8, theme.strong.height)
            box.moveCenter(end.center() - QPointF(box.width() / 2 + 4, 0))
            painter.setPen(Qt.NoPen)
            painter.setBrush(translucent(theme.background, 0.85))
            painter.drawRoundedRect(box, 6, 6)
            draw_text(painter, text, theme.strong, box.center().x(), box.center().y(), 0.5)


def polygons(paths: Sequence[RulePath], layout: AxesLayout) -> list[Polygon]:
    """At the class, rules line up by the height that they come from, so that few cross."""

    def spot(gate: Gate) -> tuple:
        return (gate.axis, gate.spans) if gate.axis == len(layout.axes) - 1 else (gate.axis,)

    queues: dict[tuple, list[int]] = {}
    arrivals = [
        -np.mean(rule_path.gates[max(len(rule_path.gates) - 2, 0)].spans) for rule_path in paths
    ]
    for at in np.argsort(arrivals, kind="stable").tolist():
        for gate in paths[at].gates:
            queues.setdefault(spot(gate), []).append(at)
    return [
        Polygon(
            rule_path,
            layout,
            [(queues[spot(g)].index(at), len(queues[spot(g)])) for g in rule_path.gates],
        )
        for at, rule_path in enumerate(paths)
    ]


def _glide(path: QPainterPath, end: QPointF) -> None:
    start = path.currentPosition()
    middle = (start.x() + end.x()) / 2
    path.cubicTo(QPointF(middle, start.y()), QPointF(middle, end.y()), end)


def _dashes(color: QColor) -> QPen:
    return QPen(color, 1.4, Qt.DashLine, Qt.FlatCap)


def _paint_part(
    painter: QPainter,
    path: QPainterPath,
    edges: QPainterPath,
    color: QColor,
    negated: bool | None,
    strength: float,
) -> None:
    """Hatched \\\\\\ for a plain condition, /// for a negated one, and not at all for None."""
    painter.fillPath(path, translucent(color, 0.12 * strength))
    if negated is not None:
        hatch = Qt.BDiagPattern if negated else Qt.FDiagPattern
        painter.fillPath(path, QBrush(translucent(color, 0.55 * strength), hatch))
    painter.strokePath(edges, pen(translucent(color, 0.8 * strength)))
