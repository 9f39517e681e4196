"""The chart above its buttons. It stays in place while they scroll."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from AnyQt.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from AnyQt.QtGui import QColor, QPainter

from ...columns.arrays import Floats
from ...summaries.buttons import as_labels, in_words
from ...summaries.chance import TOTALLED
from ...summaries.scene import Scene
from ...wording import counted, number, percent, source_notes
from ..labels.text import tooltip
from ..sheet.caption import MARGIN, Caption, LegendItem, ramp, swatch
from ..sheet.chips import Chip
from ..style.colors import translucent
from ..style.theme import Theme, pen
from .marks import Marks
from .panel import AGGREGATE, EVERY, MORE, ButtonKey, Panel, by_effect, shade_color, shown_columns
from .state import CONFIDENCE, NO_BAND, THIN, ChartState

POINT = 2  # a key of (POINT, line, place)
GUIDE_NAMES = {
    "min": "lowest point",
    "max": "highest point",
    "value": "values",
    "order": "order of lines",
}
_LEAST_SHARE, _LEAST_HEIGHT, _GAP = 0.58, 150, 8
_BESIDE_ALL = 0.42  # the share of the chart while all columns are shown


def guide_name(name: str) -> str:
    return GUIDE_NAMES.get(name, name)


@dataclass(frozen=True)
class SummaryContent:
    scene: Scene
    band: str
    colors: Sequence[QColor]  # of the lines, if the chart is split
    order: Sequence[str]  # of the columns' buttons
    opened: frozenset[str] = frozenset()  # the columns that show all of their many buttons

    @classmethod
    def of(
        cls, scene: Scene, band: str, colors: Sequence[QColor], before: object
    ) -> SummaryContent:
        """While the chart is the same, the buttons stay where they were `before`."""
        if isinstance(before, cls) and before.scene.chart is scene.chart:
            return replace(before, scene=scene, band=band, colors=colors)
        return cls(scene, band, colors, by_effect(scene))

    def lay_out(self, size: QSizeF, theme: Theme) -> SummaryDrawing:
        return SummaryDrawing(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        return size.expandedTo(QSizeF(640, 360))

    def line_colors(self, theme: Theme) -> list[QColor]:
        return list(self.colors) or [theme.accent]

    def toggled(self, name: str) -> SummaryContent:
        return replace(self, opened=self.opened ^ {name})

    def caption(self) -> Caption:
        scene, chart = self.scene, self.scene.chart
        title = f"{chart.y_name(scene.aggregate)} by {chart.axis.column.name}"
        title += "" if chart.split is None else f" and {chart.split.name}"
        rows = counted(scene.all_rows, "row")
        notes = [f"{number(scene.n_rows)} of {rows}" if scene.pressed else rows]
        notes += source_notes(chart.buttons.source)
        if chart.has_members:
            notes.append("a row counts for each of its answers")
            notes += [f"the {chart.shape[1]} commonest"] if chart.axis.is_grouped else []
        elif chart.axis.is_grouped:
            is_ranged = chart.axis.positions is not None
            notes.append(f"in {chart.shape[1]} ranges" if is_ranged else "the rarer values pooled")
            notes += ["those at the ends may be incomplete"] * (
                is_ranged and scene.aggregate in TOTALLED
            )
        chips = tuple(
            Chip(column.name, text, tooltip(text, "Click to let go of these buttons."))
            for column, labels in zip(scene.pressed, as_labels(scene.pressed).values(), strict=True)
            for text in [in_words(column, labels)]
        )
        mentions = tuple(shown_columns(scene, self.order, self.opened))
        legend, fullest = self._legend(), tuple(own.text for own in self._legend(is_fullest=True))
        title = title[0].upper() + title[1:]
        return Caption(
            title, tuple(notes), legend, chips, button_mentions=mentions, fullest=fullest
        )

    def _legend(self, is_fullest: bool = False) -> tuple[LegendItem, ...]:
        scene, split = self.scene, self.scene.chart.split

        def band(painter: QPainter, theme: Theme, box: QRectF) -> None:
            color = theme.grey(0.6) if split else theme.accent
            if scene.chart.axis.positions is None:
                painter.setPen(pen(color.darker(170), 1.2))
                painter.drawLine(QLineF(5, -5, 5, 5).translated(box.center()))
            else:
                painter.fillRect(box.adjusted(2, 4, -1, -4), translucent(color, 0.2))

        def pale(painter: QPainter, theme: Theme, box: QRectF) -> None:
            painter.fillRect(box.adjusted(4, 4, -2, -4), theme.tint(theme.accent, 0.3))

        def reference(painter: QPainter, theme: Theme, box: QRectF) -> None:
            painter.setPen(pen(theme.grey(0.45), 1.3))
            painter.drawLine(QLineF(-8, 0, 9, 0).translated(box.center()))

        keys = list(map(swatch, self.colors, split.labels if split else ()))
        if scene.aggregate == "mean" and self.band != NO_BAND:
            keys.append(
                LegendItem(band, "95% confidence" if self.band == CONFIDENCE else "± one deviation")
            )
        is_thin = (scene.lines.effective > 0) & (scene.lines.effective < THIN)
        if scene.chart.axis.positions is None and not split and (is_fullest or is_thin.any()):
            keys.append(LegendItem(pale, "too few rows to rely on"))
        keys += [LegendItem(reference, "all rows")] * bool(is_fullest or scene.pressed)
        if scene.discrepancy is not None:
            text = f"would change the {guide_name(scene.discrepancy.name)}"
            text += ", for many rows" if scene.by_size else ""
            keys.append(
                replace(ramp(lambda theme: shade_color(theme, 1), text), is_of_buttons=True)
            )
        return tuple(keys)


class SummaryDrawing:
    def __init__(self, content: SummaryContent, size: QSizeF, theme: Theme) -> None:
        self.scene, self._theme = content.scene, theme
        self._colors = content.line_colors(theme)
        self.panel = Panel(self.scene, content.order, content.opened, size.width(), theme)
        least = (_BESIDE_ALL if EVERY in content.opened else _LEAST_SHARE) * size.height()
        self.head_height = int(max(size.height() - self.panel.height - _GAP, least, _LEAST_HEIGHT))
        self.size = QSizeF(size.width(), self.head_height + _GAP + self.panel.height)
        if theme.is_print:
            self.head_height, self.size = int(size.height()) - _GAP, size
        self.goal = ChartState.of(self.scene, content.band)
        self.hovered: ButtonKey | None = None
        self.show(self.goal)

    def show(self, state: ChartState) -> None:
        """Show the chart at some moment of its way to the `goal`."""
        area = QRectF(MARGIN - 4, 0, self.size.width() - 2 * MARGIN + 4, self.head_height)
        self.state, self.marks = state, Marks(self.scene, state, self._colors, area, self._theme)
        self.marks.ghost, self.plots = self.ghost, [self.marks.plot]

    @property
    def ghost(self) -> Floats | None:
        """The chart that a click on the button under the mouse would give."""
        key = self.hovered
        if key is not None and key[0] == AGGREGATE:
            same_scale = {"mean", "median", "min", "max"}
            is_comparable = (
                key[1] != self.scene.aggregate and {key[1], self.scene.aggregate} <= same_scale
            )
            return self.scene.alternatives[key[1]] if is_comparable else None
        candidate = self._candidate(key)
        return None if candidate is None else candidate[0]

    def _candidate(self, key: ButtonKey | None) -> tuple[Floats, float, float] | None:
        """Its chart, its rows and its shade."""
        column = None if key is None else self.scene.chart.buttons.columns.get(str(key[0]))
        if (
            key is None
            or column is None
            or not isinstance(key[0], str)
            or column not in self.scene.candidates
        ):
            return None
        (y, sizes), at = self.scene.candidates[column], column.labels.index(key[1])
        return (
            y[at],
            sizes[at].sum(),
            self.scene.shades[column][at] if self.scene.shades else np.nan,
        )

    @property
    def remark(self) -> str:
        candidate = self._candidate(self.hovered)
        return "" if candidate is None else f"→  {self._amount(candidate[1])} with this click"

    def _amount(self, weight: float) -> str:
        scene = self.scene
        if scene.chart.buttons.source.weighting.shows_rows:
            return f"{percent(weight / scene.reference.n.sum())} of the weight"
        return counted(weight, "answer" if scene.chart.has_members else "row")

    @property
    def places(self) -> list[str]:
        return list(self.scene.chart.buttons.columns)

    @property
    def keys(self) -> list[ButtonKey]:
        return [key for key in self.panel.buttons if isinstance(key[0], str)]

    def centre_of(self, key: ButtonKey) -> QPointF:
        return self.panel.buttons[key][1].center() + QPointF(0, self.head_height + _GAP)

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[Any]:
        if point.y() < exposed.top() + self.head_height:
            near = self.marks.point_at(point - exposed.topLeft())
            return [] if near is None else [(POINT, *near)]
        return [*filter(None, [self.panel.key_at(point - QPointF(0, self.head_height + _GAP))])]

    def tooltip(self, keys: Sequence[Any]) -> str:
        owner, *rest = key = keys[0]
        if owner == POINT:
            return self._point_tooltip(*rest)
        if owner == MORE:
            return tooltip(rest[0] or "All columns", "Click to show or hide the other buttons.")
        if owner == AGGREGATE:
            shade = self.scene.aggregate_shades.get(rest[0], 0)
            story = (
                "another story"
                if shade >= 0.5
                else "a somewhat different story"
                if shade >= 0.2
                else "much the same story"
            )
            is_judged = self.scene.aggregate_shades and rest[0] != self.scene.aggregate
            return tooltip(
                self.scene.chart.y_name(rest[0]), *[f"It tells {story}."] * bool(is_judged)
            )
        candidate, lines = (
            self._candidate(key),
            ["This column is drawn, so its buttons are not shaded."],
        )
        if candidate is not None:
            lines = [f"A click leaves {self._amount(candidate[1])}."]
            if why := self.scene.chart.obvious.get(str(owner)):
                lines.append(f"What it changes is obvious: {why}.")
            elif self.scene.shades:
                lines.append(f"It has {percent(candidate[2])} of all the shade.")
                lines += ["Shades are relative: the mildest button gets none."] * bool(
                    not candidate[2]
                )
        return tooltip(f"{owner}: {rest[0]}", *lines)

    def _point_tooltip(self, line: int, point: int) -> str:
        scene, chart = self.scene, self.scene.chart
        y, size, margin = (
            own[line, point] for own in (scene.lines.y, scene.lines.rows, scene.lines.margin)
        )
        title = f"{chart.axis.column.name}: {chart.axis.column.labels[point]}"
        title += "" if chart.split is None else f", {chart.split.name}: {chart.split.labels[line]}"
        lines = [
            counted(size, "row")
            + ", too few to rely on" * bool(scene.lines.effective[line, point] < THIN)
        ]
        if scene.aggregate != "count":
            lines.insert(0, f"{chart.y_name(scene.aggregate)}: {number(y)}")
        if scene.aggregate == "mean" and not np.isnan(margin):
            lines.append(f"95% confidence: {number(y - margin)} to {number(y + margin)}")
            lines.append(f"standard deviation: {number(scene.lines.deviation[line, point])}")
        if scene.pressed:
            lines.append(f"in all rows: {number(scene.reference.y[line, point])}")
        return tooltip(title, *lines)

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Any]) -> None:
        if self._theme.is_print:
            return
        below, top = (
            exposed.adjusted(0, self.head_height + _GAP / 2, 0, 0),
            self.head_height + _GAP,
        )
        painter.save()
        painter.setClipRect(below, Qt.IntersectClip)
        painter.translate(0, top)
        self.panel.paint(painter, below.translated(0, -top), self.hovered)
        painter.restore()
