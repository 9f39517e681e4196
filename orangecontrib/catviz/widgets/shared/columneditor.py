"""The controls with which Tidy Columns overrules how the selected columns are read."""

import re
from collections.abc import Sequence
from functools import partial

from AnyQt.QtCore import QSignalBlocker, QSize, Qt, Signal
from AnyQt.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QGridLayout,
    QGroupBox,
    QLabel,
    QLineEdit,
    QListWidget,
    QWidget,
)

from ...columns.reading.alternatives import AUTOMATICALLY, IGNORE, is_question, kinds_for
from ...columns.reading.dateparts import PARTS, parts_of
from ...columns.reading.field import Field
from ...columns.reading.hints import ALONE, CATEGORIES, DATE, NUMBER, Hint
from ...columns.reading.kinds import KINDS
from ...columns.reading.schema import Schema
from ...columns.thresholds import exact
from .controls import Choice, action, button

_MOST_ORDERED = 200  # values
_NOTHING = "Click a column to change how it is read. Ctrl-click several to join them."


class _OrderList(QListWidget):
    def sizeHint(self) -> QSize:
        return QSize(200, 150)

    def minimumSizeHint(self) -> QSize:
        return QSize(120, 60)


class ColumnEditor(QGroupBox):
    """Only the controls that apply to the selection are shown."""

    hinted = Signal(object)  # a hint for all the selected columns
    renamed = Signal(str)
    joined = Signal()

    def __init__(self) -> None:
        super().__init__("Selected Column")
        self._name = self._codes = ""  # as they were last shown
        self.prompt = QLabel(_NOTHING, wordWrap=True)
        self.name_edit = QLineEdit(editingFinished=self._rename)
        self.kind_choice = Choice(self.hinted.emit)
        self.missing_edit = QLineEdit(placeholderText="none", editingFinished=self._set_missing)
        self.missing_edit.setToolTip("The values that stand for no value, such as −999; refused")
        self.order_label = QLabel("Drag the values into order:")
        self.order_list = _OrderList(dragDropMode=QListWidget.InternalMove, uniformItemSizes=True)
        self.order_list.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.order_list.model().rowsMoved.connect(self._set_order)
        self.parts = QWidget()
        self.part_checks = {own: QCheckBox(own.title(), clicked=self._set_parts) for own in PARTS}
        grid = QGridLayout(self.parts, spacing=2)
        grid.setContentsMargins(0, 0, 0, 0)
        for at, check in enumerate(self.part_checks.values()):
            grid.addWidget(check, *divmod(at, 2))
        tip = "Read the selected columns as the boxes of one question"
        self.join_button = button(action(self, "Join into One Question", self.joined.emit, tip))
        part = partial(self.hinted.emit, Hint(question=ALONE))
        self.part_button = button(action(self, "Part into Columns", part))

        self._form = form = QFormLayout(self, fieldGrowthPolicy=QFormLayout.AllNonFixedFieldsGrow)
        form.setLabelAlignment(Qt.AlignLeft)
        form.setVerticalSpacing(4)
        form.addRow(self.prompt)
        form.addRow("Name:", self.name_edit)
        form.addRow("Read as:", self.kind_choice)
        form.addRow("Missing:", self.missing_edit)
        form.addRow("Add:", self.parts)
        for control in (self.order_label, self.order_list, self.join_button, self.part_button):
            form.addRow(control)
        self.show_fields(None, [], "")

    def show_fields(self, schema: Schema | None, fields: Sequence[Field], name: str) -> None:
        """Show the controls for these fields. `name` is that of a single one, as it is now."""
        one = fields[0] if len(fields) == 1 else None
        stored = [own for own in fields if schema is not None and own.name not in schema.date_parts]
        kinds = {field.kind for field in stored}
        values = {getattr(field.variable, "values", ()) for field in stored}
        labels = values.pop() if kinds == {CATEGORIES} and len(values) == 1 else ()
        has_order = 1 < len(labels) <= _MOST_ORDERED
        for control, is_shown in (
            (self.prompt, not fields),
            (self.name_edit, one is not None),
            (self.kind_choice, bool(stored)),
            (self.missing_edit, bool(kinds) and kinds <= {NUMBER, CATEGORIES}),
            (self.parts, kinds == {DATE}),
            (self.order_label, has_order),
            (self.order_list, has_order),
            (self.join_button, len(stored) > 1),
            (self.part_button, one is not None and is_question(one)),
        ):
            control.setVisible(is_shown)
            if label := self._form.labelForField(control):
                label.setVisible(is_shown)
        self.setTitle("Selected Columns" if len(fields) > 1 else "Selected Column")
        self._name = name
        self.name_edit.setText(name)
        self.name_edit.setCursorPosition(0)
        if schema is None or not stored:
            return
        self._offer_kinds(schema, stored)
        codes = dict.fromkeys(code for field in stored for code in field.hint.missing or ())
        self._codes = "; ".join(own if isinstance(own, str) else exact(own) for own in codes)
        self.missing_edit.setText(self._codes)
        with QSignalBlocker(self.order_list):
            self.order_list.clear()
            self.order_list.addItems(labels if has_order else ())
        for part, check in self.part_checks.items():
            check.setEnabled(kinds == {DATE} and all(part in parts_of(f.variable) for f in stored))
            check.setChecked(all(part in (field.hint.date_parts or ()) for field in stored))

    def _offer_kinds(self, schema: Schema, fields: Sequence[Field]) -> None:
        each = [
            {own: title for title, own in kinds_for(schema, field) if own.kind} for field in fields
        ]
        shared = {own: title for own, title in each[0].items() if all(own in its for its in each)}
        kinds = {field.kind for field in fields}
        current = Hint(kinds.pop()) if len(kinds) == 1 else None
        if current is not None and current != IGNORE:
            shared.setdefault(current, KINDS[str(current.kind)].title)
        options = [*shared.items(), (IGNORE, "Ignored"), (AUTOMATICALLY, "Whatever is detected")]
        self.kind_choice.offer(options, current)

    def _rename(self) -> None:
        if self.name_edit.isModified() and self.name_edit.text().strip() != self._name:
            self._name = self.name_edit.text().strip()
            self.renamed.emit(self._name)

    def _set_missing(self) -> None:
        if self.missing_edit.text() != self._codes:
            self._codes = self.missing_edit.text()
            codes = (code.strip().replace("−", "-") for code in re.split(r";|, ", self._codes))
            self.hinted.emit(Hint(missing=tuple(filter(None, codes))))

    def _set_order(self) -> None:
        items = map(self.order_list.item, range(self.order_list.count()))
        self.hinted.emit(Hint(order=tuple(item.text() for item in items)))

    def _set_parts(self) -> None:
        ticked = (part for part, check in self.part_checks.items() if check.isChecked())
        self.hinted.emit(Hint(date_parts=tuple(ticked)))
