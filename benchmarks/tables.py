"""Generated tables whose categories differ in graded ways."""

from itertools import combinations

import numpy as np
from Orange.data import ContinuousVariable, DiscreteVariable, Domain, StringVariable, Table


def segments(
    rows: int, columns: int, categories: int, missing: float = 0, numeric: bool = False
) -> Table:
    """Each category is a point in four dimensions, and each column a noisy view of them."""
    generator = np.random.default_rng(0)
    centres = generator.normal(size=(categories, 4)) @ generator.normal(size=(4, columns)) / 2
    groups = generator.integers(categories, size=rows)
    values = generator.normal(centres[groups])
    if not numeric:
        values = np.rint(values + 2).clip(0, 4)
    values[generator.random(values.shape) < missing] = np.nan
    features = [
        ContinuousVariable(f"x{at}") if numeric else DiscreteVariable(f"x{at}", list("abcde"))
        for at in range(columns)
    ]
    target = DiscreteVariable("segment", [f"segment {at}" for at in range(categories)])
    return Table.from_numpy(Domain(features, target), values, groups.astype(float))


def noisy_concept(rows: int, columns: int = 20, noise: float = 0.1) -> Table:
    """Half the columns are numbers, and half have five values. Three rules set the class."""
    generator = np.random.default_rng(0)
    half = columns // 2
    x, v = generator.normal(size=(rows, half)), generator.integers(5, size=(rows, columns - half))
    is_yes = (
        ((x[:, 0] > 0.5) & (v[:, 0] < 2))
        | ((np.abs(x[:, 1]) < 0.4) & (x[:, 2] > 0))
        | ((v[:, 1] == 3) & (v[:, 2] != 0))
    )
    features = [ContinuousVariable(f"x{at}") for at in range(half)]
    features += [DiscreteVariable(f"v{at}", list("abcde")) for at in range(columns - half)]
    domain = Domain(features, DiscreteVariable("answer", ["no", "yes"]))
    flipped = is_yes ^ (generator.random(rows) < noise)
    return Table.from_numpy(domain, np.hstack((x, v)), flipped.astype(float))


def noise_table(seed: int, sizes: tuple[int, ...] = (40, 100, 300, 1_000, 3_000)) -> Table:
    """Up to 22 columns that say nothing about two to six classes, which may differ in size."""
    random = np.random.default_rng(seed)
    rows, n_classes = random.choice(sizes), random.choice([2, 2, 3, 6])
    numbers, counts = random.integers(1, 12), random.integers(2, 9, random.integers(12))
    features = [ContinuousVariable(f"x{at}") for at in range(numbers)]
    features += [DiscreteVariable(f"v{at}", list("abcdefgh")[:n]) for at, n in enumerate(counts)]
    cells = random.normal(size=(rows, numbers)), random.integers(counts, size=(rows, len(counts)))
    shares = random.dirichlet(np.full(n_classes, 1_000 if seed % 2 else 4))
    domain = Domain(features, DiscreteVariable("y", list("uvwxyz")[:n_classes]))
    classes = random.choice(n_classes, rows, p=shares).astype(float)
    return Table.from_numpy(domain, np.hstack(cells), classes)


def tagged(rows: int, members: int) -> Table:
    """Three members to a row, a few of them common and most rare."""
    shares = 1 / (np.arange(members) + 10)
    drawn = np.random.default_rng(0).choice(members, (3, rows), p=shares / shares.sum())
    drawn[0, :members] = np.arange(members)
    a, b, c = np.array([f"tag {at}" for at in range(members)], dtype=object)[drawn]
    domain = Domain([], metas=[StringVariable("tags")])
    return Table.from_numpy(domain, np.zeros((rows, 0)), metas=(a + "|" + b + "|" + c)[:, None])


def exported(rows: int, columns: int) -> Table:
    """Columns as a survey tool exports them, in turns of ten kinds. Half of them are text."""
    generator = np.random.default_rng(0)

    def drawn(texts: list[str]) -> np.ndarray:
        return np.array(texts, dtype=object)[generator.integers(len(texts), size=rows)]

    answers = ["; ".join(own) for size in (1, 2, 3) for own in combinations("ABCDEFGH", size)]
    days = [f"{day}/{month}/2024" for day in range(1, 29) for month in range(1, 13)]
    features, texts = {}, {}
    for turn in range(columns // 10):
        scale = DiscreteVariable(f"scale {turn}", ["Always", "Never", "Often", "Rarely"])
        features |= {
            ContinuousVariable(f"row {turn}"): generator.permutation(rows),
            ContinuousVariable(f"measure {turn}"): generator.normal(size=rows),
            ContinuousVariable(f"age {turn}"): generator.choice([-999, *range(18, 80)], rows),
            scale: generator.integers(4, size=rows),
            DiscreteVariable(f"group {turn}", list("abcde")): generator.integers(5, size=rows),
        }
        texts |= {
            f"answers {turn}": drawn(answers),
            f"price {turn}": drawn([f"${own:,.2f}" for own in range(500, 2500)]),
            f"day {turn}": drawn(days),
            f"town {turn}": drawn([f"Town {own}" for own in range(300)]),
            f"key {turn}": np.char.mod("K%08d", generator.permutation(rows)).astype(object),
        }
    domain = Domain(list(features), metas=[StringVariable(name) for name in texts])
    numbers, cells = (np.column_stack(list(own.values())) for own in (features, texts))
    return Table.from_numpy(domain, numbers.astype(float), metas=cells)
