import pickle
import tracemalloc
from itertools import groupby

import numpy as np
import pytest
import scipy.sparse as sp
from Orange.classification import NaiveBayesLearner, TreeLearner
from Orange.data import DiscreteVariable, Domain, Table
from Orange.preprocess import Discretize
from Orange.widgets import gui
from scipy.stats import spearmanr

from benchmarks.ordering import banded, recovery
from orangecontrib.catviz.columns.reading.natural import natural_order
from orangecontrib.catviz.ordering import OrderValues, order_cost, order_values
from orangecontrib.catviz.ordering.graph import Graph
from orangecontrib.catviz.ordering.multilevel import place
from tests.tables import Dates, Text, cells, reference, table

assert gui  # importing it gives variables their colours


def shuffled(data):
    """The same table, with its rows and each column's values in another order."""
    random = np.random.default_rng(1)
    variables = [
        DiscreteVariable(v.name, random.permutation(v.values).tolist()) for v in data.domain
    ]
    return data.transform(Domain(variables))[random.permutation(len(data))]


@pytest.mark.parametrize("values", [300, 5_000])
def test_a_planted_band_is_recovered_whatever_the_shuffle(values):
    data = banded(values)
    order = order_values(data, "a", by="b")
    assert recovery(data, order) > 0.97
    assert order_values(shuffled(data), "a", by="b") == order


@pytest.mark.parametrize("size", [8, 400])
@pytest.mark.parametrize("noise", [0, 0.05])
def test_planted_blocks_stay_together(size, noise):
    random = np.random.default_rng(0)
    hosts = np.arange(5 * size).repeat(40)
    blocks = np.where(
        random.random(len(hosts)) < noise, random.integers(5, size=len(hosts)), hosts % 5
    )
    events = 10 * blocks + random.integers(10, size=len(hosts))
    data = table(host=hosts.astype(str).tolist(), event=events.astype(str).tolist())
    runs = [
        list(run) for _, run in groupby(int(own) % 5 for own in order_values(data, "host", "event"))
    ]
    assert sum(sorted(map(len, runs))[-5:]) >= 5 * size * (1 - noise)


@pytest.mark.long
def test_no_quadratic_matrix_is_made():
    data = banded(20_000, rows_each=5)
    tracemalloc.start()
    order_values(data, "a", "b")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000**2 / 4


def test_vertices_that_share_no_context_are_coarsened_too():
    chain = sp.diags_array([1.0, 1.0], offsets=[-1, 1], shape=(200, 200), format="csr")
    alone = Graph.of(sp.eye_array(200, format="csr"))
    graph = Graph(alone.within, alone.weights, alone.sides, chain, alone.emphasis)
    assert abs(spearmanr(place(graph, most_exact=20), np.arange(200))[0]) > 0.999


@pytest.mark.parametrize(
    ("name", "column", "by", "most"),
    [("flights-20k", "origin", "destination", 0.26), ("lanl-failures", "host", "event", 0.33)],
)
def test_costs_on_real_tables(name, column, by, most):
    data = reference(f"{name}.tab.gz")
    assert order_cost(data, column, by, order_values(data, column, by)) < most


def test_groups_ties_gaps_and_unused_values():
    pairs = ["z1", "z1", "y1", "y1", "x1", "x1", "b2", "a2", "m?", "u3"]
    data = table(v=[own[0] for own in pairs], by=[own[1].strip("?") or None for own in pairs])
    assert order_values(data[:-1], "v", "by") == list("xyzabmu")
    assert OrderValues("v", "by", reverse=True).orders(data[:-1]) == {"v": list("mbazyxu")}


@pytest.mark.parametrize("as_dates", [False, True])
def test_the_order_rises_with_a_number_or_a_date(as_dates):
    names, random = list("qwertyuiop"), np.random.default_rng(0)
    days = np.arange(10).repeat(200) * 30 + random.integers(45, size=2000)
    by = Dates((np.datetime64("2020-01-01") + days).astype(str)) if as_dates else days.tolist()
    assert order_values(table(v=np.repeat(names, 200).tolist(), by=by), "v", "by") == names


@pytest.mark.parametrize("values", [200, 2_000])
def test_two_columns_on_one_line_agree(values):
    data = OrderValues(["a", "b"])(banded(values))
    assert spearmanr(*data.X.T)[0] > 0.9


def test_the_plain_methods():
    data = table(v=["a10", "a2", "a2", "b", "b", "b", "c"], n=[1, 9, 7, 2, 3, 4, None])
    assert order_values(data, "v", method="frequency") == ["b", "a2", "a10", "c"]
    assert order_values(data, "v", "n", method="mean") == ["a10", "b", "a2", "c"]
    assert order_values(data, "v", method="natural") == ["a2", "a10", "b", "c"]


@pytest.mark.parametrize(
    "labels",
    [
        ["a2", "A3", "a10", "b"],
        ["Mon", "tuesday", "Wed.", "Fri", "Sun", "holiday"],
        ["Jan", "Feb", "March", "Sept", "Dec"],
        ["Under 2", "2 to 9", "100 to 499", "1,000 to 4,999", "More than 5,000", "unknown"],
        ["-10", "-2", "0.25", "0.3", "7"],
        ["< 5", "5 - 9", "≥ 10"],
        ["1.2.9", "1.2.10", "1.10.1"],
        ["2020-01-09", "2020-02-01", "2021-01-01"],
        ["Ann", "June", "Zoe"],
    ],
)
def test_natural_order(labels):
    mixed = labels[1::2] + labels[::2]
    assert [mixed[at] for at in natural_order(mixed)] == labels


@pytest.mark.parametrize("is_discretized", [False, True])
@pytest.mark.parametrize("is_sparse", [False, True])
def test_only_the_order_changes(is_discretized, is_sparse):
    raw = table("y", day=["Fri", "Mon", None, "Wed", "Mon"], y=list("aabbb"))
    raw = Table("iris") if is_discretized else raw
    data = Discretize()(raw) if is_discretized else raw.to_sparse() if is_sparse else raw
    old = [data.domain[0], data.domain.class_var]
    result = OrderValues([own.name for own in old], method="natural", reverse=True)(data)
    assert result.ids.tolist() == data.ids.tolist()
    assert result.domain.class_var.name == old[1].name
    for before in old:
        after = result.domain[before.name]
        assert after.values != before.values
        assert cells(result, before.name) == cells(data, before.name)
        assert cells(
            raw.transform(pickle.loads(pickle.dumps(result.domain))), before.name
        ) == cells(data, before.name)
        colors = [dict(zip(v.values, v.colors.tolist(), strict=True)) for v in (before, after)]
        assert colors[0] == colors[1]


def test_text_becomes_a_categorical_meta_and_keeps_every_label():
    data = table(region=Text(["NA", "EU", "", "EU", "AS"]), x=list("ppqqp"))
    result = OrderValues("region", "x")(data)
    assert result.domain.metas[0].is_discrete
    assert cells(result, "region") == ["NA", "EU", "?", "EU", "AS"]


@pytest.mark.parametrize("columns", [["status"], ["survived"], ["status", "sex", "survived"]])
@pytest.mark.parametrize("learner", [NaiveBayesLearner(), TreeLearner()], ids=str)
def test_a_model_of_the_output_predicts_on_the_raw_table(columns, learner):
    raw = Table("titanic")
    model = pickle.loads(pickle.dumps(learner(OrderValues(columns, [], "natural", True)(raw))))
    assert model(raw, model.Probs) == pytest.approx(learner(raw)(raw, model.Probs))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("nope", "x"), "no column named 'nope'"),
        (("n", "x"), "'n' holds numbers"),
        (("x", "x"), "nothing to order 'x' by"),
        (("x", "y", "mean"), "one numeric column"),
        (("x", "y", "best"), "not 'best'"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(ValueError, match=message):
        OrderValues(*arguments)(table(x=list("ab"), y=list("cd"), n=[1, 2]))
