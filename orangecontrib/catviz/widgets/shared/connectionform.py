"""The controls that say which table of which server to open."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from AnyQt.QtCore import Signal
from AnyQt.QtGui import QIntValidator
from AnyQt.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QPlainTextEdit, QPushButton, QWidget

from ...sources.databases import POSTGRESQL
from .controls import Choice, named

_TEXTS = {"host": "Host:", "port": "Port:", "database": "Database:", "user": "User:"}


class ConnectionForm(QWidget):
    """Its values are plain, and never hold the password."""

    submitted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.edits = {name: QLineEdit() for name in _TEXTS}
        self.edits["port"].setValidator(QIntValidator(1, 65535, self))
        self.password = QLineEdit(echoMode=QLineEdit.Password)
        self.password.setToolTip("It is kept in the system's keyring, and never in the workflow")
        self.tls = QCheckBox("Encrypt with TLS")
        self.table_choice = Choice(self._choose)
        self.query = QPlainTextEdit(
            placeholderText="SELECT …", maximumHeight=90, tabChangesFocus=True
        )
        self._table: str | None = ""  # None stands for the query
        self._form = form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(4)
        for name, label in _TEXTS.items():
            form.addRow(label, self.edits[name])
        form.addRow("Password:", self.password)
        form.addRow("", self.tls)
        form.addRow("Table:", self.table_choice)
        form.addRow(self.query)
        connect = QPushButton("Connect", autoDefault=False)
        form.addRow(connect)
        connect.clicked.connect(lambda: self.submitted.emit())
        for edit in (*self.edits.values(), self.password):
            edit.returnPressed.connect(self.submitted)

    def show_values(self, engine: str, values: Mapping[str, Any]) -> None:
        is_postgres = engine == POSTGRESQL
        for name, edit in self.edits.items():
            edit.setText(values.get(name, ""))
        self._form.labelForField(self.edits["database"]).setText(
            "Database:" if is_postgres else "Catalog:"
        )
        self.edits["port"].setPlaceholderText("5432" if is_postgres else "8080, or 443 with TLS")
        self.edits["database"].setPlaceholderText(
            "" if is_postgres else "catalog or catalog/schema"
        )
        self.password.clear()
        self.tls.setChecked(values.get("uses_tls", False))
        self.query.setPlainText(values.get("query", ""))
        self._table = values.get("table", "")
        self.offer([])

    def values(self) -> dict[str, Any]:
        texts = {name: edit.text().strip() for name, edit in self.edits.items()}
        choice = {"table": self._table, "query": self.query.toPlainText()}
        return {**texts, "uses_tls": self.tls.isChecked(), **choice}

    def offer(self, tables: Sequence[str]) -> None:
        names = dict.fromkeys([*tables, *filter(None, [self._table])])
        self.table_choice.offer(named(names, "(a query)"), self._table)
        self.query.setVisible(self._table is None)

    def _choose(self, table: str | None) -> None:
        self._table = table
        self.query.setVisible(table is None)
        if table is not None or self.query.toPlainText().strip():
            self.submitted.emit()
