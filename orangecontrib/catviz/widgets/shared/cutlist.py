"""The list of the columns to cut, with how much each tells and its number of intervals."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from AnyQt.QtCore import QSignalBlocker, QSize, Qt
from AnyQt.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from ...views.labels.text import tooltip
from ...wording import percent, short_names

_NAME, _TELLS, _INTERVALS = range(3)


class CutList(QTreeWidget):
    def __init__(self) -> None:
        super().__init__(columnCount=3, rootIsDecorated=False, uniformRowHeights=True)
        self.setHeaderLabels(["Column", "Tells", "Intervals"])
        tip = "The share of the uncertainty about the class that the column's helpful cuts remove"
        self.headerItem().setToolTip(_TELLS, tip)
        self.setFixedWidth(270)
        self.setContextMenuPolicy(Qt.CustomContextMenu)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.Fixed)
        self.header().setSectionResizeMode(_NAME, QHeaderView.Stretch)

    def sizeHint(self) -> QSize:
        return QSize(270, 160)

    def show_columns(
        self,
        shares: Mapping[str, float],
        summaries: Mapping[str, str],
        overridden: Collection[str],
        current: str,
    ) -> None:
        """The items stay if the names do, so that the list keeps its place."""
        with QSignalBlocker(self):
            items = map(self.topLevelItem, range(self.topLevelItemCount()))
            if [item.data(_NAME, Qt.UserRole) for item in items] != list(shares):
                self.clear()
                self.addTopLevelItems(
                    [QTreeWidgetItem([name]) for name in short_names(shares).values()]
                )
            for at, (name, share) in enumerate(shares.items()):
                item, font = self.topLevelItem(at), self.font()
                item.setData(_NAME, Qt.UserRole, name)
                item.setToolTip(_NAME, tooltip(name))
                item.setText(_TELLS, percent(share) if share else "–")
                item.setText(_INTERVALS, summaries[name])
                for column in (_TELLS, _INTERVALS):
                    item.setTextAlignment(column, Qt.AlignRight | Qt.AlignVCenter)
                font.setBold(name in overridden)
                item.setFont(_INTERVALS, font)
                if name == current:
                    self.setCurrentItem(item)
        for column in (_TELLS, _INTERVALS):
            self.resizeColumnToContents(column)
