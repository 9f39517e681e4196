"""The findings, as a list of sentences with small charts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from AnyQt.QtCore import QEvent, QLineF, QPointF, QRectF, QSize, QSizeF, Qt
from AnyQt.QtGui import QColor, QMouseEvent, QPainter

from ...columns.arrays import Floats
from ...scales import Scale
from ...summaries.finding import Finding, Findings
from ...summaries.folding import MOST_FINDINGS
from ...wording import counted, label_words, listed, number
from ..labels.text import Label, tooltip, wrap
from ..sheet.caption import MARGIN, Caption, LegendItem
from ..sheet.picture import Picture
from ..style.colors import WARM
from ..style.theme import Theme, pen
from .drawing import SummaryContent, guide_name
from .marks import polygon
from .state import knee, places

_CHART = QSizeF(68, 40)
_PAD = 8
_CHANGES = {1: "singly", 2: "singly and in pairs", 3: "singly, in pairs and in threes"}


@dataclass(frozen=True)
class FindingsContent:
    summary: SummaryContent
    findings: Findings | None  # None before the first report
    is_stopped: bool = False
    with_obvious: bool = False

    def lay_out(self, size: QSizeF, theme: Theme) -> FindingsDrawing:
        return FindingsDrawing(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        return QSizeF(max(size.width(), 340), size.height())

    @property
    def found(self) -> Sequence[Finding]:
        if self.findings is None:
            return ()
        return [*self.findings.found, *(self.findings.obvious if self.with_obvious else ())]

    @property
    def is_done(self) -> bool:
        return self.findings is not None and self.findings.is_done

    def caption(self) -> Caption:
        def line(painter: QPainter, theme: Theme, box: QRectF) -> None:
            painter.setPen(pen(theme.grey(0.4), 1.2))
            painter.drawLine(QLineF(-8, 0, 9, 0).translated(box.center()))

        discrepancy = self.summary.scene.discrepancy
        assert discrepancy is not None
        state = "" if self.is_done else ", stopped" if self.is_stopped else ", searching…"
        none = "No further findings" if self.summary.scene.pressed else "No findings"
        title = counted(len(self.found), "finding") if self.found else none
        title = f"The best {title}" if len(self.found) >= MOST_FINDINGS else title
        title = "Searching…" if not self.found and "…" in state else title + state
        notes = f"Where the {guide_name(discrepancy.name)} would differ beyond chance"
        return Caption(title, (notes,), (LegendItem(line, "the present chart"),) * bool(self.found))

    def assurance(self) -> str:
        """What was searched."""
        findings = self.findings
        if findings is None:
            return ""
        if not findings.buttons:
            return f"Nothing was searched: no button keeps {findings.fewest:,} rows and drops some."
        text = (
            f"Tried {counted(findings.tried, 'subset')} of {findings.fewest:,} rows or more: "
            f"{counted(findings.buttons, 'button')} in {counted(findings.columns, 'column')}"
        )
        depth = min(findings.depth, findings.columns)
        text += f", {_CHANGES[depth]}" if depth and findings.buttons > 1 else ""
        text += f", on a sample of {number(findings.sampled)} rows." if findings.sampled else "."
        if findings.is_done and not findings.found:
            among = " among these rows" * bool(self.summary.scene.pressed)
            text = f"Nothing stands out{among}. {text}"
            text += " None departs from the chart more than by chance."
        if findings.too_small:
            small = counted(findings.too_small, "button has", "buttons have")
            text += f" {small} too few rows to judge."
        return text


class FindingsDrawing:
    remark = ""

    def __init__(self, content: FindingsContent, size: QSizeF, theme: Theme) -> None:
        self._content, self._theme = content, theme
        self.hovered: int | None = None
        self._cards: list[tuple[Label, QRectF]] = []
        self._is_wide = size.width() >= 3.3 * _CHART.width()  # else the charts go below
        room, top = size.width() - 2 * MARGIN - (_CHART.width() + 10) * self._is_wide, 0.0
        say, x = theme.phrasing.text, content.summary.scene.chart.axis.column
        labels = [own for own in zip(x.labels, label_words(x), strict=True) if " " in own[0]]
        for finding in content.found:
            where = finding.where if finding.split else f"Where {finding.where}"
            where, what = say(where), say(finding.what)
            for exact, words in labels:
                what = what.replace(exact, words)
            notes = [counted(finding.rows, "row")]
            notes += [f"{finding.similar} similar"] if finding.similar else []
            notes += [f"also: {listed(map(say, finding.also), 3)}"] if finding.also else []
            rows = "  ·  ".join([*notes, "obvious"] if finding.obvious else notes)
            head = theme.muted if finding.obvious else theme.strong
            label = Label.stack(
                [(line, head) for line in wrap(where, head, room, 6)]
                + [(line, theme.text) for line in wrap(what, theme.text, room, 4)]
                + [(line, theme.small) for line in wrap(rows, theme.small, room)],
                align=0,
            )
            height = (
                round((max if self._is_wide else sum)((label.height, _CHART.height()))) + 2 * _PAD
            )
            self._cards.append((label, QRectF(0, top, size.width(), height)))
            top += height
        face = theme.small if content.found else theme.text
        lines = wrap(content.assurance(), face, size.width() - 2 * MARGIN, 12)
        self._assurance = Label.stack([(line, face) for line in lines], align=0)
        self._end = top + _PAD
        self.size = QSizeF(size.width(), self._end + self._assurance.height + _PAD)

    @property
    def keys(self) -> list[int]:
        return list(range(len(self._cards)))

    def centre_of(self, key: int) -> QPointF:
        return self._cards[key][1].center()

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[int]:
        return [at for at, (_, box) in enumerate(self._cards) if box.contains(point)][:1]

    def tooltip(self, keys: Sequence[Any]) -> str:
        finding = self._content.found[keys[0]]
        chance = "p < 0.001" if finding.p_value < 0.001 else f"p = {finding.p_value:.2g}"
        lines = [f"{chance}, corrected for everything that was tried."]
        if not finding.split:
            lines.append("It is compared point by point: with the present rows at the same x.")
        if finding.obvious:
            lines.append(f"Nothing new: {finding.obvious}.")
        if finding.similar:
            lines.append(f"It stands for {counted(finding.similar, 'other')} that only repeat it.")
        return tooltip(str(finding), *lines, "Click to see it in the chart. Undo returns.")

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Any]) -> None:
        theme = self._theme
        for at, (label, box) in enumerate(self._cards):
            if not box.intersects(exposed):
                continue
            finding = self._content.found[at]
            if at == self.hovered or finding.split:
                painter.fillRect(
                    box,
                    theme.tint(theme.accent, 0.1) if at == self.hovered else theme.tint(WARM, 0.1),
                )
            painter.setPen(pen(theme.grey(0.1)))
            painter.drawLine(QLineF(MARGIN, box.top() + 0.5, box.right() - MARGIN, box.top() + 0.5))
            label.paint(painter, MARGIN, box.top() + _PAD)
            chart = QRectF(QPointF(MARGIN, box.top() + _PAD + label.height + 2), _CHART)
            if self._is_wide:
                chart.moveCenter(box.center())
                chart.moveRight(box.right() - MARGIN)
            self._paint_chart(painter, finding, chart)
        self._assurance.paint(painter, MARGIN, self._end)

    def _paint_chart(self, painter: QPainter, finding: Finding, box: QRectF) -> None:
        theme, summary = self._theme, self._content.summary
        present, xs = summary.scene.lines.y, summary.scene.chart.axis.positions
        has_bars, is_shown = xs is None, summary.scene.lines.n.sum(axis=0) > 0
        across = Scale(0, 1, knee=knee(summary.scene)).position(places(summary.scene, is_shown))
        across = _spanned(np.where(is_shown, across, np.nan), box.left() + 2, box.right() - 2)
        heights = _spanned(np.concatenate((present, finding.y)), box.bottom() - 2, box.top() + 2)
        colors: list[QColor] = (
            [WARM] * len(finding.y) if finding.split else summary.line_colors(theme)
        )
        pens = [pen(theme.grey(0.4 if len(present) == 1 else 0.22), 1.2)] * len(present)
        for stroke, y in zip(pens + [pen(color, 1.6) for color in colors], heights, strict=True):
            points = polygon(across, y)
            if has_bars or len(points) == 1:  # categories have no way from one to the next
                reach = float(np.clip(0.35 * box.width() / is_shown.sum(), 0.5, 6))
                painter.setPen(pen(stroke.color(), stroke.widthF() + 0.5))
                for point in points:
                    painter.drawLine(QLineF(-reach, 0, reach, 0).translated(point))
            else:
                painter.setPen(stroke)
                painter.drawPolyline(points)


def _spanned(values: Floats, start: float, end: float) -> Floats:
    low, high = np.nanmin(values), np.nanmax(values)
    return start + (end - start) * (
        (values - low) / (high - low) if high > low else values * 0 + 0.5
    )


class FindingsPicture(Picture):
    """`picked` has the place of the finding that was clicked."""

    is_secondary = True

    def __init__(self) -> None:
        super().__init__(zoomable=False)
        self.viewport().setMouseTracking(True)

    def sizeHint(self) -> QSize:
        return QSize(380, 600)

    def minimumSizeHint(self) -> QSize:
        return QSize(150, 200)

    def click(self, keys: list[Any], modifiers: Any) -> None:
        if keys:
            self.picked.emit(keys)

    def arrive(self, before: Any, modifiers: Any) -> None:
        self._hover(self.current)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The second click would fall on a finding of the next search."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self._hover(next(iter(self.keys_at(event.pos())), None))

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def _hover(self, at: int | None) -> None:
        self.viewport().setCursor(Qt.ArrowCursor if at is None else Qt.PointingHandCursor)
        drawing = None if self.content is None else self.drawing
        if isinstance(drawing, FindingsDrawing) and at != drawing.hovered:
            drawing.hovered = at
            self.viewport().update()
