import pickle

import numpy as np
import pytest
from hypothesis import given
from Orange.data import DiscreteVariable, Domain, Table

from orangecontrib.catviz.categories.features import against_zero
from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.columns.memory.index import BitRows
from orangecontrib.catviz.columns.regroup import Regroup
from tests.tables import Text, cells, grouped_tables, table


def counts(data, names, by=None):
    source = open_source(data)
    found = source.count([source.plain(name) for name in names], by and source.categories(by))
    return [each.tolist() for each in found]


@given(grouped_tables())
def test_counts_equal_plain_counting(data):
    pairs = list(zip(cells(data, "g"), cells(data, "x0"), strict=True))
    groups = sorted({group for group, _ in pairs} - {"?"})
    expected = [[pairs.count((g, x)) for x in data.domain["x0"].values] for g in groups]
    assert counts(data, ["x0"], "g") == [expected]


def test_a_long_weighted_table_is_counted_whole():
    generator = np.random.default_rng(0)
    values = generator.choice([0, 1, 2, np.nan], (70_001, 3))
    weights = generator.integers(3, size=len(values)).astype(float)
    domain = Domain([DiscreteVariable(name, list("pqr")) for name in "abg"])
    expected = [
        [
            [weights[(values[:, 2] == g) & (values[:, at] == x)].sum() for x in range(3)]
            for g in range(3)
        ]
        for at in (1, 0)
    ]
    assert counts(Table.from_numpy(domain, values, W=weights), "ba", "g") == expected


def test_sparse_equals_dense():
    data = table(a=[0, 2, 0, -3], b=[1, 0, 0, 0], c=list("xyxy"))
    assert counts(data.to_sparse(), "abc") == counts(data, "abc")
    assert counts(data, "ab") == [[[1, 2, 1]], [[3, 1]]]


def test_only_categories_with_rows_count():
    data = table(g=["a", "b", "c", "d", None], weights=[1, 1, 0, 2, 1])[1:]
    source = open_source(data)
    column = source.categories("g")
    assert column.labels == ("b", "d")
    assert source.sizes(column).tolist() == [1, 2]


def test_text_is_in_natural_order_and_empty_is_missing():
    source = open_source(table(t=Text(["a10", "", "a2", "a10"])))
    column = source.plain("t")
    assert column.labels == ("a2", "a10")
    assert source.select(column, range(len(column.labels))).mask().tolist() == [
        True,
        False,
        True,
        True,
    ]


def test_where_narrows_counts_and_sums():
    source = open_source(table(g=list("aabb"), x=[1, 3, np.inf, 7]))
    narrowed = source.where(BitRows.of(np.array([False, True, True, True])))
    sums, weights = narrowed.sums(source.variable("x"), source.categories("g"))
    assert (sums.tolist(), weights.tolist()) == ([3, 7], [1, 1])
    assert source.sizes().tolist() == [4]


def test_zero_against_non_zero():
    source = open_source(table(x=[0, 1, -2, None, 0], y=[1, 2, 3, 4, 5]))
    assert source.codes(against_zero(source, "x")).tolist() == [0, 1, 1, 2, 0]
    assert against_zero(source, "y").labels == source.plain("y").labels


@pytest.mark.parametrize(
    ("labels", "absent"),
    [(["No", "Yes"], ["No"]), (["f", "t"], ["f"]), (["F", "M"], []), (["N", "S"], [])],
)
def test_which_values_mean_absent(labels, absent):
    column = open_source(table(x=labels)).plain("x")
    assert np.array(column.labels)[column.absent].tolist() == absent


def test_errors_name_the_cause():
    source = open_source(table(x=[1, 2]))
    with pytest.raises(ValueError, match="no column named 'y'"):
        source.plain("y")
    with pytest.raises(ValueError, match=r"'x' holds numbers.*Discretize"):
        source.categories("x")
    with pytest.raises(ValueError, match="weights"):
        open_source(table(x=[1, 2], weights=[1, -1])).require_rows()


@pytest.mark.parametrize("kind", [list, Text])
def test_regroup_survives_pickling_and_maps_by_label(kind):
    data = table(g=kind(["a", "b", "c", "d"]))
    regroup = Regroup(data.domain["g"], {"a": 0, "c": 0, "b": 1})
    restored = pickle.loads(pickle.dumps(regroup))
    assert (restored, hash(restored)) == (regroup, hash(regroup))
    assert regroup != Regroup(data.domain["g"], {"a": 0})
    domain = Domain([DiscreteVariable("new", ["ac", "b"], compute_value=restored)])
    assert cells(data.transform(domain), "new") == ["ac", "b", "ac", "?"]
