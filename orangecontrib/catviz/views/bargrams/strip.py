"""Below the bargrams: the matching items, or what to do when there are none."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from AnyQt.QtCore import (
    QAbstractListModel,
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QSize,
    Qt,
    Signal,
)
from AnyQt.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QListView,
    QPushButton,
    QSizePolicy,
    QStackedLayout,
    QVBoxLayout,
    QWidget,
)

from ...bargrams.items import Items
from ...bargrams.scene import Scene
from ...wording import counted, number
from ..labels.text import tooltip

_LINES = 2
_MOST_REMEDIES = 3
_SAMPLE = 50


class _Names(QAbstractListModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.items: Items | None = None
        self.count = 0  # kept apart, as the list asks for it twice for each item
        self.size = QSize()

    def rowCount(self, parent: QModelIndex | None = None) -> int:
        return self.count

    def data(self, index: QModelIndex, role: int = Qt.DisplayRole) -> Any:
        assert self.items is not None
        if role == Qt.DisplayRole:
            return " ".join(self.items.name(index.row())[:200].split())
        if role == Qt.ToolTipRole:
            return tooltip(self.items.name(index.row()), self.items.place(index.row()))
        return self.size if role == Qt.SizeHintRole else None


class _List(QListView):
    def selectionCommand(self, index: QModelIndex, event: QEvent | None = None) -> Any:
        """A click on the picked item lets go of it."""
        if event is None or event.type() == QEvent.KeyPress:
            return QItemSelectionModel.ClearAndSelect
        if event.type() != QEvent.MouseButtonPress:
            return QItemSelectionModel.NoUpdate
        is_picked = self.selectionModel().isSelected(index)
        return QItemSelectionModel.Clear if is_picked else QItemSelectionModel.ClearAndSelect


class ItemStrip(QWidget):
    picked = Signal(object)  # a place among the scene's items, or None
    dropped = Signal(object)  # a clause

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Preferred)
        self._names = _Names(self)
        self._current: int | None = None
        self.heading = QLabel(textFormat=Qt.PlainText)
        self.list = _List(flow=QListView.TopToBottom, isWrapping=True, uniformItemSizes=True)
        self.list.setLayoutMode(QListView.Batched)
        self.list.setResizeMode(QListView.Adjust)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOn)
        self.list.setVerticalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.list.setModel(self._names)
        self.list.selectionModel().selectionChanged.connect(self._pick)
        self.buttons = [QPushButton(autoDefault=False) for _ in range(_MOST_REMEDIES)]
        self._remedies: Sequence[Any] = ()
        advice = QWidget()
        row = QHBoxLayout(advice)
        for at, button in enumerate(self.buttons):
            button.clicked.connect(lambda _, at=at: self.dropped.emit(self._remedies[at][0]))
            row.addWidget(button)
        row.addStretch()
        self._pages = QStackedLayout()
        self._pages.addWidget(self.list)
        self._pages.addWidget(advice)
        layout = QVBoxLayout(self, spacing=3)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.addWidget(self.heading)
        layout.addLayout(self._pages)
        self.list.setMinimumHeight(self._height(1))

    def _height(self, lines: int) -> int:
        bar = self.list.horizontalScrollBar().sizeHint().height()
        return int(lines * (self.fontMetrics().height() + 4) + bar + 8)

    def sizeHint(self) -> QSize:
        return QSize(400, self._height(_LINES) + self.fontMetrics().height() + 6)

    def show_scene(self, scene: Scene | None) -> None:
        """The picked item stays picked if it still matches."""
        before, items = self._names.items, None if scene is None else scene.items
        numbers = None if before is None else before.numbers
        kept = None if numbers is None or self._current is None else numbers[self._current]
        self._names.beginResetModel()
        self._names.items, self._names.count, self._current = items, len(items or ()), None
        metrics = self.fontMetrics()
        names = [items.name(at)[:60] for at in range(min(len(items), _SAMPLE))] if items else [""]
        widths = sorted(map(metrics.horizontalAdvance, names))
        width = min(max(widths[len(widths) * 9 // 10] + 24, 90), 240)
        self._names.size = QSize(width, metrics.height() + 4)
        self._names.endResetModel()
        self._pages.setCurrentIndex(int(scene is not None and not items))
        self.heading.setText("" if scene is None else self._advise(scene))
        if items and items.numbers is not None and kept in items.numbers:
            self.list.setCurrentIndex(self._names.index(items.numbers.tolist().index(kept)))

    def _advise(self, scene: Scene) -> str:
        self._remedies = scene.remedies
        for at, button in enumerate(self.buttons):
            button.setVisible(at < len(scene.remedies))
        for button, (clause, count) in zip(self.buttons, scene.remedies, strict=False):
            words = scene.board.in_words(clause)
            text = self.fontMetrics().elidedText(" ".join(words.split()), Qt.ElideRight, 260)
            button.setText(f"Drop “{text}”\nto get {counted(count, 'row')}".replace("&", "&&"))
            button.setToolTip(tooltip(words))
        if scene.remedies:
            return "No row matches all the choices. Dropping one is enough:"
        if not scene.items:
            return "No row matches, and dropping one choice is not enough. Press Back or Reset."
        scale = scene.board.source.weighting.scale
        first = f"The first {number(len(scene.items))} of " * (
            len(scene.items) < len(scene.matching)
        )
        rows = counted(round(len(scene.matching) * scale), "matching row" if scene.trail else "row")
        return f"{first}{rows}. Pick one to see its values."

    def _pick(self) -> None:
        self._current = next((index.row() for index in self.list.selectedIndexes()), None)
        self.picked.emit(self._current)
