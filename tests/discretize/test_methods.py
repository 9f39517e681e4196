import doctest
import pickle
from itertools import pairwise
from math import floor, log, log2

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from Orange.classification import NaiveBayesLearner
from Orange.data import Table
from Orange.evaluation import CA, CrossValidation
from Orange.preprocess import Discretize
from scipy.stats import entropy

from orangecontrib.catviz.discretize import (
    EDADB,
    DiscretizeColumns,
    EqualDepth,
    EqualLength,
    FixedCuts,
    methods,
)
from tests.tables import Dates, cells, table

METHODS = [EDADB(), EqualLength(), EqualDepth()]
rows = st.lists(st.tuples(st.integers(0, 40), st.sampled_from("abc")), min_size=2, max_size=80)


def points(method, data, name="x"):
    return method(data, name).compute_value.points


def slow_edadb(pairs):
    values = sorted({x for x, _ in pairs})
    boundaries = [
        (a + b) / 2 for a, b in pairwise(values) if len({y for x, y in pairs if x in (a, b)}) > 1
    ]
    if not boundaries:
        return []

    def left_over(cut):
        sides = [[y for x, y in pairs if (x < cut) == side] for side in (True, False)]
        return round(sum(len(s) * entropy([s.count(y) for y in "abc"]) for s in sides), 9)

    k, b = len({y for _, y in pairs}), len(boundaries)
    m, d = min(max(2, floor(k * log2(len(values)))), b), max(1, floor(log(len(values))))
    low, high = values[0], values[-1]
    spans = [[c for c in boundaries if (c - low) * d // (high - low) == i] for i in range(d)]
    quotas = [len(span) * m // b for span in spans]
    for i in sorted(range(d), key=lambda i: -(len(spans[i]) * m % b))[: m - sum(quotas)]:
        quotas[i] += 1
    return sorted(
        c for s, q in zip(spans, quotas, strict=True) for c in sorted(s, key=left_over)[:q]
    )


def test_iris_gives_15_13_8_and_7_cuts():
    assert doctest.testmod(methods) == (0, 3)


@given(rows)
def test_edadb_equals_the_slow_one(pairs):
    x, y = map(list, zip(*pairs, strict=True))
    assert points(EDADB(), table("y", x=x, y=y)) == slow_edadb(pairs)


def test_equal_length():
    assert points(EqualLength(3), table(x=[0, 0.1, 0.2, 0.9, None, np.inf])) == [0.3, 0.6]


def test_equal_depth_fills_each_interval_to_its_share():
    assert points(EqualDepth(4), table(x=list(range(12)))) == [2.5, 5.5, 8.5]
    assert points(EqualDepth(4), table(x=[0] * 7 + [1, 2, 3, 4, 5])) == [0.5, 3.5]


@pytest.mark.parametrize("method", METHODS, ids=repr)
class TestEveryMethod:
    @given(rows)
    def test_weights_sparsity_and_row_order(self, method, pairs):
        x, y = map(list, zip(*pairs, strict=True))
        x, weights = [value - 20 for value in x], 1 + np.arange(len(x)) % 3
        data = table("y", x=x, y=y)
        weighted = table("y", weights, x=x, y=y)
        repeated = data[np.arange(len(x)).repeat(weights)[::-1]]
        assert points(method, weighted) == points(method, repeated)
        cut = DiscretizeColumns(method)
        assert cells(cut(data.to_sparse()), "x") == cells(cut(data), "x")

    @pytest.mark.parametrize("x", [1 + np.arange(1, 7) * 1e-5, np.arange(1, 7) * 1e-17])
    def test_close_values(self, method, x):
        variable = method(table("y", x=list(x), y=list("aabbcc")), "x")
        assert np.all(np.diff(variable.compute_value.points) > 0)
        assert len(set(variable.values)) == len(variable.values) >= 3

    @given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=2, max_size=20))
    def test_a_printed_threshold_selects_the_same_rows(self, method, x):
        data = table("y", x=x, y=["ab"[at % 2] for at in range(len(x))])
        labels = cells(Discretize(method, remove_const=False)(data), "x")
        for value, label in zip(x, labels, strict=True):
            words = label.split()
            low, high = {
                "<": ("-inf", words[-1]),
                "≥": (words[-1], "inf"),
                "any": ("-inf", "inf"),
            }.get(words[0], (words[0], words[-1]))
            assert float(low) <= value < float(high)

    def test_no_more_intervals_than_values(self, method):
        assert len(points(method, table("y", x=[1, 1, 2, 2, 3, 3], y=list("aabbcc")))) <= 2

    def test_columns_with_nowhere_to_cut_are_kept(self, method):
        data = table("y", k=[5] * 4, m=[None] * 4, y=list("aabb"))
        assert DiscretizeColumns(method)(data).domain == data.domain

    def test_a_cut_variable_can_be_saved(self, method):
        variable = method(Table("iris"), "petal width")
        assert pickle.loads(pickle.dumps(variable)) == variable


def test_a_cut_in_dates_reads_as_a_date():
    days = Dates(["2024-01-01", "2024-01-02", "2024-06-01", "2024-06-02"])
    assert EDADB()(table("y", x=days, y=list("aabb")), "x").values == (
        "< 2024-04-01",
        "≥ 2024-04-01",
    )


def test_overrides():
    cut = DiscretizeColumns(EqualDepth(2), {"sepal width": None, "petal width": FixedCuts([2, 1])})
    domain = cut(Table("iris")).domain
    assert len(domain["sepal length"].values) == 2
    assert domain["sepal width"].is_continuous
    assert domain["petal width"].values == ("< 1", "1 – 2", "≥ 2")


def test_cuts_come_from_the_training_fold():
    generator = np.random.default_rng(0)
    noise = {f"x{at}": list(generator.random(60)) for at in range(200)}
    data, cut = table("y", y=list("ab" * 30), **noise), DiscretizeColumns(EDADB())
    honest = CA(CrossValidation(k=3)(data, [NaiveBayesLearner(preprocessors=cut)]))[0]
    leaked = CA(CrossValidation(k=3)(cut(data), [NaiveBayesLearner()]))[0]
    assert honest < 0.68 < 0.9 < leaked


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: EDADB()(Table("housing"), "CRIM"), "categorical target.*'CRIM'.*equal length"),
        (lambda: EqualDepth()(Table("zoo"), "legs"), "'legs' does not hold numbers"),
        (lambda: EqualLength(1), "from 2"),
        (lambda: FixedCuts([np.nan]), "finite"),
    ],
)
def test_errors_name_the_cause(call, words):
    with pytest.raises(ValueError, match=words):
        call()
