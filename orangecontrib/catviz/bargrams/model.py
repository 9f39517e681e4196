"""Bargrams for scripts."""

from collections.abc import Collection, Mapping, Sequence

from Orange.data import Table

from ..columns import Source
from ..columns.arrays import Mask
from ..columns.index import Rows
from ..progress import Progress, stage
from .catalogue import RANGES, Catalogue
from .choices import VALUES, Choices, Pick

Labels = Mapping[str, Collection[str]]


class Bargrams:
    """Counts the rows that match some choices, in every cell of every column.

    Choices map a column's name to labels of its cells. A row must be in one of the chosen cells
    of each column, in all of them for a set-valued column in `all_of`, and in none that is
    `excluded`. A set-valued column has a cell for each member, and "(none)" for the empty set;
    any other has "(missing)".

    Without `columns`, identifiers and prose are `left_out` of the counts. Numbers and dates are
    cut into about so many `ranges`, and `separators` overrules the detection of sets.
    """

    def __init__(
        self,
        data: Table,
        columns: Sequence[str] | None = None,
        *,
        ranges: int = RANGES,
        separators: Mapping[str, str | None] | None = None,
        progress_callback: Progress | None = None,
    ) -> None:
        if ranges < 2:
            raise ValueError(f"A column needs at least 2 ranges, not {ranges}.")
        self._catalogue = catalogue = Catalogue(Source(data, separators))
        self._ranges = dict.fromkeys(catalogue.variables, ranges)
        names = list(catalogue.variables if columns is None else columns)
        faults = {name: catalogue.fault(name) for name in names} if columns is None else {}
        #: The reason for each column that is not counted.
        self.left_out = {name: fault for name, fault in faults.items() if fault}
        self._lines = [(name, VALUES) for name in names if name not in self.left_out]
        self._board = catalogue.board(
            self._lines, Choices(), self._ranges, stage(progress_callback)
        )
        #: The separator of each set-valued column.
        self.sets = {name: sets.separator for name in names if (sets := catalogue.sets(name))}

    def counts(
        self, choices: Labels, *, all_of: Collection[str] = (), excluded: Labels | None = None
    ) -> dict[str, dict[str, float]]:
        """For each column and cell, the number of matching rows, or their weight."""
        tally = self._board.tally(self._select(choices, all_of, excluded or {}))
        kind = float if self._board.source.data.has_weights() else int
        counts = {}
        for line, found in tally.counts.items():
            bargram = self._board.bargrams[line]
            listed = found[: len(bargram.listed)].astype(kind).tolist()
            counts[line[0]] = dict(zip(bargram.labels, listed, strict=False))
        return counts

    def rows(
        self, choices: Labels, *, all_of: Collection[str] = (), excluded: Labels | None = None
    ) -> Mask:
        """Which rows match."""
        return self._select(choices, all_of, excluded or {}).mask()

    def _select(self, chosen: Labels, all_of: Collection[str], excluded: Labels) -> Rows:
        for name in _listed(all_of):
            if self._catalogue.sets(name) is None:
                raise ValueError(f"Column '{name}' holds no sets, so no row has all of its values.")
        choices = Choices(self._picks(chosen), self._picks(excluded), tuple(_listed(all_of)))
        board = self._board
        if not set(choices.lines) <= set(board.bargrams):
            board = self._catalogue.board([], choices, self._ranges)
        return board.select(choices.clauses())

    def _picks(self, labels: Labels) -> tuple[Pick, ...]:
        picks: list[Pick] = []
        for name, own in labels.items():
            bargram = self._catalogue.bargram((name, VALUES), self._ranges.get(name, RANGES))
            picks += [bargram.pick(bargram.cell(label)) for label in _listed(own)]
        return tuple(picks)


def _listed(texts: Collection[str]) -> Collection[str]:
    return [texts] if isinstance(texts, str) else texts
