from itertools import combinations

import numpy as np
import pytest
from AnyQt.QtCore import QPoint, QPointF, QRectF, QSizeF, Qt
from Orange.classification import CN2Learner, NaiveBayesLearner, TreeLearner
from Orange.data import Table

from benchmarks.tables import segments
from orangecontrib.catviz.coordinates.picks import AXIS, RULE, VALUE
from orangecontrib.catviz.rules import ELEM2Learner, rules_of
from orangecontrib.catviz.widgets.owparallelcoordinates import OWParallelCoordinates
from tests.concept import concept
from tests.tables import table

IRIS = Table("iris")


@pytest.fixture
def axes(place):
    return place(OWParallelCoordinates).show().send(IRIS)


def names(driver):
    return list(driver.picture.drawing.places)


def on_axis(driver, name, value):
    drawing = driver.picture.drawing
    at = drawing.places[name]
    y = drawing.layout.y(drawing.plot.axes[at].numbers.height(value))
    return driver.picture.from_sheet(QPointF(drawing.layout.xs[at], y))


def brush(driver, name, low, high, modifier=Qt.NoModifier):
    return driver.drag(on_axis(driver, name, low), on_axis(driver, name, high), modifier)


def selected(driver, name):
    return driver.output("Selected Data").get_column(name)


def press_handle(driver, name, side):
    """Point at a title, and click the flip (-1) or remove (1) button that appears."""
    title, sheet = driver.place((AXIS, name)), driver.picture.drawing.layout
    y = driver.picture.from_sheet(QPointF(0, sheet.top - 10)).y()
    return driver.point(title).click(QPoint(title.x() + 8 * side, y))


def drawn(driver):
    return [rule_path.rule for rule_path in driver.picture.content.paths]


def test_several_ranges_on_several_axes(axes):
    length, width = (IRIS.get_column(name) for name in ("petal length", "sepal width"))
    brush(axes, "petal length", 1.25, 2.5)
    brush(axes, "petal length", 4.45, 5.55, Qt.ShiftModifier)
    brush(axes, "sepal width", 3.05, 3.75)
    long = ((length > 1.25) & (length < 2.5)) | ((length > 4.45) & (length < 5.55))
    expected = long & (width > 3.05) & (width < 3.75)
    assert axes.output("Selected Data").ids.tolist() == IRIS.ids[expected].tolist()
    assert axes.picture.caption.notes[0].startswith(f"{expected.sum()} of 150 rows: ")


def test_a_new_brush_replaces_the_old_and_a_brush_can_be_moved(axes):
    brush(brush(axes, "petal length", 1.25, 2.5), "petal length", 2.85, 3.85)
    assert (selected(axes, "petal length").min(), selected(axes, "petal length").max()) == (3, 3.8)
    brush(axes, "petal length", 3.3, 5.3)
    assert (selected(axes, "petal length").min(), selected(axes, "petal length").max()) == (
        4.9,
        5.8,
    )


def test_dragging_over_slots_selects_them(axes):
    axes.drag(*(axes.place((VALUE, "iris", f"Iris-{kind}")) for kind in ("setosa", "versicolor")))
    assert set(selected(axes, "iris")) == {0, 1}


def test_drag_to_reorder_and_flip(axes, place):
    axes.drag(axes.place((AXIS, "petal width")), axes.place((AXIS, "sepal length")))
    assert names(axes)[:2] == ["petal width", "sepal length"] == axes.widget.axis_list.names[:2]
    press_handle(axes, "sepal width", -1)
    assert on_axis(axes, "sepal width", 2).y() < on_axis(axes, "sepal width", 4).y()
    assert names(place(OWParallelCoordinates, axes.settings()).send(IRIS)) == names(axes)
    assert names(axes.press("Reset")) == [variable.name for variable in IRIS.domain.variables]


def test_the_order_button(axes):
    assert set(names(axes.press("Order"))[2:4]) == {"petal length", "petal width"}
    assert names(axes)[-1] == "iris"


def test_remove_an_axis_and_a_value_and_undo(axes, place):
    press_handle(axes, "sepal width", 1)
    slot = axes.place((VALUE, "iris", "Iris-setosa"))
    reduced = axes.point(slot).click(slot - QPoint(14, 0)).output("Reduced Data")
    assert reduced.ids.tolist() == IRIS.ids[50:].tolist()
    assert "sepal width" not in reduced.domain
    assert "removed: the column sepal width; iris is Iris-setosa" in axes.picture.caption.notes
    assert (
        len(place(OWParallelCoordinates, axes.settings()).send(IRIS).output("Reduced Data")) == 100
    )
    assert axes.press("Undo").output("Reduced Data").X.shape == (150, 3)
    assert axes.press("Undo").output("Reduced Data") is IRIS


def test_removing_everything_can_be_undone(axes):
    brush(axes, "petal length", 1, 6.9).picture.removed.emit(("range", "petal length", None, None))
    assert "Press Restore" in axes.wait().picture.message
    assert len(axes.press("Undo").output("Reduced Data")) == 150


def test_the_menu_and_the_list_remove_too(axes):
    axes.menu((VALUE, "iris", "Iris-virginica"), "Remove Value")
    view = axes.widget.axis_list
    view.setCurrentRow(0)
    assert axes.key(view, Qt.Key_Space).output("Reduced Data").X.shape == (100, 3)
    assert axes.key(view, Qt.Key_Space).output("Reduced Data").X.shape == (100, 4)


def test_the_menu_removes_the_selected_values(axes):
    axes.click((VALUE, "iris", "Iris-setosa")).menu(None, "Remove Selected Values")
    assert set(axes.output("Reduced Data").Y) == {1, 2}


def test_an_unrelated_table_starts_afresh(axes):
    press_handle(axes, "sepal width", 1)
    assert "sepal width" not in axes.send(IRIS[:100]).output("Reduced Data").domain
    other = table(a=[1, 2], b=[3, 4], c=[5, 6], **{"sepal width": [7, 8]})
    assert axes.send(other).output("Reduced Data") is other


def test_colour(axes):
    def legend():
        return [key.text for key in axes.picture.caption.legend][:-1]

    assert legend() == list(IRIS.domain.class_var.values)
    axes.choose("petal length")
    assert legend()[0] == "< 1.6"
    axes.choose("(one colour)")
    assert legend() == []


def test_a_subset_stands_out(axes):
    before = axes.picture.viewport().grab().toImage()
    axes.send(IRIS[:20], "Data Subset")
    assert "20 marked: the selected rows" in axes.picture.caption.notes
    assert axes.picture.viewport().grab().toImage() != before
    assert axes.output("Selected Data") is None


@pytest.mark.parametrize("learn", [ELEM2Learner, CN2Learner, TreeLearner])
def test_a_click_on_a_rule_selects_its_rows(axes, learn):
    model = learn()(IRIS)
    axes.send(model, "Model")
    assert len(drawn(axes)) == min(len(rules_of(model)), 6)
    for rule in drawn(axes):
        key = RULE, str(rule)
        assert axes.point(axes.place(key)).picture.drawing.remark == str(rule)
        assert rule.target in axes.picture.drawing.tooltip([key])
        assert (
            axes.click(key).output("Selected Data").ids.tolist()
            == IRIS.ids[rule.covers(IRIS)].tolist()
        )
    assert drawn(axes.send(None, "Model")) == []
    assert axes.output("Selected Data") is None


def test_rules_are_filtered_by_class_accuracy_and_quality(axes):
    heart = Table("heart_disease")
    rules, controls = ELEM2Learner()(heart).rules, axes.widget.controls
    axes.send(heart).send(ELEM2Learner()(heart), "Model").enter(controls.top, 50)
    assert set(drawn(axes)) == set(rules)
    rules = {rule for rule in rules if rule.target == "1"}
    assert set(drawn(axes.choose("1", axes.widget.class_choice))) == rules
    assert set(drawn(axes.enter(controls.min_accuracy, 93))) == {
        r for r in rules if r.accuracy >= 0.93
    }
    axes.enter(controls.min_accuracy, 0).enter(controls.min_quality, 3)
    assert set(drawn(axes)) == {rule for rule in rules if rule.quality >= 3} != rules


def test_a_rule_is_wide_only_at_the_axes_that_it_constrains(axes):
    data = concept()
    axes.send(data).send(ELEM2Learner(simplify=False)(data), "Model")
    (rule,) = (rule for rule in drawn(axes) if rule.premise.startswith("(Age"))
    drawing = axes.picture.drawing
    polygon, sheet = drawing._polygons[RULE, str(rule)], drawing.layout
    widths = [
        np.mean(
            [polygon.distance(QPointF(x + 9, y)) < np.inf for y in sheet.y(np.linspace(0, 1, 100))]
        )
        for x in sheet.xs[:3]
    ]
    assert widths[0] > 0.5
    assert max(widths[1:]) < 0.05
    assert any("negated" in key.text for key in axes.picture.caption.legend)


def test_what_cannot_be_drawn_is_said(axes):
    assert "has no classification rules" in axes.send(NaiveBayesLearner()(IRIS), "Model").messages()
    assert "Left out 6 rules" in axes.send(ELEM2Learner()(Table("zoo")), "Model").messages()
    assert len(axes.output("Reduced Data")) == 150


def test_large_data_is_density_of_all_rows(axes):
    data = segments(30_000, 4, 3, numeric=True)
    brush(axes.send(data), "x0", 0, 2)
    plot = axes.picture.content.plot
    assert [density.counts.sum() for density in plot.densities] == [30_000] * 4
    assert plot.tally.of(plot.rows(axes.picture.selection, ()))[0].sum() == len(
        selected(axes, "x0")
    )


def test_zooming_spreads_the_axes(axes):
    pitch = axes.picture.drawing.layout.pitch
    assert axes.menu(None, "Zoom In").picture.drawing.layout.pitch > 1.4 * pitch


@pytest.mark.parametrize("name", ["iris", "zoo", "heart_disease", "housing"])
def test_labels_are_clear(axes, name):
    picture = axes.send(Table(name)).picture
    for size in (QSizeF(420, 300), QSizeF(920, 520)):
        sheet = picture.content.lay_out(size, picture.theme).layout
        boxes = [box.adjusted(0, 1, 0, -1) for labels in sheet.labels for box, *_ in labels]
        assert all(QRectF(QPointF(), size).contains(box) for box in boxes)
        assert not any(one.intersects(other) for one, other in combinations(boxes, 2))


def test_the_menu_flips_and_removes_the_axis_under_the_mouse(axes):
    axes.menu((AXIS, "sepal width"), "Flip Axis")
    assert on_axis(axes, "sepal width", 2).y() < on_axis(axes, "sepal width", 4).y()
    assert "sepal width" not in names(axes.menu((AXIS, "sepal width"), "Remove Axis"))
