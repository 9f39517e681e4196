"""From what the user asks for to everything that the picture shows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from Orange.data import Variable

from ..columns import Column, Rows, Source
from ..columns.arrays import Floats
from ..columns.measures import Totals
from ..columns.opening import is_in_memory
from ..columns.roles import USUAL
from ..progress import Progress, stage
from .axis import plain_names
from .buttons import Button, Buttons, Pressed, as_labels, by_column, in_words
from .chance import TOTALLED
from .chart import Chart, Lines
from .discrepancies import DISCREPANCIES, Discrepancy
from .finding import Finding, Findings
from .opening import Axes, opening_axes, shareable, usual_value
from .reversals import reversals
from .search import Search


@dataclass(frozen=True)
class Options:
    """By name. Those that the table cannot meet are passed over."""

    x_name: str = USUAL
    y_name: str | None = USUAL
    y_value: str | None = None
    split: str | None = None
    every_value: bool = False
    aggregate: str = "mean"
    pressed: Sequence[Button] = ()
    guides: Sequence[str] = ()
    guide: str = "value"
    by_size: bool = False
    show_obvious: bool = False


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
    n_rows: float
    all_rows: float  # with nothing pressed

    @property
    def conditions(self) -> list[str]:
        """The pressed buttons of each column in words."""
        return [*map(in_words, self.pressed, as_labels(self.pressed).values())]

    def search(self, depth: int, progress: Progress) -> Iterator[Findings]:
        """Reversals stand first. The obvious is searched last, one button at a time."""
        assert self.discrepancy is not None
        chart, kind, pressed = self.chart, self.aggregate, self.pressed
        first = reversals(chart, kind, pressed, chart.telling, stage(progress, 0, 0.02))
        search = Search(chart, kind, pressed, self.discrepancy, chart.telling, is_varied=True)
        for findings in search.run(depth, stage(progress, 0.02)):
            obvious = self._obvious(self.discrepancy) if findings.is_done else []
            yield replace(findings, found=[*first, *findings.found], obvious=obvious)

    def _obvious(self, discrepancy: Discrepancy) -> list[Finding]:
        reasons = self.chart.obvious
        columns = [column for column in self.chart.guided if column.name in reasons]
        if not columns:
            return []
        *_, last = Search(self.chart, self.aggregate, self.pressed, discrepancy, columns).run(1)
        before, marked = as_labels(self.pressed), []
        for finding in last.found:
            changed = (n for n, labels in finding.constraints.items() if before.get(n) != labels)
            marked.append(replace(finding, obvious=reasons.get(next(changed, ""), "")))
        return marked


class SceneBuilder:
    """Composes the scenes of one table, and keeps what the next one can use again."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.buttons: Buttons | None = None
        self._opening: dict[tuple, Axes] = {}
        self._chart: tuple[object, Chart] | None = None

    def compose(self, options: Options, progress: Progress) -> Scene:
        if self.buttons is None:
            self.buttons = Buttons(self.source, stage(progress, 0, 0.4))
        chart = self._chart_for(
            self.buttons.having(options.pressed), options, stage(progress, 0.4, 0.6)
        )
        kind = options.aggregate if options.aggregate in chart.aggregates else chart.aggregates[0]
        buttons = [button for button in options.pressed if chart.buttons.has(button)]
        pressed = chart.buttons.read(by_column(buttons))
        every = chart.lines(pressed, kind)
        lines, alternatives = every[kind], {name: own.y for name, own in every.items()}
        candidates = chart.candidates(kind, pressed, stage(progress, 0.6))
        guides = usable_guides(options.guides, chart.split is not None)
        guide = options.guide if options.guide in guides else next(iter(guides), "")
        measure = DISCREPANCIES.get(guide)
        telling = {column: candidates[column] for column in chart.telling}
        shaded = candidates if options.show_obvious else telling
        shades = chart.shading(lines.y, shaded, measure, options.by_size) if measure else {}
        if shades:
            shades = {own: shades.get(own, np.zeros(len(own.labels))) for own in candidates}
        return Scene(
            chart,
            kind,
            buttons,
            [button for button in options.pressed if button not in buttons],
            pressed,
            chart.measured.chosen(pressed) if buttons else ~chart.buttons.source.everything(),
            lines,
            chart.lines({}, kind)[kind] if pressed else lines,
            candidates,
            alternatives,
            measure,
            options.by_size,
            shades,
            chart.aggregate_shading(kind, alternatives, measure) if measure else {},
            chart.count_rows(pressed),
            chart.count_rows({}),
        )

    def _chart_for(self, buttons: Buttons, options: Options, progress: Progress) -> Chart:
        buttons.source.require_rows()
        x, y, value = self._axes(buttons, options)
        if x is None:
            raise ValueError("No column can be x: there are only identifiers or free text.")
        split = (
            options.split if options.split in plain_names(buttons) and options.split != x else None
        )
        even = buttons.source.variable(x).is_continuous and (
            y is None or options.aggregate in TOTALLED
        )
        arguments = x, y, split, options.every_value, even, value
        if self._chart is None or self._chart[0] != (buttons, arguments):
            self._chart = (buttons, arguments), Chart(buttons, *arguments, progress)
        return self._chart[1]

    def _axes(self, buttons: Buttons, options: Options) -> Axes:
        x, y, value = options.x_name if options.x_name in x_names(buttons) else None, None, None
        if options.y_name in y_names(buttons):
            y = options.y_name
        elif options.y_name is not None and options.y_name in shareable(buttons):
            y, value = options.y_name, options.y_value
            value = value if value in buttons.values[y] else usual_value(buttons, y)
        key = buttons, Axes(x, y, value), options.y_name is None
        if key not in self._opening:
            self._opening[key] = opening_axes(*key)
        return self._opening[key]


def usable_guides(names: Sequence[str], has_lines: bool) -> list[str]:
    known = (DISCREPANCIES[name] for name in names if name in DISCREPANCIES)
    return [guide.name for guide in known if has_lines or not guide.needs_lines]


def x_names(buttons: Buttons) -> list[str]:
    plain = set(buttons.columns if is_in_memory(buttons.source.data) else plain_names(buttons))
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
