"""Guided summaries for scripts."""

from collections.abc import Collection, Mapping

from Orange.data import Table

from ..columns import Source
from ..columns.arrays import Mask
from ..progress import Progress, stage
from .buttons import Button, Buttons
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
    unless `every_value`. The aggregate "count" needs no `y`.
    """

    def __init__(
        self,
        data: Table,
        x: str,
        y: str | None = None,
        aggregate: str = "mean",
        *,
        split: str | None = None,
        every_value: bool = False,
        separators: Mapping[str, str | None] | None = None,
        progress_callback: Progress | None = None,
    ) -> None:
        self._buttons = Buttons(Source(data, separators), stage(progress_callback, 0, 0.6))
        even = aggregate in TOTALLED or y is None
        self._chart = Chart(
            self._buttons, x, y, split, every_value, even, stage(progress_callback, 0.6)
        )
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
        return self._chart.measured.chosen(self._buttons.read(constraints)).mask()

    def summary(self, constraints: Constraints) -> Summary:
        return self._chart.summary(
            self._chart.lines(self._buttons.read(constraints))[self.aggregate]
        )

    def shading(
        self,
        constraints: Constraints,
        discrepancy: str | Discrepancy = "value",
        by_size: bool = False,
        progress_callback: Progress | None = None,
    ) -> dict[Button, float]:
        """How much toggling each button would change the summary; they sum to 1, or are all 0."""
        chart, pressed, measure = (
            self._chart,
            self._buttons.read(constraints),
            self._find(discrepancy),
        )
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
        others = {
            kind: own.y for kind, own in self._chart.lines(self._buttons.read(constraints)).items()
        }
        return self._chart.aggregate_shading(self.aggregate, others, self._find(discrepancy))

    def findings(
        self,
        constraints: Constraints,
        discrepancy: str | Discrepancy = "value",
        depth: int = 2,
        progress_callback: Progress | None = None,
    ) -> list[Finding]:
        """The narrower constraints that change the summary by more than chance; the best first."""
        if depth not in range(1, len(FALSE_ALARMS) + 1):
            raise ValueError(f"The depth must be 1, 2 or 3, not {depth!r}.")
        search = Search(
            self._chart, self.aggregate, self._buttons.read(constraints), self._find(discrepancy)
        )
        *_, last = search.run(depth, progress_callback)
        return list(last.found)

    def reversals(self, constraints: Constraints) -> list[Finding]:
        """One for each column in whose every group the trend runs the other way."""
        return reversals(self._chart, self.aggregate, self._buttons.read(constraints))

    def _find(self, discrepancy: str | Discrepancy) -> Discrepancy:
        found = DISCREPANCIES.get(discrepancy) if isinstance(discrepancy, str) else discrepancy
        if found is None:
            raise ValueError(
                f"There is no discrepancy {discrepancy!r}, only {', '.join(DISCREPANCIES)}."
            )
        if found.needs_lines and self._chart.split is None:
            raise ValueError(f"The discrepancy '{found.name}' compares lines, so it needs a split.")
        return found
