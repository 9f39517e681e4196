"""A table's bargrams, each made when it is first needed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ..columns import Column, Rows, SetColumn, Source, wholes
from ..columns.ranges import Span
from ..ordering.orders import Orders, side_by_side
from ..progress import Progress, stage
from .bargram import Bargram
from .board import Board
from .choices import COMBINATIONS, VALUES, Choices, Line

RANGES = 10
MOST_SHOWN = 300
TOO_MANY = f"beyond the first {MOST_SHOWN}"


class Catalogue:
    """What a column is (a set, an identifier) is judged once, on the `whole` table."""

    def __init__(self, source: Source, within: tuple[Catalogue, Rows] | None = None) -> None:
        self.source = source
        self._whole = None if within is None else within[0].whole
        #: Its rows, among those of the whole table.
        self.rows: Rows | None = None if within is None else within[0].in_input(within[1])
        #: The columns that can be shown. The parts of dates are shown only if they are asked for.
        self.variables = source.schema.offered
        self._columns: dict[Line, Column] = {}
        self._bargrams: dict[Line, tuple[int, Bargram]] = {}
        self._narrowed: tuple[Choices, Catalogue] | None = None
        self._classes: tuple[Column, list[Rows]] | None = None
        self._orders: tuple[tuple[Column, ...], Orders] | None = None

    @property
    def whole(self) -> Catalogue:
        return self._whole or self

    def in_input(self, rows: Rows) -> Rows:
        """Some of its rows, as rows of the whole table."""
        return rows if self.rows is None else self.whole.source.lifted(self.rows, rows)

    def sets(self, name: str) -> SetColumn | None:
        return self.whole.source.sets(name)

    def fault(self, name: str) -> str:
        """Give the reason why a column is not shown unless it is asked for, if there is one."""
        return self.source.schema.why_unfit(self.source.schema.field(name))

    def screen(
        self, names: Sequence[str], asked: Mapping[str, bool], progress: Progress | None = None
    ) -> tuple[list[str], dict[str, str]]:
        """The columns to show, and why others are left out; `asked` overrules."""
        shown: list[str] = []
        left_out = {}
        for at, name in enumerate(names):
            stage(progress)(at / len(names))
            if name not in asked and name not in self.source.schema.fields:
                continue
            if name not in asked and (
                fault := TOO_MANY if len(shown) >= MOST_SHOWN else self.fault(name)
            ):
                left_out[name] = fault
            elif asked.get(name, True):
                shown.append(name)
        return shown, left_out

    def orders(self, columns: tuple[Column, ...], progress: Progress) -> Orders:
        """With similar values together, and agreeing from each of `columns` to the next."""
        if self._orders is None or self._orders[0] != columns:
            self._orders = columns, side_by_side(self.source, columns, progress)
        return self._orders[1]

    def has(self, line: Line) -> bool:
        name, facet = line
        return name in self.source.schema and (facet == VALUES or self.sets(name) is not None)

    def bargram(self, line: Line, ranges: int = RANGES, spans: Sequence[Span] = ()) -> Bargram:
        """With about that many `ranges`, cut so that each of `spans` is some whole cells."""
        is_number = self.source.variable(line[0]).is_continuous
        if line in self._bargrams:
            count, made = self._bargrams[line]
            if made.ranges is None or (count == ranges and all(map(made.ranges.fits, spans))):
                return made
        column = self.source.ranges(line[0], ranges, spans) if is_number else self._column(line)
        self._bargrams[line] = ranges, Bargram(self.source, column, line[1])
        return self._bargrams[line][1]

    def _column(self, line: Line) -> Column:
        known, (name, facet) = self.whole._columns, line
        if line not in known:
            sets = self.sets(name)
            if sets is None or facet == VALUES:
                known[line] = sets or self.whole.source.plain(name)
            else:
                known[line] = (wholes.combinations if facet == COMBINATIONS else wholes.sizes)(sets)
        return known[line]

    def board(
        self,
        lines: Iterable[Line],
        choices: Choices,
        ranges: Mapping[str, int],
        progress: Progress | None = None,
    ) -> Board:
        """The bargrams of `lines`, and of any others that `choices` needs."""
        wanted = list(dict.fromkeys([*lines, *filter(self.has, choices.lines)]))
        bargrams = {}
        for at, line in enumerate(wanted):
            stage(progress)(at / len(wanted))
            bargrams[line] = self.bargram(line, ranges.get(line[0], RANGES), choices.spans(line))
        board = Board(self.source, bargrams)
        board.tally(board.everything, progress=stage(progress, 1, 1))  # here, off the GUI thread
        return board

    def narrowed(self, board: Board, choices: Choices) -> Catalogue:
        """Of the rows that `choices` select on one of its boards."""
        if self._narrowed is None or self._narrowed[0] != choices:
            rows = board.select(choices.clauses())
            self._narrowed = choices, Catalogue(self.source.only(rows), (self, rows))
        return self._narrowed[1]

    def classes(self, name: str) -> tuple[Column, list[Rows]]:
        """A column to colour by, and the rows with each of its labels, then with none."""
        if self._classes is None or self._classes[0].name != name:
            column = self.whole.source.plain(name)
            index = self.source.index(column)
            self._classes = column, [index.rows([cell]) for cell in range(len(column.labels) + 1)]
        return self._classes
