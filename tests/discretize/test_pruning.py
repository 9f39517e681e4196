import numpy as np
import pytest
from Orange.data import Table
from scipy.stats import entropy

from benchmarks.tables import noise_table
from orangecontrib.catviz.columns import open_rows
from orangecontrib.catviz.discretize import EDADB, DiscretizeColumns, methods
from orangecontrib.catviz.discretize.recipes import shares_explained
from tests.tables import table

IRIS = Table("iris")


def points(data, name="x", prune=True):
    return EDADB(prune)(data, name).compute_value.points


def steps(size):
    """The class is likelier in the middle third of x."""
    random = np.random.default_rng(0)
    x = random.uniform(0, 30, size)
    is_yes = random.random(size) < np.where((x > 10) & (x < 20), 0.9, 0.2)
    return table("y", x=x.tolist(), y=np.where(is_yes, "yes", "no").tolist())


def test_noise_is_not_cut():
    assert sum(bool(points(noise_table(seed), "x0")) for seed in range(100)) <= 5


def test_it_keeps_those_of_the_published_cuts_at_which_the_class_changes():
    data = steps(3_000)
    assert points(data) == pytest.approx([10, 20], abs=0.2)
    assert set(points(data)) < set(points(data, prune=False))


def test_a_long_column_is_thinned_and_its_cuts_print_exactly(monkeypatch):
    monkeypatch.setattr(methods, "_MOST_PRUNED", 1_000)
    made = EDADB(prune=True)(steps(5_000), "x")
    assert made.compute_value.points == pytest.approx([10, 20], abs=0.3)
    assert made.values[0] == f"< {made.compute_value.points[0]:g}"


def test_a_weight_of_two_is_the_row_twice():
    data = steps(40)
    weights = 1 + np.arange(40) % 2
    weighted = Table.from_numpy(data.domain, data.X, data.Y, W=weights.astype(float))
    assert points(weighted) == points(data[np.arange(40).repeat(weights)]) != []


def test_what_a_column_tells_is_the_entropy_that_its_cuts_remove():
    shares = shares_explained(open_rows(IRIS), ["sepal width", "petal length"], lambda _: None)
    bins = np.digitize(IRIS.X[:, 2], points(IRIS, "petal length"))
    left = sum(
        np.mean(bins == at) * entropy(np.bincount(IRIS.Y[bins == at].astype(int)))
        for at in set(bins)
    )
    assert list(shares) == ["petal length", "sepal width"]
    assert shares["petal length"] == pytest.approx(1 - left / np.log(3))


def test_any_column_can_be_the_class_and_keeps_its_role():
    data = steps(500)
    raw = table(x=data.X[:, 0].tolist(), y=np.take(["no", "yes"], data.Y.astype(int)).tolist())
    cut = DiscretizeColumns(EDADB(prune=True), target="y")(raw)
    assert cut.domain["x"].compute_value.points == points(data)
    assert cut.domain.class_var is None
    with pytest.raises(ValueError, match="no column named 'z'"):
        DiscretizeColumns(EDADB(), target="z")(raw)
