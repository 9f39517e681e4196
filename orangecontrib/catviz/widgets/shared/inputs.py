"""An input for tables that may lie in a database."""

from collections.abc import Callable
from typing import Any

from AnyQt.QtCore import Qt
from Orange.data import Table
from Orange.widgets.utils.state_summary import format_summary_details
from Orange.widgets.widget import Input
from orangewidget.utils.signals import PartialSummary, summarize

from ...columns.opening import is_in_memory

Handler = Callable[[Any, Table | None], None]


class TableInput(Input):
    """Orange's own summary of a SqlTable queries it in the GUI thread, and raises if that fails."""

    def __init__(self, name: str, default: bool = False) -> None:
        super().__init__(name, Table, default=default)

    def __call__(self, method: Handler) -> Handler:
        super().__call__(method)

        def handle(widget: Any, table: Table | None) -> None:
            if table is not None and not is_in_memory(table):
                summary = PartialSummary("SQL", format_summary_details(table.domain, Qt.RichText))
            else:
                summary = summarize(table)
            widget.set_partial_input_summary(self.name, summary)
            method(widget, table)

        return handle
