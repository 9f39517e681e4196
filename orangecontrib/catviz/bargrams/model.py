"""Bargrams for scripts."""

from collections.abc import Collection, Mapping, Sequence

from Orange.data import Table

from ..columns import Reading, Rows, open_source
from ..columns.arrays import Mask
from ..progress import Progress, stage
from .board import Board
from .catalogue import RANGES, Catalogue
from .choices import VALUES, Choices

Labels = Mapping[str, Collection[str]]


class Bargrams:
    """Counts the rows that match some choices, in every cell of every column.

    Choices map a column's name to labels of its cells. A row must be in one of the chosen cells
    of each column, in all of them for a set-valued column in `all_of`, and in none that is
    `excluded`. A set-valued column has a cell for each member, and "(none)" for the rows that
    have none or did not answer; any other has "(missing)".

    Without `columns`, identifiers and prose are `left_out` of the counts. Numbers and dates are
    cut into about so many `ranges`. `separators` overrules the detection of sets, and `reading`
    anything else about how the columns are read.
    """

    def __init__(
        self,
        data: Table,
        columns: Sequence[str] | None = None,
        *,
        ranges: int = RANGES,
        separators: Mapping[str, str | None] | None = None,
        reading: Reading | None = None,
        progress_callback: Progress | None = None,
    ) -> None:
        if ranges < 2:
            raise ValueError(f"A column needs at least 2 ranges, not {ranges}.")
        self._catalogue = catalogue = Catalogue(open_source(data, reading, separators))
        self._former: dict[str, Catalogue] = {}
        names = list(catalogue.source.schema.variables if columns is None else columns)
        self._count, self._ranges = ranges, dict.fromkeys(names, ranges)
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
        kind = float if self._board.source.weighting.is_weighted else int
        counts = {}
        for line, found in tally.counts.items():
            bargram = self._board.bargrams[line]
            listed = found[: len(bargram.listed)].astype(kind).tolist()
            labels = *bargram.column.labels, bargram.scripted_blank
            counts[line[0]] = dict(zip(labels, listed, strict=False))
        return counts

    def rows(
        self, choices: Labels, *, all_of: Collection[str] = (), excluded: Labels | None = None
    ) -> Mask:
        """Which rows match."""
        return self._select(choices, all_of, excluded or {}).mask()

    def _select(self, chosen: Labels, all_of: Collection[str], excluded: Labels) -> Rows:
        rows = self._board.everything
        for name in dict.fromkeys([*chosen, *excluded, *_listed(all_of)]):
            line, labels = (
                (name, VALUES),
                [_listed(own.get(name, ())) for own in (chosen, excluded)],
            )
            catalogue = self._catalogue_with(name, [*labels[0], *labels[1]])
            bargram, is_all = catalogue.bargram(line, self._count), name in _listed(all_of)
            if is_all and not bargram.is_set:
                raise ValueError(f"Column '{name}' holds no sets, so no row has all of its values.")
            wanted, unwanted = (tuple(bargram.pick(bargram.cell(n)) for n in own) for own in labels)
            choices = Choices(wanted, unwanted, (name,) if is_all else ())
            rows &= Board(catalogue.source, {line: bargram}).select(choices.clauses())
        return rows

    def _catalogue_with(self, name: str, labels: Sequence[str]) -> Catalogue:
        """Fall back on release 0.1's reading of a column, if only that has all the labels."""

        def has_all(catalogue: Catalogue) -> bool:
            return all(map(catalogue.bargram((name, VALUES), self._count).has, labels))

        source = self._catalogue.source
        if has_all(self._catalogue):
            return self._catalogue
        if name not in self._former:
            self._former[name] = Catalogue(source.reread(source.schema.reading.storing([name])))
        return self._former[name] if has_all(self._former[name]) else self._catalogue


def _listed(texts: Collection[str]) -> Collection[str]:
    return [texts] if isinstance(texts, str) else texts
