"""Generated tables whose categories differ in graded ways."""

import numpy as np
from Orange.data import ContinuousVariable, DiscreteVariable, Domain, Table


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
