"""The model against the slow one, and the properties that it must have."""

from math import log

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from Orange.data import Table
from scipy.stats import false_discovery_control, fisher_exact

from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.categories.linkage import DISTANCES, LINKAGES
from orangecontrib.catviz.fisher import fisher
from tests.categories.slow import SlowModel
from tests.tables import cells, grouped_tables, table

alphas = st.sampled_from([0.1, 1.0, 3.0])
SMOOTHED = ("divergence", "hamming")  # test_small_groups.py has the chi-square distance
MEASURES = [(distance, linkage) for distance in DISTANCES for linkage in LINKAGES]
EXACT = [own for own in MEASURES if own[0] in SMOOTHED and own != ("divergence", "mixture")]


def by_value(result, column):
    keys = zip(cells(result, "Attribute"), cells(result, "Value"), strict=True)
    return dict(zip(keys, result.get_column(column), strict=True))


def results(data):
    """Everything that the model says about a table, as one array."""
    model = CategoryModel(data, "g")
    scores = by_value(model.discrimination(["g0"]), "Score")
    return np.concatenate(
        [
            np.ravel(model.distances()),
            [scores[key] for key in sorted(scores)],
            [model.distance(["g0", "g1"], ["g2"], *measure) for measure in MEASURES],
            [model.homogeneity(["g1", "g2"]).total],
        ]
    )


def test_a_distance_worked_by_hand():
    model = CategoryModel(table("g", g=list("aaabbb"), x=list("pppqqq")), "g")
    assert model.distances()[0, 1] == pytest.approx(2 * (0.8 - 0.2) * log(0.8 / 0.2))
    assert model.distances("hamming")[0, 1] == pytest.approx(1 - 2 * 0.8 * 0.2)


@pytest.mark.parametrize("distance", SMOOTHED)
@given(grouped_tables(), alphas)
def test_distances(distance, data, alpha):
    model, slow = CategoryModel(data, "g", alpha), SlowModel(data, alpha)
    expected = [
        [(a != b) * slow.pooled([a], [b], distance) for b in slow.names] for a in slow.names
    ]
    found = np.array(model.distances(distance))
    assert model.names == slow.names
    np.testing.assert_allclose(found, expected, atol=1e-10)
    np.testing.assert_array_equal(found, found.T)


@pytest.mark.parametrize("measure", EXACT, ids="-".join)
@given(grouped_tables())
def test_each_merge_joins_the_closest_pair(measure, data):
    slow = SlowModel(data)
    groups = {frozenset([name]) for name in slow.names}
    for merge in CategoryModel(data, "g").hierarchy(*measure).merges:
        assert {merge.left, merge.right} <= groups
        assert merge.distance == pytest.approx(slow.distance(merge.left, merge.right, *measure))
        assert merge.distance == pytest.approx(slow.closest(groups, *measure))
        groups ^= {merge.left, merge.right, merge.members}
    assert groups == {frozenset(slow.names)}


@given(grouped_tables())
def test_sampled_mixture_distance_is_near_full_enumeration(data):
    model, slow = CategoryModel(data, "g"), SlowModel(data)
    for first, second, error in ((["g0"], ["g1"], 1e-9), (["g0", "g1"], slow.names[2:], 0.02)):
        expected = slow.mixture(first, second, "divergence")
        found = model.distance(first, second, linkage="mixture")
        assert found == pytest.approx(expected, rel=error, abs=error)


@pytest.mark.parametrize("measure", MEASURES, ids="-".join)
def test_group_distances_are_symmetric(measure):
    model = CategoryModel(Table("zoo"), "type")
    one, other = ["fish", "bird"], ["mammal", "insect", "fish"]
    assert model.distance(one, other, *measure) == pytest.approx(
        model.distance(other, one, *measure)
    )


@pytest.mark.parametrize("second", [["g2"], ["g1", "g2"], None], ids=["apart", "overlap", "rest"])
@given(grouped_tables(), alphas)
def test_scores_and_weight_of_evidence(second, data, alpha):
    first, slow = ["g0", "g1"], SlowModel(data, alpha)
    result = CategoryModel(data, "g", alpha).discrimination(first, second)
    second = second or slow.names[2:]
    scores = {pair: slow.score(first, second, *pair) for pair in slow.pairs}
    evidence = {pair: log(slow.p(first, *pair) / slow.p(second, *pair)) for pair in slow.pairs}
    assert by_value(result, "Score") == pytest.approx(scores)
    assert by_value(result, "Weight of evidence") == pytest.approx(evidence)
    assert np.all(np.diff(np.abs(result.get_column("Score"))) <= 1e-9)


@given(grouped_tables())
def test_swapping_the_groups_turns_the_sign(data):
    model = CategoryModel(data, "g")
    one, other = model.compare(["g0"], ["g1", "g2"]), model.compare(["g1", "g2"], ["g0"])
    np.testing.assert_allclose(one.scores, -other.scores)
    np.testing.assert_allclose(one.p_values, other.p_values)


@given(grouped_tables(), alphas)
def test_characteristics(data, alpha):
    slow, group = SlowModel(data, alpha), ["g0", "g2"]
    result = CategoryModel(data, "g", alpha).characteristics(group)
    expected = {pair: slow.p(group, *pair) for pair in slow.pairs}
    assert by_value(result, "Probability") == pytest.approx(expected)
    assert np.all(np.diff(result.get_column("Probability")) <= 1e-9)


@given(grouped_tables(), st.sampled_from([["g0"], ["g1", "g2"]]))
def test_homogeneity(data, group):
    total, expected_rows = SlowModel(data).homogeneity(group)
    found = CategoryModel(data, "g").homogeneity(group)
    assert (found.total, found.per_row) == pytest.approx((total, total / expected_rows))


@given(grouped_tables())
def test_row_order_does_not_matter(data):
    shuffled = data[np.random.default_rng(0).permutation(len(data))]
    np.testing.assert_allclose(results(shuffled), results(data), atol=1e-10)


@given(grouped_tables())
def test_weight_two_is_the_row_twice(data):
    weights = np.random.default_rng(0).integers(1, 4, len(data))
    weighted = Table.from_numpy(data.domain, data.X, data.Y, W=weights.astype(float))
    repeated = data[np.repeat(np.arange(len(data)), weights)]
    np.testing.assert_allclose(results(weighted), results(repeated), atol=1e-10)


@given(grouped_tables())
def test_sparse_equals_dense(data):
    np.testing.assert_allclose(results(data.to_sparse()), results(data), atol=1e-10)


def doubled_tail(a, b, c, d):
    tails = (fisher_exact([[a, b], [c, d]], side).pvalue for side in ("less", "greater"))
    return min(2 * min(tails), 1)


@given(st.tuples(*[st.integers(0, 60)] * 4))
def test_small_tables_get_the_exact_test(counts):
    assert fisher(*np.array(counts, float)[:, None])[0] == pytest.approx(doubled_tail(*counts))


@pytest.mark.parametrize("counts", [(520, 480, 470, 530), (300, 9700, 240, 9760)])
def test_large_tables_are_close_to_the_exact_test(counts):
    found = fisher(*np.array(counts, float)[:, None])[0]
    assert found == pytest.approx(doubled_tail(*counts), rel=0.02)


def test_p_values_are_adjusted_with_a_two_valued_attribute_as_one_test():
    data = table("g", g=list("a" * 10 + "b" * 10), x=list("p" * 9 + "q" * 11), y=list("uvwuu" * 4))
    found = by_value(CategoryModel(data, "g").discrimination(["a"]), "Adjusted p")
    expected = false_discovery_control([doubled_tail(9, 1, 0, 10), 1, 1, 1])
    assert found["x", "p"] == found["x", "q"] == pytest.approx(expected[0])
