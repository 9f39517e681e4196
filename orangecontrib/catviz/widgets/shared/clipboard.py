"""A table on the clipboard, for a spreadsheet to paste as cells."""

from AnyQt.QtCore import QMimeData
from AnyQt.QtWidgets import QApplication
from Orange.data import Table

from ...spreadsheet import as_html, as_tabs

MOST_COPIED = 20_000  # rows


def copy_table(table: Table) -> None:
    content = QMimeData()
    content.setText(as_tabs(table))
    content.setHtml(as_html(table))
    QApplication.clipboard().setMimeData(content)
