"""A list in which to choose a group: one or more categories, or one special entry."""

from collections.abc import Mapping, Sequence

from AnyQt.QtCore import QItemSelection, QItemSelectionModel, QSignalBlocker, QSize, Qt, Signal
from AnyQt.QtGui import QColor, QResizeEvent
from AnyQt.QtWidgets import QListWidget, QListWidgetItem

from ...categories.partition import Color
from ...views.labels.text import tooltip


class GroupList(QListWidget):
    categories_chosen = Signal(list)
    special_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__(selectionMode=QListWidget.ExtendedSelection, uniformItemSizes=True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.ElideMiddle)
        self.setIconSize(QSize(10, 10))
        self._entries: tuple[list[str], dict[str, Color]] = [], {}
        self._rows: list[int] = []
        self.itemSelectionChanged.connect(self._changed)

    def sizeHint(self) -> QSize:
        return QSize(200, 110)

    def minimumSizeHint(self) -> QSize:
        return QSize(120, 60)

    def offer(self, specials: Sequence[str], categories: Mapping[str, Color]) -> None:
        entries = list(specials), dict(categories)
        if entries == self._entries and list(categories) == list(self._entries[1]):
            return
        self._entries = entries
        italic = self.font()
        italic.setItalic(True)
        with QSignalBlocker(self):
            self.clear()
            for text in specials:
                QListWidgetItem(text, self).setFont(italic)
            for name, color in categories.items():
                item = QListWidgetItem(name, self)
                item.setData(Qt.DecorationRole, QColor(*color))
                item.setToolTip(tooltip(name))

    def mark(self, chosen: str | Sequence[str]) -> None:
        """Select a special entry, given as text, or a list of categories."""
        specials, categories = self._entries
        if isinstance(chosen, str):
            self._select([specials.index(chosen)])
        else:
            self._select(
                [len(specials) + at for at, name in enumerate(categories) if name in chosen]
            )

    def _select(self, rows: list[int]) -> None:
        self._rows = rows
        selection = QItemSelection()
        for row in rows:
            index = self.model().index(row, 0)
            selection.select(index, index)
        with QSignalBlocker(self):
            self.selectionModel().select(selection, QItemSelectionModel.ClearAndSelect)
        if not self.hasFocus():
            self._reveal()

    def _reveal(self) -> None:
        if self._rows and self._rows[0] < self.count():
            self.scrollToItem(self.item(self._rows[0]))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._reveal()

    def _changed(self) -> None:
        specials, categories = self._entries
        rows = sorted(index.row() for index in self.selectedIndexes())
        added = [row for row in rows if row not in self._rows]
        if len(added) == 1 and added[0] < len(specials):
            self._select(added)
            self.special_chosen.emit(specials[added[0]])
        elif rows := [row for row in rows if row >= len(specials)]:
            self._select(rows)
            names = list(categories)
            self.categories_chosen.emit([names[row - len(specials)] for row in rows])
        else:  # a group cannot be empty
            self._select(self._rows)
