"""The similarity graph of the values of one or more columns, at any level of coarseness."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from ..columns.arrays import Floats, Ints
from .dice import Dice, Similarity


@dataclass(frozen=True, eq=False)
class Graph:
    """A vertex stands for `weights` values of one column, its side.

    The similarity `within` a side counts once for each pair of the vertices' values. It is 0
    between sides, which are joined by the `links` instead.
    """

    within: Similarity
    weights: Floats
    sides: Ints
    links: sp.csr_array
    emphasis: Floats  # of each side: a factor on the similarities within it

    @classmethod
    def of(cls, counts: sp.csr_array) -> Graph:
        """Of one column's values."""
        size = counts.shape[0]
        sides = np.zeros(size, np.intp)
        return cls(Dice.of(counts), np.ones(size), sides, sp.csr_array((size, size)), np.ones(1))

    def __len__(self) -> int:
        return len(self.weights)

    def __matmul__(self, vector: Floats) -> Floats:
        within = self.weights * (self.within @ (self.weights * vector))
        return self.emphasis[self.sides] * within + self.links @ vector

    @cached_property
    def degrees(self) -> Floats:
        return self @ np.ones(len(self))

    @cached_property
    def components(self) -> Ints:
        """The number of each vertex's connected component."""
        joined = sp.hstack((self.links, self.within.counts), format="csr")
        joined.resize(joined.shape[1], joined.shape[1])
        return pd.factorize(connected_components(joined, directed=False)[1][: len(self)])[0]

    @cached_property
    def lines(self) -> Ints:
        """The vertices of one side in one component are ranked among themselves, on a line."""
        return pd.factorize(self.components * len(self.emphasis) + self.sides)[0]

    def blocks(self, size: int) -> Floats:
        """The similarity matrix of each run of `size` vertices, if no edge joins two runs."""
        weights = self.weights.reshape(-1, size, 1)
        matrices = self.within.blocks(size)
        matrices *= weights * self.emphasis[self.sides].reshape(-1, size, 1)
        matrices *= weights.swapaxes(1, 2)
        links = self.links.tocoo()
        matrices[links.row // size, links.row % size, links.col % size] += links.data
        return matrices

    def part(self, vertices: Ints) -> Graph:
        return replace(
            self,
            within=self.within.part(vertices),
            weights=self.weights[vertices],
            sides=self.sides[vertices],
            links=self.links[vertices][:, vertices],
        )

    def merged(self, parents: Ints, are_twins: bool = False) -> Graph:
        """The vertices with one parent become one. For twins, that loses nothing."""
        weights = np.bincount(parents, self.weights).astype(float)
        members = np.zeros(len(weights), np.intp)
        places = parents, np.arange(len(self))
        members[parents] = places[1]
        sums = sp.csr_array((np.ones(len(self)), places))
        means = sp.csr_array((self.weights / weights[parents], places))
        within = self.within.part(members) if are_twins else self.within.averaged(means)
        links = sums @ self.links @ sums.T
        return Graph(within, weights, self.sides[members], links, self.emphasis)

    def spread(self, keys: Floats) -> Floats:
        """Positions in the order of `keys`: the values of each line evenly from -1/2 to 1/2."""
        order = np.lexsort((keys, self.lines))
        lines, weights = self.lines[order], self.weights[order]
        totals = np.bincount(lines, weights)
        below = np.cumsum(weights) - weights / 2 - (np.cumsum(totals) - totals)[lines]
        positions = np.empty(len(self))
        positions[order] = below / totals[lines] - 0.5
        return positions
