"""A few latent classes that hold up, and their names."""

import numpy as np
import pytest

from orangecontrib.catviz.categories import LatentClasses
from tests.tables import case, cells, habits, reference, table

STABLE = LatentClasses(choose_by="stability", skip_obvious=True, plain_names=True)


@pytest.mark.parametrize("count", [1, 2, 4])
def test_planted_classes_are_found_and_hold_up(count):
    mixture = STABLE.fit(habits([300] * count))
    assert (mixture.k, mixture.holds_up) == (count, True)
    assert mixture.certainty > 0.95
    assert count == 1 or mixture.stability > 0.95


def test_those_who_answered_nothing_get_no_class():
    data = case("blank_respondents")
    mixture = LatentClasses().fit(data)
    is_blank = np.isnan(data.X).all(axis=1)
    assert mixture.sizes.sum() == pytest.approx(90)
    assert [own == "?" for own in cells(mixture(data), "Category")] == is_blank.tolist()


def test_names_say_high_low_and_no():
    random, is_long = np.random.default_rng(0), np.arange(600) < 250
    data = table(
        trip_fare=(random.gamma(5, 2, 600) + 30 * is_long).tolist(),
        tip=np.where(is_long, random.gamma(5, 1, 600), 0).tolist(),
        stops=(random.poisson(1 + is_long, 600)).tolist(),
    )
    names = LatentClasses(2, plain_names=True).fit(data).names
    assert names == ["no tip, low trip fare", "high tip, high trip fare"]


def test_the_taxi_trips_are_of_a_few_kinds_and_not_cut_by_week():
    mixture = STABLE.fit(reference("taxis.csv"))
    assert 2 < mixture.k < 7
    assert not any(word in name for name in mixture.names for word in ("early", "late", "2019"))


def test_an_unknown_way_is_named():
    with pytest.raises(ValueError, match="choose_by must be"):
        LatentClasses(choose_by="aic").fit(case("blank_respondents"))
