import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from Orange.data import ContinuousVariable

from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.columns.bins import binned
from orangecontrib.catviz.columns.memory.sorting import sketch_of, tally_of
from tests.tables import Dates, table


def read(values):
    source = open_source(table(x=values))
    column = source.plain("x")
    return column, [(*column.labels, "?")[code] for code in source.codes(column)]


def test_few_distinct_values_stay_as_they_are():
    assert read([4, 0, 2.5, None, 4, -3])[1] == ["4", "0", "2.5", "?", "4", "-3"]


def test_whole_numbers_get_round_ranges_of_similar_size():
    assert read(list(range(80)))[0].labels == ("< 20", "20 – 39", "40 – 59", "≥ 60")


def test_a_value_on_a_cut_belongs_to_the_right():
    assert read(list(range(80)))[1][19:21] == ["< 20", "20 – 39"]


@pytest.mark.parametrize("values", [1 + np.arange(1, 20) * 1e-9, np.arange(1, 20) * 1e-17])
def test_close_values_get_rising_cuts_and_different_labels(values):
    column, _ = read(values.tolist())
    assert np.all(np.diff(column.cuts) > 0)
    assert len(set(column.labels)) == 4


def test_infinities_fall_in_the_outer_bins():
    column, labels = read([-np.inf, *range(40), np.inf])
    assert (labels[0], labels[-1]) == (column.labels[0], column.labels[-1])


def test_dates_are_cut_on_the_calendar():
    days = np.arange("2020-01-01", "2024-01-01", dtype="datetime64[D]").astype(str).tolist()
    assert read(Dates(days))[0].labels == ("< 2021", "2021", "2022", "≥ 2023")


def test_a_column_without_values_has_no_labels():
    column, labels = read([None, None])
    assert (column.labels, labels) == ((), ["?", "?"])


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=30))
def test_a_printed_label_is_true_of_its_rows(values):
    column, labels = read(values)
    assert len(set(column.labels)) == len(column.labels) == len(set(labels))
    for value, label in zip(values, labels, strict=True):
        if label.startswith("< "):
            assert value < float(label[2:])
        elif label.startswith("≥ "):
            assert value >= float(label[2:])
        elif len(ends := re.split(" – | to ", label)) == 2:
            assert float(ends[0]) <= value <= float(ends[1])
        else:
            assert value == pytest.approx(float(label), rel=1e-5)


@pytest.mark.parametrize("zeros", [0, 0.4])
def test_a_sketch_cuts_where_all_the_values_would(zeros):
    random = np.random.default_rng(0)
    values = random.lognormal(size=300_000) * (random.random(300_000) > zeros)
    variable, sketch = ContinuousVariable("x"), sketch_of(values, None)
    assert sketch.is_sketch and sketch.counts.sum() == len(values)
    ours, exact = (binned(variable, own, apart=True) for own in (sketch, tally_of(values, None)))
    assert ours.labels == exact.labels
    assert (ours.labels[0] == "0") == bool(zeros)
