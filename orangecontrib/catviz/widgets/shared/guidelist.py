"""The guides of a summary, each with its two ways to shade."""

from collections.abc import Sequence
from functools import partial

from AnyQt.QtCore import Signal
from AnyQt.QtWidgets import QButtonGroup, QGridLayout, QLabel, QMenu, QToolButton, QWidget

from ...summaries.discrepancies import DISCREPANCIES
from ...views.summary.drawing import guide_name

_ACTIVE = """QToolButton:checked {
    background: palette(highlight); color: palette(highlighted-text); border: 0; border-radius: 3px
}"""
_WAYS = {
    "Any": "Guide: shade each button by how much it would change this",
    "Large": "Guide by size: the same, but favour buttons that keep many rows",
}


class GuideList(QWidget):
    chosen = Signal(str, bool)  # a discrepancy, and whether by size
    toggled = Signal(str)  # one to add or remove

    def __init__(self) -> None:
        super().__init__()
        grid, group = QGridLayout(self, spacing=3), QButtonGroup(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(0, 1)
        self.rows: dict[str, list[QWidget]] = {}
        for at, (name, discrepancy) in enumerate(DISCREPANCIES.items()):
            row = self.rows[name] = [
                QLabel(guide_name(name).capitalize(), toolTip=discrepancy.meaning)
            ]
            for by_size, (text, tip) in enumerate(_WAYS.items()):
                row.append(QToolButton(text=text, toolTip=tip, checkable=True, styleSheet=_ACTIVE))
                row[-1].clicked.connect(partial(self._choose, name, bool(by_size)))
                group.addButton(row[-1])
            row.append(QToolButton(text="×", toolTip="Remove it from this list", autoRaise=True))
            row[-1].clicked.connect(partial(self._toggle, name))
            for column, part in enumerate(row):
                grid.addWidget(part, at, column)
        self.add = QToolButton(text="Add Another  ", popupMode=QToolButton.InstantPopup)
        self.add.setMenu(QMenu(self.add))
        grid.addWidget(self.add, len(DISCREPANCIES), 0, 1, 4)

    def offer(
        self, shown: Sequence[str], possible: Sequence[str], active: str, by_size: bool
    ) -> None:
        for name, row in self.rows.items():
            for part in row:
                part.setVisible(name in shown)
        if active in self.rows:
            self.rows[active][1 + by_size].setChecked(True)
        self.add.menu().clear()
        for name in (name for name in possible if name not in shown):
            self.add.menu().addAction(guide_name(name).capitalize(), partial(self._toggle, name))
        self.add.setEnabled(not self.add.menu().isEmpty())

    def _choose(self, name: str, by_size: bool, *_: object) -> None:
        self.chosen.emit(name, by_size)

    def _toggle(self, name: str, *_: object) -> None:
        self.toggled.emit(name)
