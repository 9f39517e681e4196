"""The 19 public tables that rule learners are compared on, and how each is split."""

import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from Orange.data import Table
from sklearn.model_selection import StratifiedKFold

NAMES = (
    *("monks-1", "monks-2", "monks-3", "iris", "wine", "glass", "vote", "breast-w", "credit-a"),
    *("tic-tac-toe", "car", "soybean", "segment", "mushroom", "nursery", "heart_disease", "zoo"),
    *("adult", "letter"),
)
_IN_ORANGE = ("iris", "heart_disease", "zoo")


@cache
def load(name: str) -> Table:
    if name in _IN_ORANGE:
        return Table(name)
    if not os.environ.get("CATVIZ_DATA"):
        raise SystemExit("Set CATVIZ_DATA to the folder of reference data.")
    return Table.from_file(str(next(Path(os.environ["CATVIZ_DATA"]).glob(f"{name}.tab*"))))


def splits(name: str, seed: int = 0) -> Iterator[tuple[Table, Table]]:
    """MONK's own split; else five stratified folds, or above 10,000 rows the first of them."""
    if name.startswith("monks"):
        yield load(f"{name}-train"), load(f"{name}-test")
        return
    data = load(name)
    for train, test in StratifiedKFold(5, shuffle=True, random_state=seed).split(data.X, data.Y):
        yield data[train], data[test]
        if len(data) > 10_000:
            return
