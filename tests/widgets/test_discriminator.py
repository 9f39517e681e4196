import numpy as np
import pytest
from AnyQt.QtCore import Qt
from AnyQt.QtTest import QTest
from Orange.data import Table

from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.widgets.owdiscriminator import OWDiscriminator
from tests.tables import Text, cells, table

ZOO = Table("zoo")


@pytest.fixture
def bars(place):
    return place(OWDiscriminator).show().send(ZOO)


def pick(driver, role, name, modifier=Qt.NoModifier):
    view = driver.widget.lists[role]
    (item,) = view.findItems(name, Qt.MatchExactly)
    view.scrollToItem(item)
    QTest.mouseClick(view.viewport(), Qt.LeftButton, modifier, view.visualItemRect(item).center())
    return driver.wait()


def title(driver):
    return driver.picture.caption.title


def test_it_opens_on_the_largest_category_against_the_rest(bars):
    assert title(bars) == "mammal against the rest"
    assert bars.keys[0] == ("milk", "1")
    tip = bars.picture.drawing.tooltip([("eggs", "1")])
    assert "in 2% of mammal (1 of 41)" in tip
    assert "in 97% of the rest (58 of 60)" in tip
    assert bars.output("Features")[0] is ZOO.domain["milk"]


def test_several_categories_against_another(bars):
    pick(pick(pick(bars, "first", "fish"), "first", "bird", Qt.ControlModifier), "second", "insect")
    assert title(bars) == "bird + fish against insect"
    expected = CategoryModel(ZOO, "type").discrimination(["fish", "bird"], ["insect"])
    assert bars.output("Scores")[0]["Score"] == expected[0]["Score"]
    assert title(pick(bars, "second", "The rest")) == "bird + fish against the rest"


def test_a_clicked_value_outputs_its_rows_in_the_two_groups(bars):
    pick(bars, "second", "fish").click(("fins", "1"))
    selected = bars.output("Selected Data")
    assert set(cells(selected, "fins")) == {"1"}
    assert sorted(cells(selected, "type")) == ["fish"] * 13 + ["mammal"] * 4
    assert bars.output("Features") == [ZOO.domain["fins"]]


def test_a_subset_is_explained_and_can_change_sides(bars):
    bars.send(ZOO[ZOO.get_column("feathers") == 1], "Data Subset")
    assert (title(bars), bars.keys[0]) == ("the selected rows against the rest", ("feathers", "1"))
    assert title(pick(bars, "second", "fish")) == "the selected rows against fish"
    assert title(pick(bars, "second", "Data Subset")) == "mammal against the selected rows"
    assert title(bars.send(None, "Data Subset")) == "mammal against fish"


def test_a_subset_needs_no_categories(bars):
    data = table(x=list(range(40)), y=[1, 2] * 20)
    assert "connect a Data Subset" in bars.send(data).messages()
    bars.send(data[:10], "Data Subset")
    assert (bars.keys[0], bars.messages()) == (("x", "< 10"), "")


def test_a_subset_of_another_table_is_called_out(bars):
    bars.send(Table("iris")[:7], "Data Subset")
    assert "Ignored 7 rows of the Data Subset" in bars.messages()
    assert bars.picture.message == "The group to explain has no rows: the selected rows."
    assert bars.output("Scores") is None


def test_a_category_that_vanishes_upstream_gives_way_and_returns(bars):
    pick(pick(bars, "first", "bird"), "second", "fish")
    no_fish = ZOO[np.array(cells(ZOO, "type")) != "fish"]
    assert title(bars.send(no_fish)) == "bird against the rest"
    assert title(bars.send(ZOO)) == "bird against fish"


def test_differences_that_could_be_chance_are_pale(bars):
    picture, drawing = bars.picture, bars.picture.drawing
    image = picture.viewport().grab().toImage()

    def strongest(key):
        y = picture.from_sheet(drawing.row_box(drawing.keys.index(key)).center()).y()
        return max(image.pixelColor(x, y).hsvSaturation() for x in range(image.width()))

    assert "Could be chance" in drawing.tooltip([("domestic", "1")])
    assert any("chance" in key.text for key in picture.caption.legend)
    assert strongest(("domestic", "1")) < strongest(("milk", "1")) / 2


def test_typical_values(bars):
    tabs = bars.widget.panel.tabBar()
    QTest.mouseClick(tabs, Qt.LeftButton, pos=tabs.tabRect(1).center())
    assert title(bars) == "Typical of mammal"
    assert {name for name, _ in bars.keys[:3]} == {"milk", "backbone", "breathes"}


def test_absent_values_can_be_shown_and_no_attribute_comes_twice(bars):
    assert ("eggs", "1") in bars.keys
    keys = bars.press("Hide absent values (0, no)").keys
    assert ("eggs", "0") in keys
    assert ("eggs", "1") not in keys


def test_zero_against_non_zero(bars):
    keys = bars.press("Zero against non-zero").keys
    assert [key for key in keys if key[0] == "legs"] == [("legs", "not 0")]


def test_group_by_attribute(bars):
    def spread():
        return np.ptp([at for at, (name, _) in enumerate(bars.keys) if name == "legs"])

    assert spread() > 4
    bars.press("Group by attribute")
    assert spread() == 4


def test_search_narrows_the_picture_and_the_scores(bars):
    QTest.keyClicks(bars.widget.search_edit, "LEGS")
    assert (
        {name for name, _ in bars.keys}
        == set(cells(bars.output("Scores"), "Attribute"))
        == {"legs"}
    )
    assert "matching “LEGS”" in bars.picture.caption.notes
    QTest.keyClicks(bars.widget.search_edit, "?")
    assert bars.picture.message == "No value matches the search."


def test_a_long_list_is_cut_with_its_count_but_output_whole(bars):
    bars.key(bars.widget.controls.top, Qt.Key_Down, 3).key(bars.widget.controls.top, Qt.Key_Return)
    assert len(bars.keys) == 10
    assert f"{len(bars.output('Scores')) - 10} lower-ranked values not shown" in bars.messages()


def test_members_of_sets_are_values(bars):
    bars.send(table("g", g=list("aaab"), s=Text(["x|y", "x", "y|x", "y|z"])))
    assert cells(bars.click(("s: x", "yes")).output("Selected Data"), "s") == ["x|y", "x", "y|x"]
