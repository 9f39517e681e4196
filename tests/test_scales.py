import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from Orange.data import TimeVariable

from orangecontrib.catviz.scales import NUMBERS, Scale

DAY = TimeVariable("day", have_date=1)
RANDOM = np.random.default_rng(0)


def labels(scale, most=5):
    return [text for _, text in scale.ticks(most)]


@pytest.mark.parametrize(
    ("variable", "low", "high", "texts"),
    [
        (NUMBERS, 4, 4, ["4"]),
        (NUMBERS, -0.13, 0.31, ["−0.1", "0", "0.1", "0.2", "0.3"]),
        (NUMBERS, 5, 2e6, ["500k", "1M", "1.5M", "2M"]),
        (NUMBERS, 0, 21_000, ["0", "5k", "10k", "15k", "20k"]),
        (DAY, 1e9, 1.6e9, ["2005", "2010", "2015", "2020"]),
        (DAY, DAY.parse("2019-03-01"), DAY.parse("2019-03-20"), ["4 Mar 2019", "11 Mar", "18 Mar"]),
    ],
)
def test_ticks(variable, low, high, texts):
    assert labels(Scale(low, high, variable)) == texts


def test_a_short_scale_still_gets_a_round_tick():
    assert labels(Scale(DAY.parse("2001-01-02") + 0.77, DAY.parse("2001-03-30"), DAY), 2) == [
        "Feb 2001"
    ]


def test_a_heavy_tail_gets_a_log_scale_with_room_for_zero():
    values = np.append(RANDOM.lognormal(10, 2, 2000), [0] * 50)
    scale = Scale.of(NUMBERS, values)
    assert labels(scale, 6)[:4] == ["0", "1k", "10k", "100k"]
    assert 0.3 < scale.position(np.median(values)) < 0.7
    assert np.diff(scale.position(np.array([1e4, 1e5, 1e6]))).std() < 1e-3


@pytest.mark.parametrize(
    "values", [RANDOM.normal(50, 10, 5000), RANDOM.random(500), np.arange(30.0)]
)
def test_ordinary_numbers_get_a_plain_scale_with_all_their_values(values):
    scale = Scale.of(NUMBERS, values)
    assert (scale.knee, scale.low, scale.high, scale.off_scale()) == (
        0,
        values.min(),
        values.max(),
        "",
    )


def test_outliers_are_counted_and_left_off_the_scale():
    scale = Scale.of(NUMBERS, np.array([-999, *np.linspace(1, 5, 300), 500, 86_400]))
    assert (scale.low, scale.high) == (1, 5)
    assert scale.off_scale() == "1 row down to −999, 2 rows up to 86,400"


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=60))
def test_any_numbers_get_a_scale_that_keeps_their_order(values):
    ordered = np.sort(values)
    scale = Scale.of(NUMBERS, ordered)
    inside = ordered[(ordered >= scale.low) & (ordered <= scale.high)]
    assert len(inside) + scale.below[0] + scale.above[0] == len(values)
    assert np.all(np.diff(scale.position(inside)) >= 0)
    assert len(set(labels(scale))) == len(labels(scale))
