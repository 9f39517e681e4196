"""The picked rows as the outputs Selected Data and Data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from Orange.data import Table, Variable
from Orange.widgets.utils.annotated_data import (
    ANNOTATED_DATA_SIGNAL_NAME,
    add_columns,
    domain_with_annotation_column,
)
from Orange.widgets.widget import Output
from orangewidget.utils.signals import LazyValue

from ...columns import Rows, Source
from ...columns.descriptions import described
from ...columns.opening import is_in_memory
from ...progress import Progress
from ...wording import narrowed
from .picture import OWPictureWidget
from .tasks import Worker

_LARGE = 1_000_000  # cells; copying fewer takes no time that one would notice


@dataclass(frozen=True)
class Selection:
    source: Source
    rows: Rows
    condition: str  # that picks them, in words
    metas: Sequence[Variable] = ()  # to add to both outputs


class LearnerOutputs:
    """Explicit, so that a plain link carries the learner or the model wherever one fits."""

    selected_data = Output("Selected Data", Table, explicit=True)
    annotated_data = Output(ANNOTATED_DATA_SIGNAL_NAME, Table, explicit=True)


class SelectionOutputs:
    selected_data = Output("Selected Data", Table, default=True)
    annotated_data = Output(ANNOTATED_DATA_SIGNAL_NAME, Table)


class SelectionSender(Worker):
    """Sends the two outputs of a widget in whose picture rows can be picked."""

    def __init__(self, widget: OWPictureWidget) -> None:
        super().__init__(widget)
        self._widget = widget
        self._last_sent: dict[str, Any] = {}  # of each output, the last table that was not None
        self.done.connect(self._send_tables)
        self.failed.connect(widget.on_exception)

    def reset(self) -> None:
        self.cancel()
        self._last_sent = {}

    def send(self, selection: Selection | None) -> None:
        """A table is only built if another widget asks for it, which happens in the GUI thread.

        So a large one that was asked for last time is built in the background, and sent when ready.
        A database counts the rows there too.
        """
        self.cancel()
        if selection is None:
            self._send_tables({"selected_data": None, "annotated_data": None})
            return
        data = selection.source.data
        asked = [name for name, old in self._last_sent.items() if old.is_cached]
        if is_in_memory(data) and (not asked or len(data) * len(data.domain) < _LARGE):
            self._send_tables(_lazy_tables(selection))
            return

        def build(progress: Progress) -> dict[str, Any]:
            tables = _lazy_tables(selection)
            for name in asked:
                progress(0)
                tables[name] = tables[name] and _ready(tables[name].get_value())
            return tables

        self._widget.setInvalidated(True)
        self.run(build)

    def _send_tables(self, tables: Mapping[str, Any]) -> None:
        self._widget.setInvalidated(self._widget.task is not None)
        for name, table in tables.items():
            if (output := getattr(self._widget.Outputs, name, None)) is not None:
                output.send(table)
                self._last_sent |= {} if table is None else {name: table}


def _lazy_tables(selection: Selection) -> dict[str, Any]:
    source, rows, metas = selection.source, selection.rows, selection.metas
    domain = add_columns(source.data.domain, metas=metas) if metas else source.data.domain
    condition = narrowed(source.data, selection.condition)
    marked, mark = domain_with_annotation_column(domain)
    selected = LazyValue[Table](
        lambda: described(source.only(rows).transformed(domain), condition),
        length=len(rows),
        domain=domain,
    )
    annotated = LazyValue[Table](
        lambda: source.marked(rows, marked, mark), length=len(source), domain=marked
    )
    return {"selected_data": selected if len(rows) else None, "annotated_data": annotated}


def _ready(table: Table) -> Any:
    """Still lazy, so that it shows whether it is asked for again."""
    return LazyValue[Table](lambda: table, length=len(table), domain=table.domain)
