"""A dialog that shows which columns are read as sets, and lets the user overrule that."""

from collections.abc import Mapping, Sequence

from AnyQt.QtCore import Qt
from AnyQt.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLabel,
    QListWidget,
    QVBoxLayout,
    QWidget,
)

from ...columns.cells import SEPARATORS
from .controls import Choice

_AUTOMATIC = ""


class SetsDialog(QDialog):
    """`overruled` maps a column to its separator, or to None for "not a set"."""

    def __init__(
        self,
        parent: QWidget,
        columns: Sequence[str],
        in_use: Mapping[str, str],
        overruled: Mapping[str, str | None],
    ) -> None:
        super().__init__(parent, windowTitle="Multi-valued Columns")
        self.overruled = dict(overruled)
        self._detected = {name: mark for name, mark in in_use.items() if name not in overruled}
        self._columns = sorted(columns, key=lambda name: name not in {**in_use, **overruled})
        self.list = QListWidget(textElideMode=Qt.ElideMiddle)
        self.list.addItems([self._describe(name) for name in self._columns])
        self.choice = Choice(self._choose)
        buttons = QDialogButtonBox(QDialogButtonBox.Ok | QDialogButtonBox.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        hint = QLabel("A cell such as “Drama|War” can be read as several values.", wordWrap=True)
        layout = QVBoxLayout(self)
        for part in (hint, self.list, QLabel("Read the selected column as:"), self.choice, buttons):
            layout.addWidget(part)
        self.list.currentRowChanged.connect(self._offer)
        self.list.setCurrentRow(0)
        self.resize(440, 380)

    def _describe(self, name: str) -> str:
        return f"{name}:  {_words(self.overruled.get(name, self._detected.get(name)))}"

    def _offer(self, row: int) -> None:
        options = [(mark, _words(mark).capitalize()) for mark in (None, *SEPARATORS)]
        current = self.overruled.get(self._columns[row], _AUTOMATIC)
        self.choice.offer([(_AUTOMATIC, "Whatever is detected"), *options], current)

    def _choose(self, separator: str | None) -> None:
        name = self._columns[self.list.currentRow()]
        self.overruled[name] = separator
        if separator == _AUTOMATIC:
            del self.overruled[name]
        self.list.currentItem().setText(self._describe(name))


def _words(separator: str | None) -> str:
    return "one value" if separator is None else f"several values ({SEPARATORS[separator]})"
