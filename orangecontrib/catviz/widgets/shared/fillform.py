"""The controls that choose what fills the discs of a graph or a map."""

from AnyQt.QtCore import QObject, Signal
from AnyQt.QtWidgets import QFormLayout

from ...categories.shading import Ratio
from ...columns.reading.schema import Schema
from ...wording import short_names
from .controls import Choice, named
from .groupnodes import COLUMN, PLAIN, TOTAL


class FillForm(QObject):
    chosen = Signal(str, object, object)  # the kind of fill, a column, and one of its values

    def __init__(self, box: QFormLayout) -> None:
        super().__init__(box)
        self._column: str | None = None
        self.kind = Choice(lambda choice: self.chosen.emit(*choice, None))
        self.value = Choice(lambda label: self.chosen.emit(COLUMN, self._column, label))
        box.addRow("Fill by:", self.kind)
        box.addRow("", self.value)

    def offer(self, schema: Schema | None, category: str | None, fill: str | Ratio) -> None:
        options: list[tuple[tuple[str, str | None], str]] = [
            ((PLAIN, None), "(nothing)"),
            ((TOTAL, None), "Share of all rows"),
        ]
        if schema is not None:
            unfit = {category, *schema.unfit()}
            for name, short in short_names(schema.variables).items():
                word = "Mean" if schema.variables[name].is_continuous else "Share"
                options += [] if name in unfit else [((COLUMN, name), f"{word}: {short}")]
        ratio = fill if isinstance(fill, Ratio) else None
        self._column = None if ratio is None else ratio.variable.name
        self.kind.offer(
            options, (COLUMN, self._column) if ratio else (TOTAL if fill == TOTAL else PLAIN, None)
        )
        self.value.offer(named(ratio.labels if ratio else ()), ratio and ratio.label)
        self.value.setVisible(self.value.count() > 0)
