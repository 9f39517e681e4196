import numpy as np
import pytest
from AnyQt.QtCore import Qt
from AnyQt.QtTest import QTest
from Orange.data import Table

from orangecontrib.catviz.discretize import EDADB, EqualDepth, EqualLength
from orangecontrib.catviz.views.cuts.drawing import CUT, METHOD
from orangecontrib.catviz.widgets.owdiscretizeedadb import OWDiscretizeEDADB
from tests.tables import cells, many_classes, orders, table

IRIS = Table("iris")


@pytest.fixture
def cuts(place):
    driver = place(OWDiscretizeEDADB).show().send(IRIS).press("Keep only cuts that help")
    view = driver.widget.columns
    QTest.mouseClick(
        view.viewport(),
        Qt.LeftButton,
        pos=view.visualItemRect(view.findItems("petal length", Qt.MatchExactly)[0]).center(),
    )
    return driver.wait()


def points(driver, name="petal length"):
    return driver.output("Data").domain[name].compute_value.points


def expected(method, name="petal length"):
    return method(IRIS, name).compute_value.points


def test_it_shows_the_histogram_the_curve_and_all_three_methods(cuts):
    survey = cuts.picture.content.survey
    assert cuts.picture.caption.title == "petal length by iris"
    assert survey.counts.sum(axis=1).tolist() == [50, 50, 50, 0]
    assert (survey.curve[0][0], survey.curve[1][0]) == pytest.approx((2.45, 2 / 3))
    assert [len(own) for own in survey.cuts.values()] == [8, 3, 3]
    assert points(cuts) == expected(EDADB())


def test_a_default_with_overrides(cuts):
    widget = cuts.widget
    cuts.choose("Equal length", widget.default_choice).enter(widget.default_spin, 5)
    cuts.click((METHOD, "Equal depth")).enter(widget.own_spin, 3)
    assert points(cuts) == expected(EqualDepth(3))
    assert points(cuts, "sepal width") == expected(EqualLength(5), "sepal width")
    assert cuts.choose("Leave as is", widget.own_choice).output("Data").domain[2].is_continuous
    assert points(cuts.choose("As all columns")) == expected(EqualLength(5))


def test_drag_add_and_remove_cuts(cuts, place):
    others = pytest.approx(points(cuts)[1:])
    cuts.drag(cuts.place((CUT, 2.45)), cuts.place((CUT, 3.5)))
    assert (points(cuts)[0], points(cuts)[1:]) == (3.5, others)
    QTest.mouseDClick(cuts.picture.viewport(), Qt.LeftButton, pos=cuts.place((CUT, 2)))
    assert points(cuts.wait())[:2] == [2, 3.5]
    assert cells(cuts.output("Data"), "petal length")[0] == "< 2"
    assert points(place(OWDiscretizeEDADB, cuts.settings()).send(IRIS)) == points(cuts)
    assert points(cuts.click((CUT, 2)).key(cuts.picture, Qt.Key_Delete))[0] == 3.5
    assert points(cuts.menu((CUT, 3.5), "Remove Cut")) == others
    assert points(cuts.menu((CUT, 6), "Cut Here"))[-1] == 6
    cuts.click((CUT, 6))
    cuts.click(cuts.picture.from_sheet(cuts.picture.drawing.handle.center()))
    assert points(cuts) == others


def test_zooming_holds_the_value_under_the_mouse(cuts):
    held, other = cuts.place((CUT, 4.75)), cuts.place((CUT, 4.85))
    cuts.picture.zoom_by(6, held)
    assert abs(cuts.place((CUT, 4.75)).x() - held.x()) <= 4
    assert cuts.place((CUT, 4.85)).x() - held.x() > 5 * (other.x() - held.x())


def test_the_intervals_table(cuts):
    intervals = cuts.output("Intervals")
    first = intervals[np.array(cells(intervals, "Column")) == "petal length"][0]
    assert [first[name] for name in ("Interval", "To", "Rows", "Rows: Iris-setosa")] == [
        "< 2.45",
        2.45,
        50,
        50,
    ]
    assert (len(intervals), intervals.get_column("Rows").sum()) == (16 + 14 + 9 + 8, 4 * 150)


def test_the_preprocessor_fits_anew(cuts):
    half = IRIS[::2]
    refitted = cuts.output("Preprocessor")(half).domain["petal length"].compute_value.points
    assert refitted == EDADB()(half, "petal length").compute_value.points != points(cuts)


def test_looking_at_another_column_sends_nothing_new(cuts):
    before = cuts.outputs()
    cuts.key(cuts.widget.columns, Qt.Key_Down)
    assert cuts.picture.caption.title == f"{cuts.widget.columns.currentItem().text(0)} by iris"
    assert cuts.widget.column != "petal length"
    assert all(value is before[name] for name, value in cuts.outputs().items())


def test_without_a_class_the_other_two_are_offered(cuts):
    housing = Table("housing")
    assert "EDA-DB needs a class, so 13 columns" in cuts.send(housing).messages()
    assert cuts.keys == [(METHOD, "Equal length"), (METHOD, "Equal depth")]
    cuts.choose("Equal depth", cuts.widget.default_choice)
    assert cuts.output("Data").domain["CRIM"].is_discrete
    assert "EDA-DB" not in cuts.messages()
    assert "Fewer intervals than asked for" in cuts.messages()


def test_columns_with_nowhere_to_cut_are_named(cuts):
    data = table("y", k=[5] * 4, m=[None] * 4, y=list("aabb"))
    assert "nowhere to cut: 'k', 'm'" in cuts.send(data).messages()
    assert cuts.output("Data").domain == data.domain


def listed(driver):
    view = driver.widget.columns
    items = map(view.topLevelItem, range(view.topLevelItemCount()))
    return {item.text(0): item.text(1) for item in items}


def test_a_raw_table_opens_on_the_column_that_tells_most(place):
    data = orders(without=("miles", "total"))
    driver = place(OWDiscretizeEDADB).show().send(data)
    assert driver.picture.caption.title == "km by region"
    assert "no cut helps to tell the class: 'price', 'freight'" in driver.messages()
    driver.choose("product", driver.widget.class_choice)
    assert driver.picture.caption.title == "price by product"
    assert [share != "–" for share in listed(driver).values()] == [True, False, False]
    domain = driver.output("Data").domain
    assert (domain["price"].is_discrete, domain["km"].is_discrete, domain.class_var) == (
        True,
        False,
        None,
    )
    assert driver.output("Preprocessor")(data).domain == domain
    assert "Rows: chair" in driver.output("Intervals").domain
    assert place(OWDiscretizeEDADB, driver.settings()).send(data).output("Data").domain == domain
    assert "no column 'product'" in driver.send(IRIS).messages()


def test_a_widget_of_0_1_keeps_all_cuts_and_guesses_no_class(place):
    driver = place(OWDiscretizeEDADB, {"__version__": 1, "overrides": {}}).send(IRIS)
    assert points(driver) == expected(EDADB()) != points(place(OWDiscretizeEDADB).send(IRIS))
    assert driver.send(orders()).output("Data").domain["km"].is_continuous


def test_too_many_classes_are_refused_and_another_can_be_chosen(place):
    data = many_classes()
    driver = place(OWDiscretizeEDADB).show().send(data)
    assert "300 classes" in driver.messages()
    assert len(points(driver.choose("g", driver.widget.class_choice), "x")) == 1
    assert "300 classes" not in driver.messages()


def test_a_column_that_was_set_to_numbers_is_cut_by_a_chosen_class(place):
    data = table(g=list("ab" * 40), x=[str(at % 2 * 5 + at % 3) for at in range(80)])
    settings = {"readings": {"x": {"kind": "number"}}, "target": "g", "__version__": 2}
    intervals = place(OWDiscretizeEDADB, settings).send(data).output("Intervals")
    assert cells(intervals, "Interval") == ["< 3.5", "≥ 3.5"]
    assert intervals.get_column("Rows: a").tolist() == [40, 0]
