"""Rules as a list that can be sorted and selected in."""

import html
from collections.abc import Sequence
from typing import Any

from AnyQt.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QRectF,
    QSize,
    Qt,
    Signal,
)
from AnyQt.QtGui import QPainter, QResizeEvent
from AnyQt.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from ...rules import Rule
from ...wording import Phrasing, number, percent
from ..labels.text import tooltip
from ..style.face import in_order
from .words import class_color

HEADS = ("No.", "If", "Then", "Rows", "Right", "Vote", "Classes")
NUMBER, PREMISE, TARGET, COVERAGE, ACCURACY, VOTE, CLASSES = range(len(HEADS))
_MOST_WRAPPED = 150  # rules; measuring more would hold up the window
_LEAST_PREMISE = 30  # letters
_TIPS = {
    COVERAGE: "The training rows that the rule covers",
    ACCURACY: "The share of new rows for which it can be expected to be right",
    VOTE: "What it adds to its class where rules disagree",
}


def cells(position: int, rule: Rule) -> list[str]:
    figures = number(rule.n_rows), percent(rule.expected_accuracy), f"{rule.strength:.1f}"
    return [str(position + 1), rule.premise, rule.target, *figures]


def as_html(rows: Sequence[tuple[int, Rule]]) -> str:
    """Give a table for a report, whose cells wrap."""
    cell = '<td style="white-space:normal; max-width:none">'
    lines = [f"<tr><th>{'</th><th>'.join(HEADS[:CLASSES])}</th></tr>"]
    for row in rows:
        texts = (html.escape(in_order(own)) for own in cells(*row))
        lines.append(f"<tr>{cell}{f'</td>{cell}'.join(texts)}</td></tr>")
    return f"<table>{''.join(lines)}</table>"


class _Rules(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.rows: list[tuple[int, Rule]] = []
        self.phrasing = Phrasing()

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: QModelIndex | None = None) -> int:
        return len(HEADS)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.DisplayRole
    ) -> Any:
        if orientation == Qt.Horizontal:
            return {Qt.DisplayRole: HEADS[section], Qt.ToolTipRole: _TIPS.get(section)}.get(role)
        return None

    def data(self, index: QModelIndex, role: int = Qt.DisplayRole) -> Any:
        (position, rule), column = self.rows[index.row()], index.column()
        if role == Qt.DisplayRole and column != CLASSES:
            return in_order(self.phrasing.text(cells(position, rule)[column]))
        if role == Qt.TextAlignmentRole:
            return int(
                (Qt.AlignLeft if column in (PREMISE, TARGET) else Qt.AlignRight) | Qt.AlignVCenter
            )
        if role == Qt.DecorationRole and column == TARGET:
            return class_color(rule)
        if role == Qt.ToolTipRole and column == CLASSES:
            counts = sorted(zip(rule.row_counts, rule.class_var.values, strict=True), reverse=True)
            return tooltip(
                "Rows covered", *(f"{label}: {number(n)}" for n, label in counts[:12] if n)
            )
        if role == Qt.ToolTipRole and column in (PREMISE, TARGET):
            return tooltip(rule.target, *map(str, rule.conditions))
        return rule if role == Qt.UserRole else None


class _ClassBar(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex) -> None:
        super().paint(painter, option, index)
        rule, box = index.data(Qt.UserRole), QRectF(0, 0, option.rect.width() - 12, 10)
        box.moveCenter(QRectF(option.rect).center())
        left = box.left()
        for code in sorted(range(len(rule.counts)), key=lambda code: code != rule.code):
            width = box.width() * rule.counts[code] / (rule.coverage or 1)
            painter.fillRect(QRectF(left, box.top(), width, box.height()), class_color(rule, code))
            left += width


class RuleTable(QTableView):
    picked = Signal(list)  # the texts of the selected rules

    def __init__(self) -> None:
        super().__init__(showGrid=False, alternatingRowColors=True)
        self._rules, self._is_marking = _Rules(self), False
        self.setModel(self._rules)
        self.setSelectionBehavior(QTableView.SelectRows)
        self.setItemDelegateForColumn(CLASSES, _ClassBar(self))
        self.setIconSize(QSize(10, 10))
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(self.fontMetrics().height() + 8)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        head = self.horizontalHeader()
        head.setSectionResizeMode(PREMISE, QHeaderView.Stretch)
        head.sectionResized.connect(self._fit_rows, Qt.QueuedConnection)
        head.resizeSection(CLASSES, 72)
        head.setHighlightSections(False)
        head.setSortIndicatorShown(True)
        head.setSortIndicator(NUMBER, Qt.AscendingOrder)
        head.sortIndicatorChanged.connect(lambda: self.show_rules(self._rules.rows, self.selected))

    def sizeHint(self) -> QSize:
        return QSize(900, 230)

    @property
    def rows(self) -> list[tuple[int, Rule]]:
        """In the order shown, each with its position in the model."""
        return self._rules.rows

    @property
    def selected(self) -> list[str]:
        return [self.rows[index.row()][1].text for index in self.selectionModel().selectedRows()]

    def show_rules(self, rows: Sequence[tuple[int, Rule]], selected: Sequence[str]) -> None:
        head = self.horizontalHeader()

        def key(row: tuple[int, Rule]) -> Any:
            at, rule = row
            own = at, rule.premise, rule.code, rule.coverage, rule.expected_accuracy, rule.strength
            return (*own, (rule.code, rule.expected_accuracy))[head.sortIndicatorSection()]

        self._rules.beginResetModel()
        self._rules.rows = sorted(
            rows, key=key, reverse=head.sortIndicatorOrder() == Qt.DescendingOrder
        )
        self._rules.endResetModel()
        for column in (NUMBER, TARGET, COVERAGE, ACCURACY, VOTE):
            self.resizeColumnToContents(column)
        self.setColumnWidth(TARGET, min(self.columnWidth(TARGET) + 6, 180))
        self._fit_columns()
        self._fit_rows()
        self.mark(selected)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        """The least important give way to the conditions."""
        room = self.width() - _LEAST_PREMISE * self.fontMetrics().averageCharWidth()
        room -= sum(map(self.columnWidth, (NUMBER, TARGET, ACCURACY)))
        for column in (COVERAGE, VOTE, CLASSES):
            room -= self.horizontalHeader().fontMetrics().horizontalAdvance(HEADS[column]) + 30
            self.setColumnHidden(column, room < 0)

    def sizeHintForRow(self, row: int) -> int:
        return int(super().sizeHintForRow(row)) + 6

    def _fit_rows(self) -> None:
        if len(self.rows) <= _MOST_WRAPPED:
            self.resizeRowsToContents()

    def mark(self, texts: Sequence[str]) -> None:
        """Select without emitting `picked`."""
        wanted, selection = set(texts), QItemSelection()
        if wanted == set(self.selected):
            return
        for at, (_, rule) in enumerate(self.rows):
            if rule.text in wanted:
                selection.select(self._rules.index(at, 0), self._rules.index(at, CLASSES))
        self._is_marking = True
        self.selectionModel().select(selection, QItemSelectionModel.ClearAndSelect)
        self._is_marking = False
        if not selection.isEmpty():
            self.scrollTo(selection.indexes()[0])

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if not self._is_marking:
            self.picked.emit(self.selected)
