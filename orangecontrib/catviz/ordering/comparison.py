"""One column's values before and after ordering, as two grids."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np
import scipy.sparse as sp

from ..columns import Column
from ..columns.arrays import Floats, Ints, Mask
from .blocks import Block
from .graph import Graph
from .orders import cost
from .preprocessor import Ordering

MOST_COMPARED = 400  # values in a similarity matrix


@dataclass(frozen=True, eq=False)
class Grid:
    """The rows of `matrix` are spread evenly over the values `down`, or are those values."""

    down: Ints  # labels of the ordered column
    across: Ints  # cells
    matrix: sp.csr_array
    cost: float


@dataclass(frozen=True, eq=False)
class Comparison:
    """The cells across are the labels of all `sections`, numbered one section after the other."""

    column: Column
    totals: Floats
    sections: Sequence[Column]
    cell_totals: Floats
    grids: tuple[Grid, Grid]
    is_matched: bool  # whether the only section follows the new order, in the picture alone

    @classmethod
    def of(cls, ordering: Ordering, column: Column, as_similarity: bool) -> Comparison:
        occurrences, order = ordering.occurrences, ordering.orders[column]
        totals, used = occurrences.totals[column], occurrences.used(column)
        if not len(used):
            raise ValueError(f"No row has a value in '{column.name}'. Choose another column.")
        is_alone = len(occurrences.plan) == 1
        graph = occurrences.graph if is_alone else Graph.of(occurrences.multisets(column))
        sections = [column] if as_similarity else occurrences.plan[column]
        is_matched = (
            is_alone
            and not as_similarity
            and [s.variable.is_continuous or s.is_scale for s in sections] == [False]
        )
        vertices = np.zeros(len(totals), np.intp)
        vertices[used] = np.arange(len(used))
        grids: list[Grid] = []
        for down in (np.flatnonzero(totals), order[totals[order] > 0]):
            if as_similarity:
                count = min(len(down), MOST_COMPARED)
                across = down[(2 * np.arange(count) + 1) * len(down) // (2 * count)]
                matrix = sp.csr_array(graph.within.part(vertices[across]).blocks(count)[0].round(9))
            else:
                across, matrix = _counts(ordering, column, down, bool(grids), is_matched)
            grids.append(Grid(down, across, matrix, cost(graph, np.argsort(vertices[down]))))
        cell_totals = np.concatenate([[], *(occurrences.totals[own] for own in sections)])
        return cls(column, totals, sections, cell_totals, (grids[0], grids[1]), is_matched)

    @property
    def is_similarity(self) -> bool:
        return self.column in self.sections

    @cached_property
    def starts(self) -> list[int]:
        """Of each section's cells, and then their number."""
        return [0, *accumulate(len(section.labels) for section in self.sections)]

    @cached_property
    def cells(self) -> list[tuple[str, str]]:
        return [(section.name, label) for section in self.sections for label in section.labels]

    @cached_property
    def _codes(self) -> dict[str, int]:
        return {label: code for code, label in enumerate(self.column.labels)}

    def block(self, down: Ints, across: Sequence[int] = ()) -> Block:
        labels = tuple(self.column.labels[code] for code in down.tolist())
        return self.column.name, labels, tuple(self.cells[cell] for cell in across)

    def marks(self, block: Block) -> tuple[Mask, Mask]:
        """Which labels and which cells the block holds."""
        down = np.zeros(len(self.column.labels), dtype=bool)
        down[[self._codes[label] for label in block[1] if label in self._codes]] = True
        if not block[2]:
            return down, np.ones(self.starts[-1], dtype=bool)
        return down, np.fromiter(map(set(block[2]).__contains__, self.cells), bool)


def _counts(
    ordering: Ordering, column: Column, down: Ints, is_new: bool, is_matched: bool
) -> tuple[Ints, sp.csr_array]:
    occurrences, start = ordering.occurrences, 0
    cells, parts = [np.zeros(0, np.intp)], [sp.csr_array((len(down), 0))]
    for section in occurrences.plan[column]:
        counts, order = occurrences.pairs[column, section][down], np.arange(len(section.labels))
        if not section.variable.is_continuous:
            if is_new and section in ordering.orders:
                order = ordering.orders[section]
            elif is_new and is_matched:
                centres = np.arange(len(down)) @ counts / counts.sum(axis=0).clip(1e-300)
                order = np.argsort(centres, kind="stable")
            order = order[occurrences.totals[section][order] > 0]
        cells.append(start + order)
        parts.append(counts[:, order])
        start += len(section.labels)
    return np.concatenate(cells), sp.hstack(parts, format="csr")
