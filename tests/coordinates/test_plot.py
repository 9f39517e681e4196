import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from Orange.classification import CN2Learner
from Orange.data import Table
from Orange.preprocess import Discretize, Normalize

from orangecontrib.catviz.coordinates.arranging import Options
from orangecontrib.catviz.coordinates.axis import MISSING_TOP
from orangecontrib.catviz.coordinates.density import Density, Tally
from orangecontrib.catviz.coordinates.frame import Frame
from orangecontrib.catviz.coordinates.paths import RulePath
from orangecontrib.catviz.coordinates.picks import RANGE, VALUE
from orangecontrib.catviz.coordinates.plot import MOST_AXES
from orangecontrib.catviz.discretize import EDADB
from orangecontrib.catviz.rules import ELEM2Learner, rules_of
from tests.concept import concept
from tests.tables import Text, table

WHITE = np.full((1, 3), 255)


def silent(_):
    pass


def plot_of(data, rules=(), **options):
    return Options(**options).plot(Frame(data, (), rules), rules, silent)


def test_a_missing_value_has_its_own_slot_and_passes_no_brush():
    plot = plot_of(table(a=[1, 2, 3], b=[5, None, 7], c=[9, 8, 7]))
    b = plot.axes[1]
    assert b.heights[1] < MISSING_TOP < b.heights[0] < b.heights[2]
    assert plot.rows([(RANGE, "a", 1, 2)], ()).tolist() == [True, True, False]
    assert plot.rows([(RANGE, "b", 5, 7)], ()).tolist() == [True, False, True]
    assert plot.rows([(VALUE, "b", None)], ()).tolist() == [False, True, False]


def test_any_brush_on_an_axis_and_every_brushed_axis():
    plot = plot_of(table(a=[1, 2, 3, 4], v=list("ppqp")))
    picks = [(RANGE, "a", None, 1), (RANGE, "a", 3, None), (VALUE, "v", "p")]
    assert plot.rows(picks, ()).tolist() == [True, False, False, True]


def test_mean_and_spread_are_weighted():
    numbers = plot_of(table(a=[0, 4, np.inf], weights=[3, 1, 1])).axes[0].numbers
    assert (numbers.least, numbers.greatest, numbers.mean, numbers.deviation**2) == pytest.approx(
        (0, 4, 1, 3)
    )


def test_flipping_turns_numbers_and_slots_over():
    number, label = plot_of(table(a=[1, 2], v=list("pq")), flipped=["a", "v"]).axes
    assert number.heights.tolist() == [1, 0]
    assert label.labels == ("q", "p")


def test_rows_fill_their_slot_without_crossing():
    plot = plot_of(table(a=[3, 1, 2, 0], v=list("pppq")))
    (left, right), axis = plot.lines[0], plot.axes[1]
    assert np.argsort(right[:3]).tolist() == np.argsort(left[:3]).tolist()
    assert axis.bottoms[0] < right[:3].min() < right[:3].max() < axis.tops[0] < right[3]


def test_one_line_among_a_hundred_thousand_stays_visible():
    crowd = np.random.default_rng(0).uniform(0, 0.3, (2, 100_000))
    crowd[:, 0] = 0.4, 0.99
    density = Density(*crowd, np.zeros(100_000, int), 1, None)
    opacity = density.image(density.counts, WHITE)[..., 3]
    upper = opacity[: int(0.65 * len(opacity))]
    assert density.counts.sum() == 100_000
    assert upper.max(axis=0).min() >= 60
    assert np.mean(upper > 0) < 0.05
    assert opacity.max() > 200


@given(st.lists(st.floats(0, 1), min_size=1, max_size=6))
def test_a_running_tally_equals_counting_anew(thresholds):
    generator = np.random.default_rng(0)
    left, right = generator.random((2, 300))
    density = Density(left, right, generator.integers(3, size=300), 3, None)
    tally = Tally([density], 300)
    for threshold in thresholds:
        rows = left < threshold
        np.testing.assert_array_equal(tally.of(rows)[0], density.count(np.flatnonzero(rows)))


def test_related_axes_stand_together_and_lead_to_the_class():
    generator = np.random.default_rng(0)
    u, v, w = generator.normal(size=(3, 500))
    columns = {"u1": u, "v1": v, "w1": w, "u2": -u, "v2": v**2, "w2": np.exp(w)}
    data = table("y", y=list(np.where(u > 0, "a", "b")), **{k: list(c) for k, c in columns.items()})
    letters = "".join(name[0] for name in Options().related(Frame(data, ()), (), silent).order)
    assert letters in ("vvwwuuy", "wwvvuuy")


def gates(rule, plot):
    """For each constrained axis, the numbers or labels that the polygon lets through."""
    found = {}
    for gate in RulePath.of(rule, plot).gates:
        axis = plot.axes[gate.axis]
        if axis.numbers:
            found[axis.name] = [
                round(axis.numbers.value(h), 6) for span in gate.spans for h in span
            ]
        else:
            slots = zip(axis.labels, axis.bottoms, strict=True)
            found[axis.name] = [v for v, h in slots if any(a <= h < b for a, b in gate.spans)]
    return found


@pytest.mark.parametrize("preprocessor", [None, Discretize(EDADB())])
def test_a_rule_runs_through_its_conditions_to_its_class(preprocessor):
    data = concept()
    rules = ELEM2Learner(False, preprocessors=preprocessor)(data).rules
    assert gates(rules[-1], plot_of(data, rules)) == {
        "Age": [30.5, 60.5],
        "Score": [1.55, 3.55],
        "Color": ["red", "yellow"],
        "Class": ["bad"],
    }


def test_a_rule_on_rescaled_numbers_is_drawn_on_the_real_ones():
    data = concept()
    rules = ELEM2Learner(preprocessors=Normalize())(data).rules
    assert gates(rules[-1], plot_of(data, rules))["Age"] == [31, 60]


def test_a_rule_on_raw_numbers_is_not_drawn_on_other_columns():
    rules = rules_of(CN2Learner()(Table("iris")))
    assert RulePath.of(rules[0], plot_of(Table("iris"), rules)) is not None
    assert RulePath.of(rules[0], plot_of(Table("zoo"), rules)) is None


def test_a_member_of_a_set_gets_an_axis():
    data = table("y", s=Text(["a|b", "b", "a", "c|b"] * 2), y=list("pqpq" * 2))
    rules = ELEM2Learner()(data).rules
    assert gates(rules[1], plot_of(data, rules)) == {"s: a": ["no"], "y": ["q"]}


def test_a_wide_table_keeps_the_rules_columns_and_the_class_in_view():
    columns = {f"x{at}": [0, 0, 1, 1, 0, 1] if at == 70 else [0, 1] * 3 for at in range(80)}
    data = table("y", y=list("ppqqpq"), **columns)
    names = [axis.name for axis in plot_of(data, ELEM2Learner()(data).rules).axes]
    assert (len(names), names[0], names[-1]) == (MOST_AXES, "x70", "y")
    assert plot_of(data).axes[-1].name == "y"
