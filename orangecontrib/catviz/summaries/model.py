"""Guided summaries for scripts."""

from collections.abc import Collection, Mapping

from Orange.data import Table

from ..columns import Reading, Source, open_source
from ..columns.arrays import Mask
from ..columns.reading.hints import SET
from ..progress import Progress, stage
from .buttons import Button, Buttons, Pressed
from .chance import TOTALLED
from .chart import Chart, Summary
from .discrepancies import DISCREPANCIES, Discrepancy
from .finding import Finding
from .reversals import reversals
from .search import FALSE_ALARMS, Search

Constraints = Mapping[str, Collection[str]]


class GuidedSummary:
    """The `aggregate` of `y` for each `x`, and how restricting the rows would change it.

    Constraints map a column's name to labels of its `buttons`; a row must have one of them in
    each column. `split` draws a line for each button of a column. An x with many values is grouped,
    unless `every_value`. The aggregate "count" needs no `y`. With a `y_value`, y is the percentage
    of rows that have that value or member of column `y`. `separators` overrules the detection of
    sets, and `reading` anything else about how the columns are read.
    """

    def __init__(
        self,
        data: Table,
        x: str,
        y: str | None = None,
        aggregate: str = "mean",
        *,
        y_value: str | None = None,
        split: str | None = None,
        every_value: bool = False,
        separators: Mapping[str, str | None] | None = None,
        reading: Reading | None = None,
        progress_callback: Progress | None = None,
    ) -> None:
        source = _fit_for(open_source(data, reading, separators), None if y_value else y, split)
        self._buttons = Buttons(source, stage(progress_callback, 0, 0.6))
        self._arguments = x, y, split, every_value, aggregate in TOTALLED or y is None, y_value
        self._chart = Chart(self._buttons, *self._arguments, stage(progress_callback, 0.6))
        self._charts = {self._buttons: self._chart}
        if aggregate not in self._chart.aggregates:
            offered = ", ".join(self._chart.aggregates)
            raise ValueError(
                f"With y={y!r} the aggregate must be one of {offered}, not {aggregate!r}."
            )
        self.aggregate = aggregate
        self.buttons = {name: list(own.labels) for name, own in self._buttons.columns.items()}
        #: The reason for each column, or part of one, that has no buttons.
        self.left_out = self._buttons.left_out

    def rows(self, constraints: Constraints) -> Mask:
        """The rows that pass, and that have an x, a y and a weight."""
        chart, pressed = self._press(constraints)
        return chart.measured.chosen(pressed).mask()

    def summary(self, constraints: Constraints) -> Summary:
        chart, pressed = self._press(constraints)
        return chart.summary(chart.lines(pressed, self.aggregate)[self.aggregate])

    def shading(
        self,
        constraints: Constraints,
        discrepancy: str | Discrepancy = "value",
        by_size: bool = False,
        progress_callback: Progress | None = None,
    ) -> dict[Button, float]:
        """How much toggling each button would change the summary; they sum to 1, or are all 0."""
        (chart, pressed), measure = self._press(constraints), self._find(discrepancy)
        y = chart.measured.total(self.aggregate, pressed).reshape(chart.shape)
        candidates = chart.candidates(self.aggregate, pressed, progress_callback)
        return {
            (column.name, label): weight
            for column, weights in chart.shading(y, candidates, measure, by_size).items()
            for label, weight in zip(column.labels, weights.tolist(), strict=True)
        }

    def aggregate_shading(
        self, constraints: Constraints, discrepancy: str | Discrepancy = "value"
    ) -> dict[str, float]:
        """For each aggregate, from 0 if it tells the same story to 1."""
        chart, pressed = self._press(constraints)
        others = {kind: own.y for kind, own in chart.lines(pressed, self.aggregate).items()}
        return chart.aggregate_shading(self.aggregate, others, self._find(discrepancy))

    def findings(
        self,
        constraints: Constraints,
        discrepancy: str | Discrepancy = "value",
        depth: int = 2,
        progress_callback: Progress | None = None,
        *,
        skip_obvious: bool = False,
    ) -> list[Finding]:
        """The narrower constraints that change the summary by more than chance; the best first.

        `skip_obvious` leaves out the columns that only restate y or x, and all but one of twins;
        the findings that lead are then each about other columns.
        """
        if depth not in range(1, len(FALSE_ALARMS) + 1):
            raise ValueError(f"The depth must be 1, 2 or 3, not {depth!r}.")
        chart, pressed = self._press(constraints)
        columns = chart.telling if skip_obvious else chart.guided
        search = Search(
            chart, self.aggregate, pressed, self._find(discrepancy), columns, skip_obvious
        )
        *_, last = search.run(depth, progress_callback)
        return list(last.found)

    def reversals(self, constraints: Constraints, *, skip_obvious: bool = False) -> list[Finding]:
        """One for each column in whose every group the trend runs the other way."""
        chart, pressed = self._press(constraints)
        return reversals(
            chart, self.aggregate, pressed, chart.telling if skip_obvious else chart.guided
        )

    def _press(self, constraints: Constraints) -> tuple[Chart, Pressed]:
        """Give the chart that has the buttons, which may be ones that only release 0.1 offered."""
        listed = {
            name: [own] if isinstance(own, str) else list(own) for name, own in constraints.items()
        }
        buttons = self._buttons.having((n, label) for n, own in listed.items() for label in own)
        if buttons not in self._charts:
            self._charts[buttons] = Chart(buttons, *self._arguments)
        return self._charts[buttons], buttons.read(listed)

    def _find(self, discrepancy: str | Discrepancy) -> Discrepancy:
        found = DISCREPANCIES.get(discrepancy) if isinstance(discrepancy, str) else discrepancy
        if found is None:
            raise ValueError(
                f"There is no discrepancy {discrepancy!r}, only {', '.join(DISCREPANCIES)}."
            )
        if found.needs_lines and self._chart.split is None:
            raise ValueError(f"The discrepancy '{found.name}' compares lines, so it needs a split.")
        return found


def _fit_for(source: Source, y: str | None, split: str | None) -> Source:
    """Read a column as it is stored if it could not otherwise play the part that it is given."""
    schema = source.schema
    unfit = [split] if split and schema.field(split).kind == SET else []
    if split and (split not in schema.variables or split in schema.unfit()):
        unfit.append(split)
    if y and not source.variable(y).is_continuous:
        unfit.append(y)
    chosen = [name for name in unfit if name in schema.stored and name not in schema.reading.hints]
    return source.reread(schema.reading.storing(chosen)) if chosen else source
