"""Coarsen, solve, interpolate, refine (Beygelzimer, Perng and Ma, 2001)."""

import numpy as np

from ..columns.arrays import Floats, Ints
from ..progress import Progress, stage
from .canopies import canopies, neighbours, twins
from .graph import Graph
from .spectral import spectral

MOST_EXACT = 500  # vertices in a component
_DOUBT = 0.05  # a difference in cost that may come from noise
_SMOOTHINGS = 2
_FEWEST_ROUNDS, _MOST_ROUNDS = 6, 300
_EFFORT = 10_000_000  # rounds of refinement times the counts that each goes through
_MOST_FAILURES = 6


def place(graph: Graph, progress: Progress | None = None, most_exact: int = MOST_EXACT) -> Floats:
    """A position for each vertex, as `Graph.spread` gives them. Twins share theirs."""
    report = stage(progress)
    alike = twins(graph)
    graphs, parents = [graph if alike.max() + 1 == len(graph) else graph.merged(alike, True)], []
    random = np.random.default_rng(0)
    while (own := _parents(graphs[-1], most_exact, random)) is not None:
        report(0.3 * (1 - len(graphs[-1]) / len(graph)))
        parents.append(own)
        graphs.append(graphs[-1].merged(own))
    level = graphs.pop()
    positions = _solved(level, stage(progress, 0.3, 0.5))
    while graphs:
        start, level = len(level), graphs.pop()
        report = stage(stage(progress, 0.5), start / len(graph), len(level) / len(graph))
        positions = refined(level, _smoothed(level, positions[parents.pop()]), report)[0]
    return positions[alike]


def _parents(graph: Graph, most: int, random: np.random.Generator) -> Ints | None:
    free = np.bincount(graph.components)[graph.components] > max(most, 4 * len(graph.emphasis))
    if not free.any():
        return None
    parents = canopies(graph, free, random)
    return parents if len(graph) - parents.max() - 1 > free.sum() / 20 else neighbours(graph, free)


def _solved(graph: Graph, progress: Progress) -> Floats:
    """The best of five starts.

    Against weights alone, a few outliers can take the eigenvector. And stray rows can make a folded
    band slightly cheaper than the true one; cubed similarities ignore them, and get the benefit of
    the doubt.
    """
    starts = [
        *spectral(graph, progress=stage(progress, 0, 0.2)),
        *spectral(graph, by_degree=True, progress=stage(progress, 0.2, 0.4)),
        spectral(graph, by_degree=True, power=3, progress=stage(progress, 0.4, 0.6))[0],
    ]
    tries = [refined(graph, start, stage(progress, 0.8, 0.8)) for start in starts]
    positions, costs = map(np.array, zip(*tries, strict=True))
    costs[-1] *= 1 - _DOUBT
    return positions[costs.argmin(axis=0)[graph.components], np.arange(len(graph))]


def _smoothed(graph: Graph, positions: Floats) -> Floats:
    """Each vertex moves from its parent's place to the weighted mean of its neighbours."""
    for _ in range(_SMOOTHINGS):
        positions = (graph @ positions) / graph.degrees.clip(1e-300)
    return positions


def refined(graph: Graph, keys: Floats, progress: Progress | None = None) -> tuple[Floats, Floats]:
    """Sort again and again by p - t L p, a step against the gradient of the cost pᵀ L p.

    A component keeps a step only if its cost falls. Its t then grows, and otherwise shrinks.
    Gives the positions, and each component's cost.
    """
    components, weights = graph.components, graph.weights

    def judged(keys: Floats) -> tuple[Floats, Floats, Floats]:
        positions = graph.spread(keys)
        gradient = graph.degrees * positions - graph @ positions
        return positions, gradient, np.bincount(components, positions * gradient).astype(float)

    stiffness = np.zeros(graph.lines.max() + 1)
    np.maximum.at(stiffness, graph.lines, graph.degrees / weights)
    resistance = (weights * stiffness[graph.lines]).clip(1e-300)
    positions, gradient, costs = judged(keys)
    steps, failures = np.ones(len(costs)), 0
    rounds = np.clip(
        _EFFORT // (graph.within.counts.nnz + len(graph)), _FEWEST_ROUNDS, _MOST_ROUNDS
    )
    for done in range(rounds):
        stage(progress)(done / rounds)
        moved, own_gradient, own_costs = judged(
            positions - steps[components] * gradient / resistance
        )
        is_better = own_costs < costs * (1 - 1e-9)
        is_still = np.bincount(components, moved != positions) == 0
        positions = np.where(is_better[components], moved, positions)
        gradient = np.where(is_better[components], own_gradient, gradient)
        costs = np.where(is_better, own_costs, costs)
        steps *= np.where(is_better, 1.3, np.where(is_still, 1.5, 0.5))
        failures = 0 if is_better.any() else failures + 1
        if failures == _MOST_FAILURES:
            break
    return positions, costs
