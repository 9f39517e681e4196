"""The same questions over a table in memory and its twin in PostgreSQL."""

import numpy as np
import pytest
from AnyQt.QtCore import Qt
from Orange.data import Table
from Orange.data.filter import FilterContinuous, FilterDiscrete, Values
from Orange.data.sql.table import SqlTable
from Orange.preprocess.discretize import Discretizer

from orangecontrib.catviz.bargrams import Bargrams
from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.columns.aggregates import AGGREGATES
from orangecontrib.catviz.ordering import OrderValues, order_values
from orangecontrib.catviz.summaries import GuidedSummary
from tests.sql.shop import ODD, ODD_NAME
from tests.tables import cells
from tests.widgets.test_contract import RECIPES, WIDGETS, report


def content(value):
    """An output, as Orange itself reads it, in a form that can be compared."""
    if isinstance(value, SqlTable):
        size, value = len(value), Table.from_list(value.domain, list(map(_cells, value)))
        assert size == len(value)
    if isinstance(value, Table):
        return {
            v.name: pytest.approx(value.get_column(v).astype(float), nan_ok=True)
            if v.is_continuous
            else cells(value, v.name)
            for v in value.domain
            if v.name != "gain"  # from_list makes its infinities missing
        }
    return np.round(value, 8).tolist() if isinstance(value, np.ndarray) else str(value)


def _cells(row):
    return [*row.x, *row.y, *(cell if cell is not None else "" for cell in row.metas)]


def assert_same(ours, theirs):
    ours, theirs = content(ours), content(theirs)
    if isinstance(ours, dict):
        ours = {name: getattr(own, "expected", own) for name, own in ours.items()}
    assert ours == theirs


@pytest.mark.parametrize("category", ["kind", "shop", ODD_NAME])
def test_category_models(twins, category):
    here, there = (CategoryModel(data, category, nonzero=category == "kind") for data in twins)
    assert (there.names, there.unlabelled, there.left_out) == (
        here.names,
        here.unlabelled,
        here.left_out,
    )
    assert there.distances() == pytest.approx(np.array(here.distances()))
    assert_same(there.discrimination(here.names[:2]), here.discrimination(here.names[:2]))
    assert there.homogeneity(here.names[:1]).total == pytest.approx(
        here.homogeneity(here.names[:1]).total
    )


@pytest.mark.parametrize("seed", range(6))
def test_bargram_counts(twins, seed):
    here, there = (Bargrams(data) for data in twins)
    assert (there.sets, there.left_out) == (here.sets, here.left_out)
    random, everything = np.random.default_rng(seed), here.counts({})
    assert there.counts({}) == everything
    for _ in range(4):
        picks = [
            {
                str(n): random.choice(list(everything[n]), count).tolist()
                for n in random.choice(list(everything), 2)
            }
            for count in (3, 1)
        ]
        options = {"excluded": picks[1], "all_of": ["tags"] * (seed % 2)}
        assert there.counts(picks[0], **options) == here.counts(picks[0], **options)


def test_every_odd_text_selects_its_own_rows(twins):
    here, there = (Bargrams(data, ["kind"]) for data in twins)
    for choice in [
        *({ODD_NAME: [text]} for text in ODD),
        *({"tags": [own]} for own in ("it's", "a\\b", "5%")),
    ]:
        assert there.counts(choice) == here.counts(choice)


@pytest.mark.parametrize("aggregate", AGGREGATES)
@pytest.mark.parametrize(
    ("x", "y", "split"),
    [("day", "price", None), ("shop", "gain", "size"), ("gain", "price", "kind")],
)
def test_summaries_and_shading(twins, aggregate, x, y, split):
    here, there = (GuidedSummary(data, x, y, aggregate, split=split) for data in twins)
    assert there.buttons == here.buttons
    for pressed in (
        {},
        {"tags": ["red"]},
        {ODD_NAME: ODD[1:3], "kind": ["w"], "tags": ["red", "5%"]},
    ):
        for name in ("y", "n", "deviation"):
            expected = getattr(here.summary(pressed), name)
            assert getattr(there.summary(pressed), name) == pytest.approx(expected, nan_ok=True)
        assert there.shading(pressed, "value", True) == pytest.approx(
            here.shading(pressed, "value", True)
        )


def test_findings(twins):
    here, there = (GuidedSummary(data, "day", "price").findings({}) for data in twins)
    assert list(map(str, there)) == list(map(str, here)) != []


@pytest.mark.parametrize("by", ["kind", ["tags", "day", "price"]])
def test_orders(twins, by):
    here, there = twins
    assert order_values(there, "shop", by) == order_values(here, "shop", by)
    reorder = OrderValues(["shop", "kind", ODD_NAME], by)
    assert_same(reorder(there), reorder(here))


def test_upstream_filters_and_derived_columns_apply(twins):
    counts = []
    for data in twins:
        size = FilterContinuous("size", FilterContinuous.Greater, 2)
        data = Values([size, FilterDiscrete("kind", ["w", "x", "y"])])(data)
        cut = Discretizer.create_discretized_var(data.domain["price"], [1, 2.5])
        data = data.transform(type(data.domain)([cut], data.domain.class_var))
        counts.append(Bargrams(data).counts({"price": cut.values[:2]}))
    assert counts[0] == counts[1]
    assert counts[0]["kind"]["v"] == 0 < counts[0]["kind"]["w"]


def test_a_subset_of_the_same_table(twins):
    subsets = [Values([FilterContinuous("price", FilterContinuous.Less, 2)])(own) for own in twins]
    here, there = (
        CategoryModel(data, None).discrimination(own)
        for data, own in zip(twins, subsets, strict=True)
    )
    assert_same(there, here)
    for data, subset in zip(twins, reversed(subsets), strict=True):
        with pytest.raises(ValueError, match="Data Subset"):
            open_source(data).among(subset)


@pytest.mark.parametrize("cls", WIDGETS, ids=lambda cls: cls.name)
@pytest.mark.long
def test_every_widget_shows_and_sends_the_same(cls, place, twins, queries):
    drivers = [place(cls).show().send(data) for data in twins]
    assert drivers[1].keys == drivers[0].keys
    for driver in drivers:
        driver.click(driver.keys[-1]).click(driver.keys[-2], Qt.ShiftModifier).widget.grab()
    here, there = drivers
    assert there.messages() == here.messages()
    assert there.picture.caption.notes == here.picture.caption.notes
    assert there.settings() == here.settings()
    outputs = there.outputs()
    assert "<img" in report(there)
    assert [query for query, _, is_gui in queries if is_gui] == []
    for name, value in outputs.items():
        if name not in RECIPES:
            assert_same(value, here.output(name))
    assert cls.needs_rows or isinstance(outputs.get("Selected Data", outputs["Data"]), SqlTable)
