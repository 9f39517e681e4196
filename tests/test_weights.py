"""Counts and survey weights, in every method."""

import numpy as np
import pytest
from Orange.data import Table

from orangecontrib.catviz.categories import CategoryModel, CategoryTreeLearner, LatentClasses
from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.rules import ELEM2Learner
from orangecontrib.catviz.summaries import GuidedSummary
from orangecontrib.catviz.tidy import Reading, Tidy
from tests.tables import case, cells, table, with_target


def weighted(data, weights):
    return Table.from_numpy(data.domain, data.X, data.Y, data.metas, np.array(weights, float))


def planted(size=400):
    random = np.random.default_rng(0)
    group = random.integers(2, size=size)
    answers = {
        f"q{at}": np.where(random.random(size) < 0.2 + 0.6 * group, "yes", "no").tolist()
        for at in range(5)
    }
    y = (2 * group + random.normal(size=size)).round(2)
    x = random.choice(list("uvw"), size).tolist()
    return table("g", g=np.take(["a", "b"], group).tolist(), x=x, y=y.tolist(), **answers)


def statements(data):
    """What the methods say, as words and as numbers."""
    comparison = CategoryModel(data, "g").compare(["a"])
    guide = GuidedSummary(data, "x", "y")
    summary, mixture = guide.summary({}), LatentClasses(max_k=3, restarts=2).fit(data)
    words = [str(CategoryTreeLearner()(data)), mixture.k]
    words += [str(rule) for rule in ELEM2Learner()(data).rules]
    words += [own.constraints for own in guide.findings({}, depth=1)]
    numbers = comparison.first.shares, comparison.p_values, comparison.scores, summary.margin
    return words, np.concatenate(numbers)


def test_survey_weights_make_nothing_of_noise():
    data = Tidy(weight="weight")(case("survey_weights"))
    model = CategoryModel(data, "region")
    assert not model.compare(model.names[:1]).significant.any()
    assert LatentClasses().fit(data).k == 1
    assert len(CategoryTreeLearner()(with_target(data, "region")).branches) == 1


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_the_unit_of_survey_weights_changes_nothing(factor):
    data, weights = planted(), np.random.default_rng(1).lognormal(0, 0.6, 400)
    (words, numbers), (others, scaled) = (
        statements(weighted(data, weights * own)) for own in (1, factor)
    )
    assert words == others
    assert words[1] == 2
    np.testing.assert_allclose(scaled, numbers, rtol=1e-6)


def test_a_count_of_two_is_the_row_twice():
    data, counts = planted(150), np.random.default_rng(1).integers(1, 4, 150)
    _, numbers = statements(counted := weighted(data, counts))
    repeated = data[np.repeat(np.arange(150), counts)]
    np.testing.assert_allclose(numbers, statements(repeated)[1], rtol=1e-6)
    assert str(CategoryTreeLearner()(counted)) == str(CategoryTreeLearner()(repeated))


def test_the_effective_size_is_that_of_kish():
    source = open_source(table(a=list("xyxy"), weights=[0.5, 1.5, 2.5, 3.5]))
    assert source.effective_size() == pytest.approx(8**2 / 21)
    assert source.count_rows() == 4


def test_the_band_is_as_wide_as_that_of_the_effective_rows():
    y = np.random.default_rng(0).normal(size=2000)
    weights = np.tile([0.5, 4.5], 1000)
    plain, uneven = (
        GuidedSummary(table(x=["u"] * 2000, y=y.tolist(), weights=own), "x", "y").summary({})
        for own in (None, weights)
    )
    effective = weights.sum() ** 2 / (weights**2).sum()
    assert uneven.margin / plain.margin == pytest.approx((2000 / effective) ** 0.5, rel=0.05)


@pytest.mark.parametrize(
    ("weights", "is_survey"),
    [([1, 2, 5, 1], False), ([1, 2.5, 5, 1], True), ([1200, 900, 1500, 700], True)],
)
def test_what_weights_are_taken_for_can_be_overruled(weights, is_survey):
    data = table(a=list("xyxy"), weights=weights)
    assert open_source(data).weighting.is_survey == is_survey
    overruled = open_source(data, Reading(survey_weights=not is_survey))
    assert overruled.weighting.is_survey != is_survey


def test_a_likely_weight_is_no_attribute_but_a_body_weight_is():
    raw = case("survey_weights")
    assert "weight" not in cells(
        CategoryModel(raw, "region").discrimination(["north"]), "Attribute"
    )
    random = np.random.default_rng(0)
    people = table(
        "g",
        g=list("ab" * 50),
        weight=random.normal(75, 10, 100).round(1).tolist(),
        height=random.normal(1.7, 0.1, 100).round(2).tolist(),
    )
    assert "weight" in cells(CategoryModel(people, "g").discrimination(["a"]), "Attribute")
