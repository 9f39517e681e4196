"""From what the user asks for to everything that the picture shows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from Orange.data import Variable

from ..columns import Column, Rows, Source
from ..columns.arrays import Floats
from ..columns.measures import Totals
from ..columns.roles import USUAL
from ..progress import Progress, stage
from .axis import plain_names, usual_axes
from .buttons import Button, Buttons, Pressed, by_column
from .chance import TOTALLED
from .chart import Chart, Lines
from .discrepancies import DISCREPANCIES, Discrepancy
from .finding import Findings
from .reversals import reversals
from .search import Search


@dataclass(frozen=True)
class Wishes:
    """By name. Those that the table cannot meet are passed over."""

    x_name: str = USUAL
    y_name: str | None = USUAL
    split: str | None = None
    every_value: bool = False
    aggregate: str = "mean"
    pressed: Sequence[Button] = ()
    guides: Sequence[str] = ()
    guide: str = "value"
    by_size: bool = False


@dataclass(frozen=True)
class Scene:
    chart: Chart
    aggregate: str
    buttons: Sequence[Button]  # that are pressed
    set_aside: Sequence[Button]  # stored ones that this table lacks
    pressed: Pressed
    selected: Rows  # none until a button is pressed
    lines: Lines
    reference: Lines  # with nothing pressed
    candidates: Mapping[Column, Totals]
    alternatives: Mapping[str, Floats]
    discrepancy: Discrepancy | None
    by_size: bool
    shades: Mapping[Column, Floats]
    aggregate_shades: Mapping[str, float]

    def search(self, depth: int, progress: Progress) -> Iterator[Findings]:
        """Reversals stand first."""
        assert self.discrepancy is not None
        first = reversals(self.chart, self.aggregate, self.pressed, stage(progress, 0, 0.02))
        search = Search(self.chart, self.aggregate, self.pressed, self.discrepancy)
        for findings in search.run(depth, stage(progress, 0.02)):
            yield replace(findings, found=[*first, *findings.found])


class Studio:
    """Composes the scenes of one table, and keeps what the next one can use again."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._buttons: Buttons | None = None
        self._chart: tuple[object, Chart] | None = None

    def compose(self, wishes: Wishes, progress: Progress) -> Scene:
        if self._buttons is None:
            self._buttons = Buttons(self.source, stage(progress, 0, 0.4))
        chart = self._chart_for(
            self._buttons.having(wishes.pressed), wishes, stage(progress, 0.4, 0.6)
        )
        kind = wishes.aggregate if wishes.aggregate in chart.aggregates else chart.aggregates[0]
        buttons = [button for button in wishes.pressed if chart.buttons.has(button)]
        pressed = chart.buttons.read(by_column(buttons))
        every = chart.lines(pressed)
        lines, alternatives = every[kind], {name: own.y for name, own in every.items()}
        candidates = chart.candidates(kind, pressed, stage(progress, 0.6))
        guides = usable_guides(wishes.guides, chart.split is not None)
        guide = wishes.guide if wishes.guide in guides else next(iter(guides), "")
        measure = DISCREPANCIES.get(guide)
        return Scene(
            chart,
            kind,
            buttons,
            [button for button in wishes.pressed if button not in buttons],
            pressed,
            chart.measured.chosen(pressed) if buttons else ~chart.buttons.source.everything(),
            lines,
            chart.lines({})[kind] if pressed else lines,
            candidates,
            alternatives,
            measure,
            wishes.by_size,
            chart.shading(lines.y, candidates, measure, wishes.by_size) if measure else {},
            chart.aggregate_shading(kind, alternatives, measure) if measure else {},
        )

    def _chart_for(self, buttons: Buttons, wishes: Wishes, progress: Progress) -> Chart:
        buttons.source.require_rows()
        x, y = usual_axes(
            buttons,
            wishes.x_name if wishes.x_name in x_names(buttons) else None,
            wishes.y_name if wishes.y_name in y_names(buttons) else None,
        )
        if x is None:
            raise ValueError("No column can be x: there are only sets, identifiers or free text.")
        split = wishes.split if wishes.split in plain_names(buttons) and wishes.split != x else None
        y = None if wishes.y_name is None else y
        even = buttons.source.variable(x).is_continuous and (
            y is None or wishes.aggregate in TOTALLED
        )
        arguments = x, y, split, wishes.every_value, even
        if self._chart is None or self._chart[0] != (buttons, arguments):
            self._chart = (buttons, arguments), Chart(buttons, *arguments, progress)
        return self._chart[1]


def usable_guides(names: Sequence[str], has_lines: bool) -> list[str]:
    known = (DISCREPANCIES[name] for name in names if name in DISCREPANCIES)
    return [guide.name for guide in known if has_lines or not guide.needs_lines]


def x_names(buttons: Buttons) -> list[str]:
    plain = set(plain_names(buttons))
    return [
        v.name
        for v in _offered(buttons)
        if (v.is_primitive() and v.name not in buttons.columns) or v.name in plain
    ]


def y_names(buttons: Buttons) -> list[str]:
    return [v.name for v in _offered(buttons) if v.is_continuous and not v.is_time]


def _offered(buttons: Buttons) -> list[Variable]:
    """Give the columns in the table's order, and then the parts of dates."""
    schema = buttons.source.schema
    return [
        schema.offered[name] for name in {**schema.fields, **schema.date_parts} if name in schema
    ]
