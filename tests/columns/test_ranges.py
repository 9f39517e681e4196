import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.columns.ranges import merged
from tests.tables import Dates, table


def labels(values, count=10):
    return open_source(table(x=values)).ranges("x", count).labels


def days(first, stop):
    return Dates(np.arange(first, stop, dtype="datetime64[D]").astype(str).tolist())


def test_ranges_have_one_round_length():
    assert labels(list(range(1953, 2019))) == tuple(f"{y} – {y + 9}" for y in range(1950, 2020, 10))


def test_a_stray_value_only_opens_the_last_range():
    assert labels([*np.linspace(0, 2.9, 200), 1e9], 3) == ("0 – 1", "1 – 2", "≥ 2")


def test_amounts_of_very_different_sizes_get_growing_ranges():
    found = labels(np.geomspace(110, 90_000, 500).round().tolist())
    assert found[:4] == ("< 200", "200 – 499", "500 – 999", "1000 – 1999")


def test_a_very_common_value_has_a_cell_of_its_own():
    assert labels([0] * 900 + list(range(1, 101)))[0] == "0"


@pytest.mark.parametrize(
    ("first", "stop", "expected"),
    [
        ("2011-03-01", "2020-01-01", ("2011", "2012")),
        ("2020-01-01", "2022-06-01", ("2020 Q1", "2020 Q2")),
        ("2020-01-01", "2024-06-01", ("2020 H1", "2020 H2")),
        ("2020-01-01", "2020-10-01", ("2020-01", "2020-02")),
        ("2024-01-01", "2024-03-01", ("2024-01-01 – 2024-01-07", "2024-01-08 – 2024-01-14")),
    ],
)
def test_dates_follow_the_calendar(first, stop, expected):
    assert labels(days(first, stop))[:2] == expected


def test_touching_ranges_are_named_as_one():
    column = open_source(table(x=list(range(100)))).ranges("x", 10)
    runs = merged([column.spans[at] for at in (2, 1, 5)])
    assert list(map(column.describe, runs)) == ["10 – 29", "50 – 59"]


def inside(values, span):
    low, high = span
    if low is not None and low == high:
        return values == low
    return (values >= (-np.inf if low is None else low)) & (high is None or values < high)


NUMBERS = st.one_of(
    st.lists(st.floats(allow_nan=False), min_size=1, max_size=40),
    st.lists(st.integers(-5, 3000), min_size=1, max_size=80),
    st.lists(st.floats(0.001, 5), min_size=15, max_size=80),
)


@given(NUMBERS, st.sampled_from([3, 10, 40]), st.sampled_from([3, 10, 40]), st.data())
def test_a_chosen_range_keeps_its_rows_in_any_other_ranges(values, count, other_count, data):
    source, values = open_source(table(x=values)), np.array(values, dtype=float)
    column = source.ranges("x", count)
    assert len(set(column.labels)) == len(column.labels) == len(column.spans)
    code = data.draw(st.integers(0, len(column.labels) - 1))
    span, rows = column.spans[code], source.codes(column) == code
    assert all(end is None or np.isfinite(end) for end in span)
    if np.abs(values).max() < 1e308:
        assert inside(values, span).tolist() == rows.tolist()
    other = source.ranges("x", other_count, [span])
    assert other.fits(span)
    assert other.describe(span)
    assert np.isin(source.codes(other), other.within(span)).tolist() == rows.tolist()
