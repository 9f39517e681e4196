"""Pictures on the clipboard, and tables that a spreadsheet pastes as cells."""

from AnyQt.QtCore import QMimeData
from AnyQt.QtWidgets import QApplication
from Orange.data import Table
from orangewidget.io import ClipboardFormat

from ...spreadsheet import as_html, as_tabs
from ...views.sheet.figure import Figure
from ...views.sheet.picture import Picture

MOST_COPIED = 20_000  # rows


def copy_picture(picture: Picture) -> None:
    ClipboardFormat.write_image(None, Figure(picture))


def copy_table(table: Table) -> None:
    content = QMimeData()
    content.setText(as_tabs(table))
    content.setHtml(as_html(table))
    QApplication.clipboard().setMimeData(content)
