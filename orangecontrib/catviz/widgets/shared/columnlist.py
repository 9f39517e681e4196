"""A list of columns to tick, and perhaps to drag into order."""

from collections.abc import Collection, Sequence

from AnyQt.QtCore import QPoint, QSignalBlocker, QSize, Qt, Signal
from AnyQt.QtGui import QContextMenuEvent
from AnyQt.QtWidgets import QListWidget, QListWidgetItem
from Orange.data import Variable
from Orange.widgets import gui

from ...views.labels.text import tooltip
from ...wording import short_names


class ColumnList(QListWidget):
    toggled = Signal(str, bool)
    reordered = Signal(list)
    menu_requested = Signal(str, QPoint)  # the name, or none; and the place on the screen

    def __init__(self, movable: bool = True) -> None:
        super().__init__(uniformItemSizes=True)
        if movable:
            self.setDragDropMode(QListWidget.InternalMove)
        self.setMinimumWidth(215)
        self.setTextElideMode(Qt.ElideMiddle)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.itemChanged.connect(
            lambda i: self.toggled.emit(i.data(Qt.UserRole), i.checkState() == Qt.Checked)
        )
        self.model().rowsMoved.connect(lambda: self.reordered.emit(self.names))

    def sizeHint(self) -> QSize:
        return QSize(200, 160)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        item = self.itemAt(event.pos())
        self.menu_requested.emit("" if item is None else item.data(Qt.UserRole), event.globalPos())

    @property
    def names(self) -> list[str]:
        return [self.item(at).data(Qt.UserRole) for at in range(self.count())]

    def offer(
        self,
        variables: Sequence[Variable],
        ticked: Collection[str],
        half_ticked: Collection[str] = (),
    ) -> None:
        short = short_names(variable.name for variable in variables)
        with QSignalBlocker(self):
            if self.names != [variable.name for variable in variables]:
                self.clear()
                self.addItems(short.values())
            for at, variable in enumerate(variables):
                item: QListWidgetItem = self.item(at)
                item.setData(Qt.UserRole, variable.name)
                item.setIcon(gui.attributeIconDict[variable])
                item.setToolTip(tooltip(variable.name))
                state = Qt.PartiallyChecked if variable.name in half_ticked else Qt.Unchecked
                item.setCheckState(Qt.Checked if variable.name in ticked else state)
