from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from Orange.data import Table
from scipy import stats

from orangecontrib.catviz import workflows
from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.summaries import DISCREPANCIES, GuidedSummary
from orangecontrib.catviz.summaries.buttons import Buttons
from orangecontrib.catviz.summaries.chart import Chart
from tests.summaries import slow
from tests.tables import Dates, Text, reference, table


@pytest.mark.parametrize("origins", [["American", "Japanese"], ["USA", "Japan"]])
def test_figure_2_of_the_paper(origins):
    shipped = Path(workflows.__file__).with_name("cars.tab")
    cars = Table(str(shipped)) if "USA" in origins else reference("auto-mpg.tab")
    guide = GuidedSummary(cars, "horsepower", "mpg")
    assert guide.buttons["weight"][3] == "2910 – 3420"
    assert guide.buttons["cylinders"] == list("34568")
    assert guide.summary({}).n.sum() == 392
    assert guide.summary({"weight": ["2910-3420"], "origin": origins}).n.sum() == 50


@st.composite
def cases(draw):
    """A table with gaps and ties, its rows spelt out by their weights, and some constraints."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    size = draw(st.sampled_from([6, 25, 90]))

    def column(*values):
        return [values[0], *(values[at] for at in random.integers(len(values), size=size - 1))]

    columns = {
        "x": column(*draw(st.sampled_from([(1, 2, 4, 7, 8, None), ("k", "l", "m", None)]))),
        "y": column(0.1, 0.2, 0.3, -1, 5, None),
        "g": column("p", "q", "r", None),
        "n": column(1, 2, 3),
        "s": Text(column("a|b", "a", "b|c", "c", "")),
        "line": column("u", "v", "w"),
    }
    weights = random.integers(1, 4, size) if draw(st.booleans()) else None
    split = draw(st.sampled_from([None, "line"]))
    rows = [
        {
            "x": columns["x"][at],
            "y": columns["y"][at],
            "line": split and columns["line"][at],
            "g": {columns["g"][at] or "(missing)"},
            "n": {str(columns["n"][at])},
            "s": set(columns["s"][at].split("|")) - {""},
        }
        for at in np.arange(size).repeat(1 if weights is None else weights)
        if None not in (columns["x"][at], columns["y"][at])
    ]
    if split is None:
        del columns["line"]
    return table(weights=weights, **columns), rows, split


@pytest.mark.parametrize("aggregate", slow.AGGREGATES)
@pytest.mark.parametrize("name", DISCREPANCIES)
@settings(max_examples=25)
@given(case=cases(), by_size=st.booleans(), data=st.data())
def test_shading_equals_a_slow_recomputation(aggregate, name, case, by_size, data):
    sample, rows, split = case
    guide = GuidedSummary(sample, "x", "y", aggregate, split=split, separators={"s": "|"})
    buttons = [(column, label) for column in "gns" for label in guide.buttons[column]]
    constraints = {}
    for column, label in data.draw(st.lists(st.sampled_from(buttons), max_size=3, unique=True)):
        constraints.setdefault(column, []).append(label)

    summary, expected = (
        guide.summary(constraints),
        slow.chart(slow.passing(rows, constraints), aggregate),
    )
    points = zip(summary.line, summary.x, summary.y, strict=True)
    assert {(line or None, x): y for line, x, y in points} == pytest.approx(
        {(line, x): y for line, own in expected.items() for x, y in own.items()}
    )
    if split is None and DISCREPANCIES[name].needs_lines:
        with pytest.raises(ValueError, match="needs a split"):
            guide.shading(constraints, name)
    else:
        expected = slow.shading(rows, buttons, constraints, aggregate, name, by_size)
        assert guide.shading(constraints, name, by_size) == pytest.approx(expected, abs=1e-6)


def test_the_band_is_students_interval():
    values = [3.0, 4.5, 9, 1]
    chart = Chart(Buttons(open_source(table(x=[1] * 4 + [2], y=[*values, 7]))), "x", "y")
    lines = chart.lines({})["mean"]
    expected = stats.ttest_1samp(values, 0).confidence_interval()
    assert lines.y[0, 0] + lines.margin[0, 0] == pytest.approx(expected.high)
    assert np.isnan(lines.margin[0, 1])


def test_the_median_is_shaded_when_it_tells_another_story():
    x = np.arange(5).repeat(21)
    calm, wild = x + np.tile(np.arange(21), 5), x - 100 * x * (np.arange(105) % 21 == 0)
    shades = [
        GuidedSummary(table(x=x.tolist(), y=y.tolist()), "x", "y").aggregate_shading({}, "trend")
        for y in (calm, wild)
    ]
    assert [own["median"] for own in shades] == [0, 1]


def test_points_stand_where_their_x_is():
    summary = GuidedSummary(
        table(year=[2020] * 300 + [2022] * 5, y=[1, 2, 3, 4, 5] * 61), "year", "y"
    ).summary({})
    assert (summary.x.tolist(), summary.n.tolist()) == ([2020, 2022], [300, 5])


def test_many_values_are_grouped_unless_every_one_is_asked_for():
    days = np.arange("2010-01-01", "2020-01-01", dtype="datetime64[D]").astype(str).tolist()
    data = table(day=Dates(days), shop=[f"s{at % 50}" for at in range(3652)], y=[0.5] * 3652)
    assert GuidedSummary(data, "day", "y").summary({}).n[:2].tolist() == [181, 184]  # half-years
    assert GuidedSummary(data, "shop", "y").summary({}).x[-1] == "(other)"
    for name, count in (("day", 3652), ("shop", 50)):
        assert len(GuidedSummary(data, name, "y", every_value=True).summary({}).x) == count


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda d: GuidedSummary(d, "nope", "y"), "no column named 'nope'"),
        (lambda d: GuidedSummary(d, "y", "g"), "'g' holds no numbers"),
        (lambda d: GuidedSummary(d, "g", "y", split="s"), "'s' does not divide"),
        (lambda d: GuidedSummary(d, "g", "blank"), "value for 'g' and 'blank'"),
        (lambda d: GuidedSummary(d, "g"), "must be one of count"),
        (lambda d: GuidedSummary(d, "g", "y").summary({"g": ["z"]}), "'g' has no button 'z'"),
        (lambda d: GuidedSummary(d, "g", "y").shading({}, "bend"), "no discrepancy 'bend'"),
        (lambda d: GuidedSummary(d, "g", "y").findings({}, depth=4), "1, 2 or 3"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(table(g=list("aab"), y=[1, 2, 3], blank=[None] * 3, s=Text(["a|b", "a", "b|c"])))


def test_rows_are_counted_in_ranges_of_one_length():
    years = (2020 - np.random.default_rng(0).lognormal(1, 1.2, 3000).clip(0, 94)).round()
    summary = GuidedSummary(table(year=years.tolist()), "year", aggregate="count").summary({})
    expected = np.bincount((years // 5).astype(int))
    assert summary.n.tolist() == expected[expected > 0].tolist()
