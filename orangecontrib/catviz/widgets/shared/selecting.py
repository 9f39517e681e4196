"""The base of the widgets in whose picture rows can be picked."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from Orange.data import Domain, Table, Variable
from Orange.widgets.utils.annotated_data import (
    ANNOTATED_DATA_SIGNAL_NAME,
    add_columns,
    create_annotated_table,
    domain_with_annotation_column,
)
from Orange.widgets.widget import Output
from orangewidget.utils.signals import LazyValue

from ...columns.arrays import Mask
from ...progress import Progress
from .pictorial import OWPictureWidget
from .tasks import Worker

_LARGE = 1_000_000  # cells; copying fewer takes no time that one would notice


class OWSelectingWidget(OWPictureWidget, openclass=True):
    class Outputs:
        selected_data = Output("Selected Data", Table, default=True)
        annotated_data = Output(ANNOTATED_DATA_SIGNAL_NAME, Table)

    def __init__(self) -> None:
        super().__init__()
        self._last_sent: dict[str, Any] = {}  # of each output, the last table that was not None
        self._builder = Worker(self)
        self._builder.done.connect(self._send_tables)
        self._builder.failed.connect(self.on_exception)

    def handleNewSignals(self) -> None:
        self._builder.cancel()
        self._last_sent = {}
        super().handleNewSignals()

    def send_selection(self, rows: Mask | None, metas: Sequence[Variable] = ()) -> None:
        """A table is only built if another widget asks for it, which happens in the GUI thread.

        So a large one that was asked for last time is built in the background, and sent when ready.
        """
        self._builder.cancel()
        data = self.data
        if data is None or rows is None:
            self._send_tables({"selected_data": None, "annotated_data": None})
            return
        tables = _lazy_tables(data, rows, metas)
        asked = [name for name, old in self._last_sent.items() if old.is_cached and tables[name]]
        if not asked or len(data) * len(data.domain) < _LARGE:
            self._send_tables(tables)
            return

        def build(progress: Progress) -> dict[str, Any]:
            for name in asked:
                progress(0)
                tables[name] = _ready(tables[name].get_value())
            return tables

        self._builder.run(build)

    def _send_tables(self, tables: Mapping[str, Any]) -> None:
        for name, table in tables.items():
            getattr(self.Outputs, name).send(table)
            if table is not None:
                self._last_sent[name] = table


def _lazy_tables(data: Table, rows: Mask, metas: Sequence[Variable]) -> dict[str, Any]:
    domain = add_columns(data.domain, metas=metas) if metas else data.domain
    count = int(np.count_nonzero(rows))
    selected = LazyValue[Table](
        lambda: _in_domain(data[np.flatnonzero(rows)], domain), length=count, domain=domain
    )
    annotated = LazyValue[Table](
        lambda: create_annotated_table(_in_domain(data, domain), np.flatnonzero(rows)),
        length=len(data),
        domain=domain_with_annotation_column(domain)[0],
    )
    return {"selected_data": selected if count else None, "annotated_data": annotated}


def _ready(table: Table) -> Any:
    """Still lazy, so that it shows whether it is asked for again."""
    return LazyValue[Table](lambda: table, length=len(table), domain=table.domain)


def _in_domain(data: Table, domain: Domain) -> Table:
    return data if domain is data.domain else data.transform(domain)
