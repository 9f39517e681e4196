"""Rules down and columns across, after RuleMatrix (Ming, Qu and Bertini, 2019).

A cell says what a rule asks of a column, above a track on which that part of the rows is filled.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby

import numpy as np
from AnyQt.QtCore import QPointF, QRectF, QSizeF
from AnyQt.QtGui import QPainter

from ...coordinates.picks import AXIS, RULE, Pick
from ...rules import Rule
from ...rules.tracks import Track
from ...wording import counted, number, percent
from ..labels.shortening import shortened
from ..labels.text import draw_text, tooltip, wrap
from ..sheet.caption import MARGIN, LegendItem
from ..style.colors import translucent
from ..style.theme import Theme
from .columns import GAP, Columns, by_column, lines_of
from .words import class_color, rule_tooltip

MOST_RULES = 300
_MOST_SAVED = 14  # columns of a saved picture
_TRACK, _NUMBERS, _BAR = 6, 30, 64  # pixels


@dataclass(frozen=True, eq=False)
class RuleGrid:
    rows: Sequence[tuple[int, Rule]]  # by class, each with its position in the model
    tracks: dict[str, Track]
    otherwise: Rule | None  # what the rows without a rule get, as a rule with no condition

    def lay_out(self, size: QSizeF, theme: Theme) -> GridDrawing:
        return GridDrawing(self, size, theme)

    def full_size(self, size: QSizeF, theme: Theme) -> QSizeF:
        width = self.columns(theme).ample_room(_MOST_SAVED) + _beside(self, theme)
        return QSizeF(max(width, min(size.width(), 760)), 0)

    def columns(self, theme: Theme) -> Columns:
        return Columns([rule for _, rule in self.rows[:MOST_RULES]], self.tracks, theme)

    @property
    def has_votes(self) -> bool:
        """Whether the rules can disagree, so that their votes matter."""
        return len({rule.target for _, rule in self.rows if rule.vote is not None}) > 1

    def legend(self) -> tuple[LegendItem, ...]:
        def track(painter: QPainter, theme: Theme, box: QRectF) -> None:
            box = QRectF(box.left(), box.center().y() - _TRACK / 2, box.width(), _TRACK)
            painter.fillRect(box, theme.grey(0.12))
            painter.fillRect(box.adjusted(box.width() / 2, 0, 0, 0), theme.grey(0.6))

        def bar(painter: QPainter, theme: Theme, box: QRectF) -> None:
            box = QRectF(box.left(), box.center().y() - 5, box.width(), 10)
            painter.fillRect(box, theme.grey(0.22))
            painter.fillRect(box.adjusted(0, 0, -box.width() / 3, 0), theme.grey(0.6))

        def plus(painter: QPainter, theme: Theme, box: QRectF) -> None:
            draw_text(painter, "+", theme.strong, box.center().x(), box.center().y(), 0.5)

        keys = (
            LegendItem(track, "the part of a column’s rows that a rule asks for"),
            LegendItem(bar, "its rows, right and wrong"),
        )
        return (
            (*keys, LegendItem(plus, "votes add up where rules disagree"))
            if self.has_votes
            else keys
        )


def _figure_widths(grid: RuleGrid, theme: Theme) -> list[float]:
    """Give the widths of the rows with their bar, the accuracy and the vote."""
    rules = [*(rule for _, rule in grid.rows), *filter(None, [grid.otherwise])]
    count = theme.small_text.width(number(max((rule.n_rows for rule in rules), default=0)))
    vote = theme.strong.width("Vote") + GAP if grid.has_votes else 0
    return [
        count + 6 + _BAR,
        max(theme.small.width("expected"), theme.strong.width(">99.9%")) + GAP,
        vote,
    ]


def _beside(grid: RuleGrid, theme: Theme) -> float:
    """Give the width of all but the conditions."""
    return 2 * MARGIN + _NUMBERS + GAP + sum(_figure_widths(grid, theme))


@dataclass(frozen=True)
class _Row:
    position: int
    rule: Rule
    cells: dict[int, list[str]]  # the lines in each column
    top: float
    height: float


class GridDrawing:
    def __init__(self, grid: RuleGrid, size: QSizeF, theme: Theme) -> None:
        self._grid, self._theme = grid, theme
        columns, room = grid.columns(theme), size.width() - _beside(grid, theme)
        self._widths = columns.widths(room)
        self.names = columns.names[: len(self._widths) - (not columns.all_fit(room))]
        self._xs = list(accumulate((own + GAP for own in self._widths), initial=MARGIN + _NUMBERS))
        self._bar = _BAR + float(np.clip(room - self._xs[-1] + self._xs[0], 0, 3 * _BAR))
        rows, *others = _figure_widths(grid, theme)
        #: Where the rows, the accuracy and the vote end.
        self._ends = list(accumulate(others, initial=self._xs[-1] + GAP + rows + self._bar - _BAR))
        titles = [*(grid.tracks[name].title for name in self.names), "and also"][
            : len(self._widths)
        ]
        self._titles = shortened(
            titles, lambda at, own: wrap(own, theme.strong, self._widths[at], 3)
        )
        lines = max(map(len, self._titles), default=1)
        self._head = lines * theme.strong.height + theme.small.height + 12
        self._groups: list[tuple[Rule, float]] = []
        self._rows: dict[Pick, _Row] = {}
        bottom = self._stack(4)
        if (spare := size.height() - bottom) > 0:  # a few rules get more air
            bottom = self._stack(4 + min(spare / 2 / (len(self._rows) + len(self._groups) + 2), 14))
        self.size = QSizeF(size.width(), max(bottom, size.height()))
        hidden = len(grid.rows) - MOST_RULES
        self.remark = (
            f"{counted(hidden, 'more rule is', 'more rules are')} in the list" if hidden > 0 else ""
        )

    def _stack(self, padding: float) -> float:
        """Place the classes and their rules, and give the height of all."""
        line, y = self._theme.small_text.height, self._head
        self._padding, self._heading = padding, self._theme.strong.height + 2 * padding + 4
        self._groups, self._rows = [], {}
        for _, own in groupby(self._grid.rows[:MOST_RULES], lambda row: row[1].target):
            rows = list(own)
            self._groups.append((rows[0][1], y))
            y += self._heading
            for position, rule in rows:
                cells = self._cells(rule)
                heights = (
                    len(lines) * line + (_TRACK + 2 if at < len(self.names) else 0)
                    for at, lines in cells.items()
                )
                height = max(heights, default=line) + 2 * padding + 2
                self._rows[RULE, rule.text] = _Row(position, rule, cells, y, height)
                y += height
        self._last = y
        return y + (self._heading if self._grid.otherwise else 0) + 4

    def _cells(self, rule: Rule) -> dict[int, list[str]]:
        cells: dict[int, list[str]] = {}
        for name, conditions in by_column(rule).items():
            has_own = name in self.names
            at = self.names.index(name) if has_own else len(self.names)
            for own in conditions:
                lines = lines_of(
                    own,
                    "" if has_own else self._grid.tracks[name].title,
                    self._theme.small_text,
                    self._widths[at],
                )
                cells.setdefault(at, []).extend(lines)
        return cells

    # Parts

    @property
    def keys(self) -> list[Pick]:
        return list(self._rows)

    def centre_of(self, key: Pick) -> QPointF:
        if key[0] == AXIS:
            at = self.names.index(key[1])
            return QPointF(self._xs[at] + self._widths[at] / 2, self._head / 2)
        return self.box(key).center()

    def box(self, key: Pick) -> QRectF:
        row = self._rows[key]
        return QRectF(MARGIN - 4, row.top, self._ends[-1] - MARGIN + 10, row.height)

    @property
    def head_height(self) -> float:
        return self._head

    def keys_at(self, point: QPointF, exposed: QRectF) -> list[Pick]:
        if point.y() < exposed.top() + self._head:
            at = int(np.searchsorted(self._xs, point.x())) - 1
            return [(AXIS, self.names[at])] if 0 <= at < len(self.names) else []
        return [key for key in self._rows if self.box(key).contains(point)][:1]

    def tooltip(self, keys: Sequence[Pick]) -> str:
        if keys[0][0] == RULE:
            return rule_tooltip(self._rows[keys[0]].rule)
        return tooltip(keys[0][1], self._grid.tracks[keys[0][1]].extent)

    # Painting

    def paint(self, painter: QPainter, exposed: QRectF, selection: Sequence[Pick]) -> None:
        theme, otherwise = self._theme, self._grid.otherwise
        rules = [*(row.rule for row in self._rows.values()), *filter(None, [otherwise])]
        scale = self._bar / (max((rule.coverage for rule in rules), default=0) or 1)
        for rule, top in self._groups:
            self._paint_heading(painter, rule, top, "", ", if")
        for key, row in self._rows.items():
            if (box := self.box(key)).intersects(exposed):
                if key in selection:
                    painter.fillRect(box, translucent(theme.accent, 0.16))
                    painter.fillRect(QRectF(box.left(), box.top(), 3, box.height()), theme.accent)
                self._rule_off(painter, box.top(), 0.07)
                self._paint_row(painter, row, scale)
        if otherwise is not None:
            y = self._paint_heading(painter, otherwise, self._last, "otherwise ", "")
            self._paint_figures(painter, otherwise, y, scale)
        painter.translate(0, exposed.top())
        self._paint_head(painter)
        painter.translate(0, -exposed.top())

    def _rule_off(self, painter: QPainter, y: float, strength: float) -> None:
        line = QRectF(MARGIN - 4, round(y), self._ends[-1] - MARGIN + 10, 1)
        painter.fillRect(line, self._theme.grey(strength))

    def _paint_head(self, painter: QPainter) -> None:
        theme, tracks = self._theme, self._grid.tracks
        painter.fillRect(QRectF(0, 0, self.size.width(), self._head), theme.background)
        under = self._head - 5 - theme.small.height / 2
        over = under - (theme.small.height + theme.strong.height) / 2
        for at, lines in enumerate(self._titles):
            for up, text in enumerate(reversed(lines)):
                draw_text(
                    painter, text, theme.strong, self._xs[at], over - up * theme.strong.height
                )
            extent = tracks[self.names[at]].extent if at < len(self.names) else ""
            if theme.small.width(extent) <= self._widths[at] + GAP / 2:
                draw_text(painter, extent, theme.small, self._xs[at], under)
        places = (self._ends[0] - self._bar, 0), (self._ends[1], 1), (self._ends[2], 1)
        texts = ("Rows", "covered"), ("Right", "expected"), ("Vote", "")
        for (x, align), (title, note) in zip(
            places, texts[: 2 + self._grid.has_votes], strict=False
        ):
            draw_text(painter, title, theme.strong, x, over, align)
            draw_text(painter, note, theme.small, x, under, align)
        self._rule_off(painter, self._head, 0.3)

    def _paint_heading(
        self, painter: QPainter, rule: Rule, top: float, before: str, after: str
    ) -> float:
        """Name the rule's class on a line of its own, and give that line's middle."""
        theme, x, y = self._theme, MARGIN + 18.0, top + self._heading / 2 + 2
        self._rule_off(painter, top, 0.2)
        painter.fillRect(QRectF(MARGIN, y - 6, 12, 12), class_color(rule))
        room = self._xs[-1] - x - theme.muted.width(before + after)
        target = rule.target
        if not any(map(str.isalpha, target)):  # a bare number makes no heading
            target = theme.phrasing.text(f"{rule.class_var.name} is {target}")
        label = theme.strong.elide(target, room, middle=True)
        for text, face in ((before, theme.muted), (label, theme.strong), (after, theme.muted)):
            draw_text(painter, text, face, x, y)
            x += face.width(text)
        return y

    def _paint_row(self, painter: QPainter, row: _Row, scale: float) -> None:
        theme, face, middle = self._theme, self._theme.small_text, row.top + row.height / 2
        draw_text(painter, str(row.position + 1), theme.small, MARGIN + _NUMBERS - 12, middle, 1)
        conditions, floor = by_column(row.rule), row.top + row.height - self._padding - 1
        for at, lines in row.cells.items():
            y = middle + len(lines) * face.height / 2
            if at < len(self.names):
                track, y = self._grid.tracks[self.names[at]], floor - _TRACK - 2
                box = QRectF(self._xs[at], round(floor - _TRACK), self._widths[at], _TRACK)
                self._paint_track(
                    painter, box, track, track.spans(conditions[track.name]), row.rule
                )
            for up, text in enumerate(reversed(lines)):
                draw_text(painter, text, face, self._xs[at], y - (up + 0.5) * face.height)
        self._paint_figures(painter, row.rule, middle, scale)

    def _paint_track(
        self,
        painter: QPainter,
        box: QRectF,
        track: Track,
        spans: Sequence[tuple[float, float]],
        rule: Rule,
    ) -> None:
        painter.fillRect(box, self._theme.grey(0.1))
        if track.is_categorical and len(track.values) <= box.width() / 4:
            for x in box.left() + box.width() * track.edges[1:-1]:
                painter.fillRect(QRectF(round(x), box.top(), 1, _TRACK), self._theme.background)
        for start, end in spans:
            width = max(box.width() * (end - start), 2)
            left = min(box.left() + box.width() * start, box.right() - width)
            painter.fillRect(QRectF(left, box.top(), width, _TRACK), class_color(rule))

    def _paint_figures(self, painter: QPainter, rule: Rule, y: float, scale: float) -> None:
        theme, left = self._theme, self._ends[0] - self._bar
        draw_text(painter, number(rule.n_rows), theme.small_text, left - 6, y, 1)
        if rule.coverage:
            bar = QRectF(left, round(y - 5), max(scale * rule.coverage, 1.5), 10)
            painter.fillRect(bar, theme.grey(0.22))
            bar.setWidth(bar.width() * rule.accuracy)
            painter.fillRect(bar, class_color(rule))
            draw_text(painter, percent(rule.expected_accuracy), theme.strong, self._ends[1], y, 1)
        if self._grid.has_votes and rule.vote is not None:
            draw_text(painter, f"{rule.vote:g}", theme.small, self._ends[2], y, 1)
