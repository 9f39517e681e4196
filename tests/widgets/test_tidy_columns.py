import numpy as np
import pytest
from AnyQt.QtCore import QModelIndex, Qt
from AnyQt.QtTest import QTest

from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams
from orangecontrib.catviz.widgets.owtidycolumns import OWTidyColumns
from tests.reading.read import members
from tests.tables import case, cells, table
from tests.tidy.test_tidy import RAW, TRAVEL, names


@pytest.fixture
def tidy(place):
    return place(OWTidyColumns).show().send(RAW)


def type_in(driver, edit, text):
    edit.selectAll()
    QTest.keyClick(edit, Qt.Key_Delete)
    QTest.keyClicks(edit, text)
    return driver.key(edit, Qt.Key_Return)


def test_each_row_says_what_why_and_how_many_are_missing(tidy):
    tip = tidy.picture.drawing.tooltip(["Age"])
    missing = np.sum(RAW.get_column("Age") == -999)
    for words in ("Numbers, 18 to 70", "−999 as missing", f"{missing} without"):
        assert words in tip
    assert "5 columns" in tidy.picture.drawing.tooltip([TRAVEL])
    assert np.isnan(tidy.output("Data").get_column("Age")).sum() == missing


def test_ignoring_renaming_and_retyping_hold_downstream(tidy, place):
    editor = tidy.widget.editor
    tidy.click("Home").choose("Ignored", editor.kind_choice)
    tidy.click("Postcode").choose("Numbers", editor.kind_choice)
    type_in(tidy.click("Age"), editor.name_edit, "Years")
    for driver in (tidy, place(OWTidyColumns, tidy.settings()).send(RAW)):
        output = driver.output("Data")
        assert output.domain["Postcode"].is_continuous and "Home" in names(output.domain.metas)
        assert driver.output("Preprocessor")(RAW).domain == output.domain
        shown = place(OWParallelBargrams).send(output).picture.drawing.places
        assert "Years" in shown and "Home" not in shown


def test_codes_for_missing_are_named(tidy):
    edit = tidy.widget.editor.missing_edit
    assert tidy.click("Age") and edit.text() == "-999"
    assert np.nanmin(type_in(tidy, edit, "-999; 18").output("Data").get_column("Age")) == 19
    assert np.nanmin(type_in(tidy, edit, "").output("Data").get_column("Age")) == -999
    type_in(tidy.click("Satisfaction"), edit, "don't know")
    assert "Don't know" not in tidy.output("Data").domain["Satisfaction"].values


def test_values_are_dragged_into_order(tidy):
    values = tidy.click("Home").widget.editor.order_list
    values.model().moveRow(QModelIndex(), 2, QModelIndex(), 0)  # what a drop does
    output = tidy.wait().output("Data")
    assert output.domain["Home"].values == ("Suburb", "City centre", "Countryside")
    assert cells(output, "Home") == cells(RAW, "Home")


def test_columns_are_joined_and_parted(tidy):
    assert len(tidy.click(TRAVEL).press("Part into Columns").keys) == len(RAW.domain)
    assert tidy.output("Data").domain[f"{TRAVEL} - Bus"].values == ("(not ticked)", "Bus")
    tidy.click(f"{TRAVEL} - Bus").click(f"{TRAVEL} - Car", Qt.ControlModifier)
    assert set(members(tidy.press("Join into One Question").output("Data"), TRAVEL)) == {
        "Bus",
        "Car",
    }
    assert f"{TRAVEL} - Car" in tidy.press("A yes/no column for each answer").output("Data").domain


def test_weight_and_parts_of_a_date(tidy):
    tidy.choose("Minutes to work", tidy.widget.weight_choice).click("Submitted").press("Weekday")
    output = tidy.output("Data")
    assert output.W.tolist() == RAW.get_column("Minutes to work").tolist()
    assert cells(output, "Submitted (weekday)")[0] == "Mon"
    assert not tidy.choose("(none)", tidy.widget.weight_choice).output("Data").has_weights()


def test_a_long_table_is_gathered(place):
    driver = place(OWTidyColumns).show().send(case("baskets_long"))
    baskets = driver.choose("basket", driver.widget.gather_choice).output("Data")
    found = members(baskets, "item")
    assert (len(baskets), found["tea"], found["milk"]) == (60, 20, 15)
    assert "gathered by basket into 60" in driver.picture.caption.notes


def test_a_bad_choice_is_named_and_can_be_undone(place):
    driver = place(OWTidyColumns).show().send(table(a=[1, -2], b=[3, 4]))
    driver.choose("a", driver.widget.weight_choice)
    assert ("cannot be the weight" in driver.messages(), driver.output("Data")) == (True, None)
    assert (driver.press("Undo").messages(), len(driver.output("Data"))) == ("", 2)
    type_in(driver.click("a"), driver.widget.editor.name_edit, "b")
    assert "Two columns would be named 'b'" in driver.messages()
    assert "Two columns" in driver.press("Undo").press("Redo").messages()
    assert driver.press("Reset").messages() == ""


def test_search_and_arrow_keys(tidy):
    QTest.keyClicks(tidy.widget.search_edit, "WORK")
    assert tidy.keys == [TRAVEL, "Minutes to work", "Works from home"]
    assert (
        tidy.key(tidy.picture, Qt.Key_Down, 2).widget.editor.name_edit.text() == "Minutes to work"
    )


def test_choices_outlive_another_table(tidy):
    tidy.menu("Home", "Ignore").send(case("scales"))
    assert "Home" in names(tidy.send(RAW).output("Data").domain.metas)


def test_green_cabs_are_drawn_green(place):
    driver = place(OWTidyColumns).show().send(table(cab=["green", "yellow"] * 20))
    image = driver.picture.viewport().grab().toImage()
    points = ((x, y) for x in range(0, image.width(), 4) for y in range(0, image.height(), 4))
    colors = (image.pixelColor(*own) for own in points)
    assert sum(90 < own.hue() < 150 and own.saturation() > 50 for own in colors) > 50
