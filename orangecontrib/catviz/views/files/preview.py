"""A table's first rows, as they were read and as the file has them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from AnyQt.QtCore import QAbstractTableModel, QModelIndex, Qt
from AnyQt.QtGui import QFont
from AnyQt.QtWidgets import QApplication, QHeaderView, QTableView
from Orange.data import Table
from Orange.widgets.gui import attributeIconDict

from ...sources.options import DATA, HEADING, RAGGED, SKIPPED, Line
from ...wording import short_names
from ..labels.text import tooltip
from ..style.colors import WARM, translucent
from ..style.face import printable

_WIDEST, _MEASURED = 240, 40  # pixels of a column; the columns that are fitted to their cells
_ROLES = {SKIPPED: "skipped", HEADING: "heading", RAGGED: "ragged"}


class _Cells(QAbstractTableModel):
    def __init__(self, rows: int, columns: int) -> None:
        super().__init__()
        self._shape = rows, columns

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else self._shape[0]

    def columnCount(self, parent: QModelIndex | None = None) -> int:
        return 0 if parent is not None and parent.isValid() else self._shape[1]


def _shown(text: str) -> str:
    return printable(" ".join(text[:200].split()))


class TableCells(_Cells):
    """The columns that name the rows come first, as in Orange's Data Table."""

    def __init__(self, table: Table) -> None:
        domain = table.domain
        self._table, self._variables = table, domain.class_vars + domain.metas + domain.attributes
        self._names = short_names(own.name for own in self._variables)
        super().__init__(len(table), len(self._variables))

    def data(self, index: QModelIndex, role: Any = Qt.DisplayRole) -> Any:
        variable = self._variables[index.column()]
        if role == Qt.DisplayRole:
            text = str(self._table[index.row(), variable])
            return "" if text == "?" else _shown(text)
        if role == Qt.TextAlignmentRole and variable.is_continuous:
            return Qt.AlignRight | Qt.AlignVCenter
        return None

    def headerData(self, at: int, orientation: Any, role: Any = Qt.DisplayRole) -> Any:
        if orientation == Qt.Vertical:
            return str(at + 1) if role == Qt.DisplayRole else None
        if role == Qt.DecorationRole:
            return attributeIconDict[self._variables[at]]
        name = self._variables[at].name
        if role == Qt.ToolTipRole:
            return tooltip(name)
        return _shown(self._names[name]) if role == Qt.DisplayRole else None


class FileCells(_Cells):
    """Skipped rows are struck out, headings are bold, and ragged rows are tinted."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self._lines = lines
        super().__init__(len(lines), max((len(own.cells) for own in lines), default=0))

    def data(self, index: QModelIndex, role: Any = Qt.DisplayRole) -> Any:
        line, palette = self._lines[index.row()], QApplication.palette()
        if role == Qt.DisplayRole:
            return _shown(line.cells[index.column()]) if index.column() < len(line.cells) else ""
        if role == Qt.FontRole and line.role in (SKIPPED, HEADING):
            font = QFont()
            font.setBold(line.role == HEADING)
            font.setStrikeOut(line.role == SKIPPED)
            return font
        if role == Qt.BackgroundRole and line.role != DATA:
            tints = {SKIPPED: palette.text().color(), HEADING: palette.highlight().color()}
            return translucent(tints.get(line.role, WARM), 0.07 if line.role == SKIPPED else 0.18)
        return None

    def headerData(self, at: int, orientation: Any, role: Any = Qt.DisplayRole) -> Any:
        if role != Qt.DisplayRole:
            return None
        if orientation == Qt.Horizontal:
            return str(at + 1)
        line = self._lines[at]
        return f"{line.number or 'end'}  {_ROLES.get(line.role, '')}".strip()


class Preview(QTableView):
    def __init__(self) -> None:
        super().__init__(wordWrap=False, frameShape=QTableView.NoFrame, cornerButtonEnabled=False)
        self.setSelectionMode(QTableView.NoSelection)
        self.setHorizontalScrollMode(QTableView.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.verticalHeader().setSectionResizeMode(QHeaderView.Fixed)
        header = self.horizontalHeader()
        header.setTextElideMode(Qt.ElideMiddle)
        header.setDefaultAlignment(Qt.AlignLeft | Qt.AlignVCenter)
        header.setResizeContentsPrecision(30)
        self._cells: QAbstractTableModel | None = None

    def show_cells(self, cells: QAbstractTableModel | None) -> None:
        self.setModel(cells)
        self._cells = cells  # the view does not own it
        for at in range(0 if cells is None else min(cells.columnCount(), _MEASURED)):
            self.resizeColumnToContents(at)
            self.setColumnWidth(at, min(self.columnWidth(at) + 12, _WIDEST))
