"""Generated tables with an x, a y and columns of buttons, with or without an exception."""

import numpy as np
from Orange.data import ContinuousVariable, DiscreteVariable, Domain, Table

LABELS = list("abcdef")
NOISES = {
    "normal": lambda random, size: random.normal(size=size),
    "log-normal": lambda random, size: random.lognormal(0, 1.5, size),
    "Cauchy": lambda random, size: random.standard_cauchy(size),
    "3% ones": lambda random, size: 1.0 * (random.random(size) < 0.03),
}


def survey(
    seed: int,
    rows: int,
    columns: int,
    noise: str = "normal",
    uneven: bool = False,
    points: int = 10,
) -> Table:
    """y is noise. If `uneven`, groups and points fall off in size, and some columns follow x."""
    random = np.random.default_rng(seed)

    def draw(count: int, size: tuple[int, ...]) -> np.ndarray:
        shares = (0.5 if uneven else 1) ** (np.arange(count) * 6 / count)
        return random.choice(count, size, p=shares / shares.sum())

    x, codes = draw(points, (rows,)), draw(len(LABELS), (rows, columns))
    if uneven:
        codes[:, ::2] = (codes[:, ::2] + x[:, None] // 3) % len(LABELS)
    features = [DiscreteVariable(f"c{at}", LABELS) for at in range(columns)]
    domain = Domain([*features, ContinuousVariable("x")], ContinuousVariable("y"))
    return Table.from_numpy(domain, np.column_stack((codes, x)) * 1.0, NOISES[noise](random, rows))


def planted(data: Table, where: dict[str, list[str]], kind: str) -> Table:
    """y rises by 0.5 a step. In the exception it is 1.5 higher, or falls instead."""
    x, inside = data.get_column("x"), np.ones(len(data), dtype=bool)
    for name, (label,) in where.items():
        inside &= data.get_column(name) == LABELS.index(label)
    rise = 0.5 * (x - x.mean())
    exception = rise + 1.5 if kind == "value" else -rise
    return Table.from_numpy(data.domain, data.X, data.Y + np.where(inside, exception, rise))
