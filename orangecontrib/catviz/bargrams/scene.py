"""From what the user asks for to everything that the picture shows."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from Orange.data import ContinuousVariable, Domain, StringVariable, Table

from ..columns import Column, Rows
from ..columns.arrays import Ints
from ..columns.descriptions import name_of
from ..columns.roles import USUAL, color_column
from ..progress import Progress, stage
from ..results import result_table
from ..wording import each
from .bargram import AUTOMATIC, BY_SIMILARITY
from .board import Board, Tally
from .catalogue import RANGES, Catalogue
from .choices import COMBINATIONS, SIZES, VALUES, Choices, Clause, Line, Pick, Trail
from .contrast import contrasts
from .items import Items, usual_naming

MOST_COLORS = 20
_FIRST_SETS = 3
_ROOMY = 3  # with no more columns than this, sets are expanded unasked


@dataclass(frozen=True)
class Options:
    """By name. Those that the table cannot meet are passed over."""

    order: Sequence[str] = ()
    shown: Mapping[str, bool] = field(default_factory=dict)
    expanded: Mapping[str, bool] = field(default_factory=dict)
    sort: str = AUTOMATIC
    sorts: Mapping[str, str] = field(default_factory=dict)
    ranges: int = RANGES
    rebinned: Mapping[str, int] = field(default_factory=dict)
    color: str | None = USUAL
    naming: str | None = USUAL


@dataclass(frozen=True)
class Step:
    """Choices, on the board that they were made on."""

    board: Board
    choices: Choices


@dataclass(frozen=True)
class Scene:
    catalogue: Catalogue  # of the rows that the filters leave
    steps: Sequence[Step]  # the filters, then the present choices
    set_aside: Sequence[Pick]  # stored picks that do not apply to this table
    order: Sequence[str]  # of all columns
    left_out: Mapping[str, str]
    lines: Mapping[Line, Ints]  # from top to bottom, each with its cells from left to right
    matching: Rows
    selected: Rows  # among all the rows of the input; none until something is chosen
    in_subset: float | None  # the matching rows that are in the subset
    subset_name: str
    marked: Tally | None  # the matching rows; with nothing chosen, the subset if there is one
    contrasts: Mapping[Line, Ints]
    coloring: Column | None
    classes: Sequence[Rows]  # with each of its labels, then with none
    has_classless: bool
    layers: Sequence[Tally]  # the marked rows, or all, by those classes
    remedies: Sequence[tuple[Clause, int]]
    items: Items

    @property
    def board(self) -> Board:
        return self.steps[-1].board

    @property
    def choices(self) -> Choices:
        return self.steps[-1].choices

    @property
    def may_tick(self) -> bool:
        """Whether each row can have a tick of its own."""
        rows = self.matching if self.marked is None else self.marked.rows
        return rows.is_placed and not self.board.source.weighting.is_weighted

    @property
    def trail(self) -> Trail:
        return Trail(tuple(step.choices for step in self.steps[:-1]), self.choices)

    @property
    def sets(self) -> set[str]:
        """The columns that are shown as sets."""
        return {line[0] for line in self.lines if self.board.bargrams[line].is_set}

    @property
    def namings(self) -> list[str]:
        """The columns that could name the items, the likeliest first."""
        variables = self.catalogue.variables
        return sorted(variables, key=lambda n: (n not in self.left_out, not variables[n].is_string))

    @property
    def cell_count(self) -> int:
        return sum(len(self.board.bargrams[line].listed) for line in self.lines)

    def preview(self, choices: Choices, lines: Sequence[Line], progress: Progress) -> Tally:
        rows = self.board.select(choices.clauses())
        self.board.prepare(rows, list(self.lines), self.classes)  # all that the click will need
        return self.board.tally(rows, lines, progress)

    def count_ahead(self, name: str, progress: Progress) -> None:
        """Have a database count at once for every other choice in one column."""
        board = self.board
        if (name, VALUES) in self.lines:
            others = board.select(own for own in self.choices.clauses() if own.line[0] != name)
            axes = [board.bargrams[name, VALUES].column, *filter(None, [self.coloring])]
            board.source.cross(axes, [board.bargrams[line].column for line in self.lines], others)

    @property
    def condition(self) -> str:
        """The choices of all the steps in words."""
        return each(
            step.board.as_condition(own) for step in self.steps for own in step.choices.clauses()
        )

    def counts(self) -> Table:
        """A row for each cell of the bargrams that are shown."""
        numbers, texts = [np.zeros((0, 2))], [np.zeros((0, 2), dtype=object)]
        for line, order in self.lines.items():
            bargram = self.board.bargrams[line]
            cells = order[order < len(bargram.listed)]
            selected = bargram.row_totals * bool(self.trail)
            if self.choices and self.marked is not None:
                selected = self.marked.row_counts[line]
            numbers.append(np.column_stack((selected[cells], bargram.row_totals[cells])))
            labels = np.array(bargram.labels, dtype=object)[cells]
            texts.append(np.column_stack((np.full(len(cells), bargram.name, object), labels)))
        return result_table(
            "Counts",
            dict(zip(COUNTS.attributes, np.vstack(numbers).T, strict=True)),
            dict(zip(COUNTS.metas, np.vstack(texts).T, strict=True)),
        )


COUNTS = Domain(
    [ContinuousVariable("Selected"), ContinuousVariable("Rows")],
    metas=[StringVariable("Column"), StringVariable("Value")],
)


def colorable(catalogue: Catalogue) -> list[str]:
    return [
        name
        for name, variable in catalogue.variables.items()
        if variable.is_continuous or (variable.is_discrete and len(variable.values) <= MOST_COLORS)
    ]


def compose(
    whole: Catalogue, options: Options, trail: Trail, subset: Table | None, progress: Progress
) -> Scene:
    whole.source.require_rows()
    if not whole.variables:
        raise ValueError("The table has no columns. Bring some back in Select Columns.")
    order = [
        n for n in dict.fromkeys([*options.order, *_usual_order(whole)]) if n in whole.variables
    ]
    shown, left_out = whole.screen(order, options.shown, stage(progress, 0, 0.3))
    lines = _lines(whole, shown, options.expanded)
    ranges = {**dict.fromkeys(order, options.ranges), **options.rebinned}

    catalogue, steps, choices = _filter(whole, trail, ranges, stage(progress, 0.3, 0.4))
    board = catalogue.board(lines, choices, ranges, stage(progress, 0.4, 0.8))
    choices = board.resolve(choices)
    steps.append(Step(board, choices))

    matching = board.select(choices.clauses())
    within = None if subset is None else board.source.among(subset)
    rows = matching if choices else within
    color = _color(whole, options.color)
    coloring, classes = (None, []) if color is None else catalogue.classes(color)
    board.prepare(matching if rows is None else rows, lines, classes)
    marked = None if rows is None else board.tally(rows, lines, stage(progress, 0.8, 0.9))
    layers = [
        board.tally((matching if rows is None else rows) & own, lines, stage(progress, 0.9, 0.9))
        for own in classes
    ]
    naming = options.naming
    if naming is not None and naming not in whole.variables:
        naming = usual_naming(whole.source.schema)
    return Scene(
        catalogue,
        steps,
        _set_aside(trail, whole, steps),
        order,
        left_out,
        _orders(catalogue, board, lines, options, stage(progress, 0.9)),
        matching,
        catalogue.in_input(matching) if choices or len(steps) > 1 else ~board.everything,
        None if within is None else board.source.count_rows(within & matching),
        "" if subset is None else name_of(subset),
        marked,
        {} if marked is None else contrasts(board, marked, choices, lines),
        coloring,
        classes,
        bool(classes and len(classes[-1])),
        layers,
        [] if len(matching) else board.remedies(choices),
        Items.of(catalogue, matching, naming),
    )


def _usual_order(catalogue: Catalogue) -> list[str]:
    """Give the table's order, but with its first sets on top and any constant column last."""
    schema, names = catalogue.source.schema, list(catalogue.variables)
    if not schema.reading.text_metas:  # a widget that 0.1 saved keeps its order
        return names
    sets = [name for name in names if name in schema.separators][:_FIRST_SETS]
    constant = {
        name for name, own in catalogue.variables.items() if own.is_discrete and len(own.values) < 2
    }
    return sorted(
        names, key=lambda name: (name in schema.date_parts, name not in sets, name in constant)
    )


def _lines(catalogue: Catalogue, shown: Sequence[str], expanded: Mapping[str, bool]) -> list[Line]:
    return [
        (name, facet)
        for name in shown
        for facet in (VALUES, COMBINATIONS, SIZES)
        if facet == VALUES or (catalogue.sets(name) and expanded.get(name, len(shown) <= _ROOMY))
    ]


def _orders(
    catalogue: Catalogue, board: Board, lines: Sequence[Line], options: Options, progress: Progress
) -> dict[Line, Ints]:
    columns = tuple(board.bargrams[line].column for line in lines if line[1] == VALUES)
    orders = {}
    for line in lines:
        bargram = board.bargrams[line]
        sort = options.sorts.get(line[0], options.sort) if line[1] == VALUES else AUTOMATIC
        if sort == BY_SIMILARITY and not bargram.is_scale:
            orders[line] = np.append(
                catalogue.orders(columns, progress)[bargram.column], bargram.blank
            )
        else:
            orders[line] = bargram.order(sort)
    return orders


def _filter(
    catalogue: Catalogue, trail: Trail, ranges: Mapping[str, int], progress: Progress
) -> tuple[Catalogue, list[Step], Choices]:
    """Apply the filters. One that would leave nothing becomes the present choices instead."""
    steps: list[Step] = []
    for stored in trail.filters:
        board = catalogue.board([], stored, ranges, progress)
        if choices := board.resolve(stored):
            if not board.source.weigh(board.select(choices.clauses())):
                return catalogue, steps, choices
            steps.append(Step(board, choices))
            catalogue = catalogue.narrowed(board, choices)
    return catalogue, steps, trail.choices


def _set_aside(trail: Trail, whole: Catalogue, steps: Sequence[Step]) -> list[Pick]:
    bargrams = {line: own for step in steps for line, own in step.board.bargrams.items()}
    return [
        pick
        for choices in (*trail.filters, trail.choices)
        for pick in choices.picks
        if not whole.has(pick[:2])
        or (pick[:2] in bargrams and not bargrams[pick[:2]].resolve(pick))
    ]


def _color(catalogue: Catalogue, wish: str | None) -> str | None:
    domain = catalogue.source.schema.domain
    classes = (variable for variable in domain.class_vars if variable.is_discrete)
    return color_column(wish, colorable(catalogue), domain, classes)
