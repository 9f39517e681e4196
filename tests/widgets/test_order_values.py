from pathlib import Path

import numpy as np
import pytest
from AnyQt.QtCore import QPointF, Qt
from Orange.data import Table

from benchmarks.ordering import banded
from orangecontrib.catviz import workflows
from orangecontrib.catviz.bargrams.choices import VALUES
from orangecontrib.catviz.columns.reading.hints import FULL
from orangecontrib.catviz.ordering import OrderValues, order_cost, order_values
from orangecontrib.catviz.widgets.owordervalues import OWOrderValues
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams
from orangecontrib.catviz.widgets.owparallelcoordinates import OWParallelCoordinates
from tests.tables import Text, cells, reference, table

AIRPORTS = Table(str(Path(workflows.__file__).with_name("airports.tab")))
BAND = banded(300, noise=0)


@pytest.fixture
def band(place):
    return place(OWOrderValues).show().send(BAND)


def values(driver, name):
    return list(driver.output("Data").domain[name].values)


def tick(driver, columns, name):
    columns.setCurrentRow(columns.names.index(name))
    return driver.key(columns, Qt.Key_Space)


def spot(driver, side, place, cell):
    pane = driver.picture.drawing.panes[side]
    offset = QPointF((cell + 0.5) * pane.step, (place + 0.5) * pane.pitch)
    return driver.picture.from_sheet(pane.box.topLeft() + offset)


def test_it_orders_the_richest_column_and_shows_both_costs(band):
    assert values(band, "a") == order_values(BAND, "a", "b")
    assert band.output("Preprocessor") == OrderValues("a", "b", reading=FULL)
    for pane, order in zip(
        band.picture.drawing.panes, (BAND.domain[0].values, values(band, "a")), strict=True
    ):
        assert pane.grid.cost == pytest.approx(order_cost(BAND, "a", "b", order))


def test_the_defaults_on_a_log(place):
    driver = place(OWOrderValues).send(reference("lanl-failures.tab.gz"))
    assert driver.picture.caption.title == "host by event"


def test_a_text_meta_with_repeats_counts_but_a_name_does_not(place):
    data = table(x=list("pq" * 9), shop=Text("abc" * 6), name=Text(map("n{}".format, range(18))))
    driver = place(OWOrderValues).send(data)
    assert driver.picture.caption.title == "shop by x"
    assert "'name'" in driver.messages()


def test_methods_and_columns_are_chosen_by_clicks(place):
    driver = place(OWOrderValues).show().send(AIRPORTS)
    assert values(driver.choose("By frequency"), "state")[0] == "TX"
    assert values(driver.press("Reverse"), "state")[-1] == "TX"
    assert values(driver.choose("By the mean of a number"), "state")[0] == "ME"
    assert values(driver.choose("latitude"), "state")[-1] == "FL"
    assert values(driver.choose("Natural order"), "state")[0] == "WY"
    driver.press("Reverse").choose("Similar together")
    tick(driver, driver.widget.by_list, "latitude")
    assert values(driver, "state") == order_values(AIRPORTS, "state", "longitude")
    assert tick(driver, driver.widget.by_list, "longitude").output("Data") is None
    assert "nothing to order 'state' by" in driver.messages()
    assert values(tick(driver, driver.widget.by_list, "latitude"), "state")[0] == "FL"
    assert "Tick a column" in tick(driver, driver.widget.column_list, "state").picture.message


def test_two_columns_are_ordered_together_and_shown_in_turn(band):
    tick(band, band.widget.column_list, "b")
    assert {name: values(band, name) for name in "ab"} == OrderValues(["a", "b"]).orders(BAND)
    assert band.choose("b", band.widget.shown_choice).picture.caption.title == "b by a"


@pytest.mark.parametrize("side", [0, 1])
def test_a_dragged_block_gives_its_rows(band, place, side):
    sent = band.output("Data")
    band.drag(spot(band, side, 40, 3), spot(band, side, 120, 9))
    grid, (_, labels, across) = band.picture.drawing.panes[side].grid, band.picture.selection[0]
    assert [label for _, label in across] == [BAND.domain[1].values[at] for at in grid.across[3:10]]
    assert 79 <= len(labels) <= 83
    rows = np.isin(cells(BAND, "a"), labels) & np.isin(cells(BAND, "b"), [own for _, own in across])
    assert band.output("Selected Data").ids.tolist() == BAND.ids[rows].tolist()
    assert band.output("Data") is sent
    assert (
        len(place(OWOrderValues, band.settings()).send(BAND).output("Selected Data")) == rows.sum()
    )


def test_a_block_of_the_similarity_picture_takes_whole_values(band):
    band.choose("Similarity of values").drag(spot(band, 1, 40, 40), spot(band, 1, 120, 120))
    assert len(band.output("Selected Data")) == 20 * len(band.picture.selection[0][1])
    assert "Similarity to" in band.picture.tooltip_at(spot(band, 1, 40, 40))


def test_many_values_are_drawn_bounded_and_named_on_zooming(place):
    driver = place(OWOrderValues).show().send(banded(5_000))
    picture = driver.picture
    assert "5,000" in picture.drawing.remark
    assert len(picture.drawing.panes[1].named(picture.exposed())) < 50
    picture.zoom_by(10_000)
    assert set(np.diff(np.sort(picture.drawing.panes[1].named(picture.exposed())))) == {1}
    driver.click(picture.viewport().rect().center() / 2)
    assert len(driver.output("Selected Data")) == 20
    assert (
        "400 of them drawn, evenly spaced"
        in driver.choose("Similarity of values").picture.caption.notes
    )


def crossing_lines(plot):
    left, right = (axis.slots[:, None] - axis.slots for axis in plot.axes)
    return np.count_nonzero(left * right < 0) // 2


def test_parallel_coordinates_count_the_crossings_that_they_save(place):
    driver = place(OWParallelCoordinates).show().send(banded(100, 10))
    before = crossing_lines(driver.widget.scene.plot)
    after = crossing_lines(driver.press("Similar values together").widget.scene.plot)
    assert after < before / 4
    assert f"{1 - after / before:.0%} fewer crossings" in driver.picture.caption.notes[-1]


def test_bargrams_offer_the_order(place):
    data = table(a=list("pqrs") * 6, b=list("zxyw") * 4 + list("xywz") * 2)[:-1]
    driver = (
        place(OWParallelBargrams).show().send(data[np.arange(23) != 19]).choose("Similar together")
    )
    scene = driver.widget.scene
    a, b = (
        "".join(
            scene.board.bargrams[name, VALUES].labels[at] for at in scene.lines[name, VALUES][:-1]
        )
        for name in "ab"
    )
    assert (a, b) in (("pqrs", "zxyw"), ("srqp", "wyxz"))
