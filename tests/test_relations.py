"""Twins, nestings and sums, and the statements that they make obvious."""

import numpy as np
import pytest
from Orange.data import Table

from orangecontrib.catviz.categories import CategoryModel, CategoryTreeLearner, LatentClasses
from orangecontrib.catviz.summaries import GuidedSummary
from orangecontrib.catviz.tidy import related_columns
from tests.tables import cells, orders, reference, table


def found(data):
    return {(own.kind, own.columns) for own in related_columns(data)}


def leading(scores):
    return list(dict.fromkeys(cells(scores, "Attribute")))


def test_each_kind_is_found_and_nothing_else():
    assert found(orders()) == {
        ("same", ("product", "code")),
        ("same", ("km", "miles")),
        ("nested", ("town", "region")),
        ("sum", ("total", "price", "freight")),
    }


@pytest.mark.parametrize("size", [12, 60, 2000])
def test_noise_has_no_relations(size):
    for seed in range(10):
        random = np.random.default_rng(seed)
        labels = {f"c{n}": random.integers(n, size=size).astype(str).tolist() for n in range(2, 12)}
        numbers = {f"n{n}": random.poisson(3 * n, size).tolist() for n in range(1, 8)}
        assert found(table(**labels, **numbers)) == set()


def test_a_strong_effect_is_not_obvious():
    iris, zoo = Table("iris"), Table("zoo")
    assert found(iris) == found(zoo) == set()
    scores = CategoryModel(iris, "iris").discrimination(["Iris-setosa"], skip_obvious=True)
    assert leading(scores)[0].startswith("petal")
    scores = CategoryModel(zoo, "type").discrimination(["mammal"], skip_obvious=True)
    assert leading(scores)[0] == "milk"


def test_odour_still_explains_the_mushrooms():
    data = reference("mushroom.tab.gz")
    model = CategoryModel(data, data.domain.class_var.name)
    assert leading(model.discrimination(model.names[:1], skip_obvious=True))[0] == "odor"


def test_the_obvious_is_skipped_only_when_asked():
    model = CategoryModel(orders(), "region")
    assert leading(model.discrimination(["north"]))[0] == "town"
    news = leading(model.discrimination(["north"], skip_obvious=True))
    assert {"town", "code", "miles"}.isdisjoint(news)
    assert {"product", "km"} <= set(news)
    data = orders("region")
    assert "town" in str(CategoryTreeLearner()(data))
    assert "town" not in str(CategoryTreeLearner(skip_obvious=True)(data))


def test_twins_count_once_in_distances_and_classes():
    data, without = orders(), orders(without=("code", "miles"))
    distances = (np.array(CategoryModel(own, "region").distances()) for own in (data, without))
    np.testing.assert_allclose(*distances)
    one, other = (LatentClasses(2, 1).fit(own) for own in (data, without))
    assert one.log_likelihood == pytest.approx(other.log_likelihood)


def test_the_parts_of_y_are_no_findings():
    guide = GuidedSummary(orders(), "region", "total")
    assert "price" in guide.findings({})[0].constraints
    news = guide.findings({}, skip_obvious=True)
    assert "product" in news[0].constraints
    assert not any({"price", "freight", "code"} & set(own.constraints) for own in news)


def test_a_subset_is_not_explained_by_what_chose_it():
    data = orders()
    model = CategoryModel(data, None)
    chosen = data[(data.get_column("km") > 60) & (data.get_column("product") == 0)]
    news = leading(model.discrimination(chosen, skip_obvious=True))
    assert {"km", "miles", "product", "code"}.isdisjoint(news)
    at_random = data[np.random.default_rng(0).random(len(data)) < 0.05]
    assert {"km", "product"} <= set(leading(model.discrimination(at_random, skip_obvious=True)))


def test_the_taxi_trips():
    taxis = reference("taxis.csv")
    assert found(taxis) == {
        ("same", ("pickup", "dropoff")),
        ("nested", ("pickup_zone", "pickup_borough")),
        ("nested", ("dropoff_zone", "dropoff_borough")),
        ("sum", ("total", "fare", "tip", "tolls")),
    }
