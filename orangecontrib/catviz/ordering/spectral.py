"""The exact method: the second eigenvector of a graph's Laplacian (Hall, 1970)."""

import numpy as np
from scipy.linalg import eigh

from ..columns.arrays import Floats, Ints
from ..progress import Progress, stage
from .graph import Graph

_CELLS = 4_000_000  # of the matrices that are solved together
_LARGE = 100  # vertices; above it, finding two eigenvectors beats finding all for a whole stack


def spectral(
    graph: Graph, by_degree: bool = False, power: int = 1, progress: Progress | None = None
) -> Floats:
    """In each component, the two x with the least λ in L x = λ M x, apart from the constant ones.

    M holds the vertices' weights, or their degrees. The similarities are first raised to `power`.
    Time is cubic, and memory quadratic, in a component's size.
    """
    sizes = np.bincount(graph.components)[graph.components]
    order = np.lexsort((graph.components, sizes))
    solution, done = np.zeros((len(graph), 2)), 0
    for size in np.unique(sizes[sizes > 1]).tolist():
        vertices, step = order[sizes[order] == size], size * max(_CELLS // size**2, 1)
        for start in range(0, len(vertices), step):
            stage(progress)(done / len(graph))
            batch = vertices[start : start + step]
            solution[batch] = _solve(graph.part(batch), size, by_degree, power).reshape(-1, 2)
            done += len(batch)
    return solution.T


def _solve(graph: Graph, size: int, by_degree: bool, power: int) -> Floats:
    weights, matrices = graph.weights.reshape(-1, size, 1), graph.blocks(size)
    if power != 1:
        pairs = weights * weights.swapaxes(1, 2)
        matrices = pairs * (matrices / pairs / (matrices / pairs).max()) ** power
    roots = np.sqrt(matrices.sum(axis=2, keepdims=True).clip(1e-200) if by_degree else weights)
    diagonal = np.einsum("kii->ki", matrices)
    diagonal -= matrices.sum(axis=2)
    matrices /= -roots
    matrices /= roots.swapaxes(1, 2)
    _rule_out(matrices, roots, graph.sides.reshape(-1, size, 1))
    if size > _LARGE:
        vectors = np.array([eigh(matrix, subset_by_index=(0, 1))[1] for matrix in matrices])
    else:
        vectors = np.linalg.eigh(matrices)[1][:, :, :2]
    return vectors / roots


def _rule_out(matrices: Floats, roots: Floats, sides: Ints) -> None:
    """Give the greatest eigenvalue to all that is constant on each side.

    With two sides, the best solution would otherwise put each at one point, apart from the other.
    """
    basis = roots * (sides == np.unique(sides))
    basis /= np.linalg.norm(basis, axis=1, keepdims=True).clip(1e-300)
    matrices -= basis @ (basis.swapaxes(1, 2) @ matrices)
    greatest = 4 * np.abs(matrices).sum(axis=2).max(axis=1)[:, None, None].clip(1e-12)
    matrices += (greatest * basis - matrices @ basis) @ basis.swapaxes(1, 2)
