"""The base of the widgets in whose picture rows can be picked."""

from collections.abc import Sequence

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
from .pictorial import OWPictureWidget


class OWSelectingWidget(OWPictureWidget, openclass=True):
    class Outputs:
        selected_data = Output("Selected Data", Table, default=True)
        annotated_data = Output(ANNOTATED_DATA_SIGNAL_NAME, Table)

    def send_selection(self, rows: Mask | None, metas: Sequence[Variable] = ()) -> None:
        """The tables are only built if another widget asks for them."""
        data, selected, annotated = self.data, None, None
        if data is not None and rows is not None:
            domain = add_columns(data.domain, metas=metas) if metas else data.domain
            chosen = np.flatnonzero(rows)
            annotated = LazyValue[Table](
                lambda: create_annotated_table(_in_domain(data, domain), chosen),
                length=len(data),
                domain=domain_with_annotation_column(domain)[0],
            )
            if len(chosen):
                selected = LazyValue[Table](
                    lambda: _in_domain(data[chosen], domain), length=len(chosen), domain=domain
                )
        self.Outputs.selected_data.send(selected)
        self.Outputs.annotated_data.send(annotated)


def _in_domain(data: Table, domain: Domain) -> Table:
    return data if domain is data.domain else data.transform(domain)
