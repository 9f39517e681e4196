"""All the values of a bargram, as a ranked list that can be searched."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
from AnyQt.QtCore import QAbstractTableModel, QModelIndex, QRectF, Qt
from AnyQt.QtGui import QKeyEvent, QPainter
from AnyQt.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from ...bargrams.bargram import Bargram
from ...columns.arrays import Floats, Ints
from ...wording import counted, number
from ..labels.text import tooltip
from ..style.colors import translucent


class _Values(QAbstractTableModel):
    """The ticked first, then those `ahead`; the commonest among the selected rows, or all."""

    def __init__(
        self, bargram: Bargram, selected: Floats | None, ticked: Collection[int], ahead: Ints
    ) -> None:
        super().__init__()
        self.ticked, self._labels = set(ticked), bargram.labels
        self._counts = {"Rows": bargram.row_totals}
        if selected is not None:
            self._counts = {"Selected": selected, **self._counts}
        ranking = next(iter(self._counts.values()))
        self._shares = (ranking / (ranking.max() or 1)).tolist()
        cells = np.arange(len(self._labels))
        is_ticked, falling = np.isin(cells, list(ticked)), [-own for own in self._counts.values()]
        order = np.lexsort([*falling[::-1], ~np.isin(cells, ahead), ~is_ticked])
        self._all = self.shown = order[(is_ticked | (bargram.totals > 0))[order]]
        self._texts = _searchable(pd.Series(self._labels, dtype=object).take(self._all))

    def search(self, text: str) -> None:
        """Every word must occur, whatever its case and accents."""
        texts = self._texts
        for word in _searchable(pd.Series(text.split(), dtype=object)):
            texts = texts[texts.str.contains(word, regex=False)]
        self.beginResetModel()
        self.shown = texts.index.to_numpy()
        self.endResetModel()

    def toggle(self, index: QModelIndex) -> None:
        self.ticked ^= {int(self.shown[index.row()])}
        self.dataChanged.emit(index.siblingAtColumn(0), index.siblingAtColumn(0))

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return len(self.shown)

    def columnCount(self, parent: QModelIndex | None = None) -> int:
        return 1 + len(self._counts)

    def headerData(self, section: int, orientation: Any, role: int = Qt.DisplayRole) -> Any:
        return (
            ["Value", *self._counts][section]
            if role == Qt.DisplayRole and orientation == Qt.Horizontal
            else None
        )

    def data(self, index: QModelIndex, role: int = Qt.DisplayRole) -> Any:
        cell = self.shown[index.row()]
        if index.column():
            count = number([*self._counts.values()][index.column() - 1][cell])
            roles = {Qt.DisplayRole: count, Qt.TextAlignmentRole: Qt.AlignRight | Qt.AlignVCenter}
            return roles.get(role)
        return {
            Qt.UserRole: self._shares[cell],
            Qt.DisplayRole: " ".join(self._labels[cell][:300].split()),
            Qt.ToolTipRole: tooltip(self._labels[cell]),
            Qt.CheckStateRole: Qt.Checked if cell in self.ticked else Qt.Unchecked,
        }.get(role)


class _Bar(QStyledItemDelegate):
    """It underlines each value as far as its count reaches."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex) -> None:
        super().paint(painter, option, index)
        box = QRectF(option.rect).adjusted(24, option.rect.height() - 3, -4, 0)
        box.setWidth(box.width() * index.data(Qt.UserRole))
        painter.fillRect(box, translucent(option.palette.highlight().color(), 0.55))


def _searchable(texts: pd.Series) -> pd.Series:
    return texts.str.normalize("NFKD").str.replace("[\u0300-\u036f]", "", regex=True).str.casefold()


class ValueDialog(QDialog):
    """When it is accepted, `ticked` are the cells to choose, or to exclude if `excludes`."""

    def __init__(
        self,
        parent: QWidget,
        bargram: Bargram,
        selected: Floats | None,
        ticked: Collection[int],
        ahead: Ints,
    ) -> None:
        super().__init__(parent, windowTitle=f"Values of {bargram.name}")
        self.excludes = False
        self._values = _Values(bargram, selected, ticked, ahead)
        self._is_touched = False
        self.search = QLineEdit(placeholderText="Search…", clearButtonEnabled=True)
        self.table = table = QTableView(showGrid=False, wordWrap=False, tabKeyNavigation=False)
        table.setModel(self._values)
        table.setItemDelegateForColumn(0, _Bar(table))
        table.setSelectionBehavior(QTableView.SelectRows)
        table.setSelectionMode(QTableView.SingleSelection)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        table.horizontalHeader().setHighlightSections(False)
        table.horizontalHeader().setDefaultSectionSize(
            self.fontMetrics().horizontalAdvance("0" * 10)
        )
        table.horizontalHeader().setSectionResizeMode(0, QHeaderView.Stretch)
        self.status = QLabel()
        buttons = QDialogButtonBox(QDialogButtonBox.Cancel)
        choose = buttons.addButton("Choose", QDialogButtonBox.AcceptRole)
        buttons.addButton("Exclude", QDialogButtonBox.ActionRole).clicked.connect(self._exclude)
        layout = QVBoxLayout(self)
        for part in (self.search, table, self.status, buttons):
            layout.addWidget(part)
        choose.setDefault(True)  # which only holds once it is in the dialog
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        table.clicked.connect(self._toggle)
        self.search.textChanged.connect(self._search)
        self._search("")
        self.resize(420, 480)

    @property
    def ticked(self) -> list[int]:
        """A search with no tick after it means the highlighted value."""
        current = self.table.currentIndex()
        found = [] if self._is_touched or not current.isValid() else [current.row()]
        return sorted({*self._values.ticked, *self._values.shown[found].tolist()})

    def _search(self, text: str) -> None:
        self._values.search(text)
        self._is_touched = not text.strip()
        if not self._is_touched:
            self.table.selectRow(0)
        self._report()

    def _toggle(self, index: QModelIndex) -> None:
        self._values.toggle(index)
        self._is_touched = True
        self._report()

    def _report(self) -> None:
        shown = counted(len(self._values.shown), "value")
        self.status.setText(f"{shown}, {number(len(self._values.ticked))} ticked")

    def _exclude(self) -> None:
        self.excludes = True
        self.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key_Down:
            self.table.setFocus()
            self.table.selectRow(
                min(self.table.currentIndex().row() + 1, len(self._values.shown) - 1)
            )
        elif event.key() == Qt.Key_Space and self.table.currentIndex().isValid():
            self._toggle(self.table.currentIndex())
        else:
            super().keyPressEvent(event)
