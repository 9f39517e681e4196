"""Groups with very few rows, and a distance in which size has no say."""

from itertools import permutations

import numpy as np
import pytest

from orangecontrib.catviz.categories import CategoryModel
from tests.tables import cells, habits, table


def test_chi_square_is_a_mean_over_pairs_of_different_rows():
    data = habits([12, 9, 7], columns=3)
    groups, expected = np.array(cells(data, "g")), 0
    for variable in data.domain.attributes:
        column = np.array(cells(data, variable.name))
        one, other, third = (column[groups == f"g{at}"] for at in range(3))
        for value in set(column):
            mean = np.mean([np.mean(own == value) for own in (one, other, third)])
            within = [
                np.mean([a == b == value for a, b in permutations(g, 2)]) for g in (one, other)
            ]
            across = np.mean(one == value) * np.mean(other == value)
            expected += (sum(within) - 2 * across) / max(mean, 1 / len(data))
    assert CategoryModel(data, "g").distances("chi-square")[0, 1] == pytest.approx(expected)


def test_chi_square_is_the_same_for_a_small_group_as_for_a_large_one():
    data = habits([3000, 3000, 3000])
    groups, found = data.get_column("g"), {}
    for size in (10, 3000):
        parts = np.flatnonzero(groups == 1).reshape(-1, size)[:40]
        tables = (data[np.r_[np.flatnonzero(groups != 1), part]] for part in parts)
        found[size] = np.mean([CategoryModel(t, "g").distances("chi-square")[0, 1] for t in tables])
    assert found[10] == pytest.approx(found[3000], rel=0.1)


def test_tiny_groups_are_merged_last():
    data = habits([500, 500, 500, 1, 2])
    assert CategoryModel(data, "g").hierarchy().merges[0].members == {"g3", "g4"}  # as in 0.1
    model = CategoryModel(data, "g", small_last=True)
    assert model.too_small == ["g3", "g4"]
    for distance in ("divergence", "chi-square"):
        assert model.hierarchy(distance).merges[1].members == {"g0", "g1", "g2"}


def test_none_is_too_small_where_all_are_small():
    data = table("g", g=list("aabbc"), x=list("ppqqp"))
    assert CategoryModel(data, "g", small_last=True).too_small == []
