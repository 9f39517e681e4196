from xml.etree import ElementTree

import numpy as np
import pytest
from AnyQt.QtCore import QPoint, Qt
from Orange.data import Table
from orangewidget.io import SvgFormat
from sklearn.metrics import mutual_info_score

from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.views.profiles.projection import Projection
from orangecontrib.catviz.widgets.owcategoryprofiles import OWCategoryProfiles
from tests.tables import cells, table

ZOO = Table("zoo")


@pytest.fixture
def zoo(place):
    return place(OWCategoryProfiles).show().send(ZOO)


def animals(**wanted):
    return ZOO.ids[
        np.all([np.equal(cells(ZOO, n), own) for n, own in wanted.items()], axis=0)
    ].tolist()


def test_the_profiles_are_plain_shares_in_rank_order(zoo):
    profiles = zoo.output("Profiles")
    for row in profiles:
        value = {str(row["Attribute"]): str(row["Value"])}
        assert row["bird"] == pytest.approx(len(animals(type="bird", **value)) / 20)
        assert row["All rows"] == pytest.approx(len(animals(**value)) / 101)
        name = str(row["Attribute"])
        chance = 6 * (len(ZOO.domain[name].values) - 1) / 202
        assert row["Separation"] == pytest.approx(
            mutual_info_score(ZOO.Y, ZOO.get_column(name)) - chance
        )
    assert np.all(np.diff(profiles.get_column("Separation")) < 1e-9)


def test_alike_categories_stand_together(zoo):
    names = zoo.widget.profiles.names
    for merge in CategoryModel(ZOO, "type").hierarchy().merges:
        assert np.ptp([names.index(name) for name in merge.members]) == len(merge.members) - 1


def test_ranking_for_one_category(zoo):
    assert cells(zoo.choose("bird").output("Profiles"), "Attribute")[0] == "feathers"
    zoo.menu(("fish", None, None), "Rank for This Category")
    assert cells(zoo.output("Profiles"), "Attribute")[0] == "fins"
    assert len(zoo.enter(zoo.widget.controls.top, 1).picture.content.lines) == 1


@pytest.mark.parametrize("style", ["Stacked bars", "Heat map"])
def test_cells_and_headings_give_their_rows(zoo, style):
    zoo.choose(style).click(("mammal", "legs", "2"))
    assert zoo.output("Selected Data").ids.tolist() == animals(type="mammal", legs="2")
    assert zoo.click((None, "milk", "1")).output("Selected Data").ids.tolist() == animals(milk="1")
    zoo.click(("fish", None, None), Qt.ShiftModifier)
    assert zoo.output("Selected Data").ids.tolist() == sorted(
        animals(milk="1") + animals(type="fish")
    )
    assert zoo.picture.caption.notes[0] == "54 of 101 rows selected"


def test_rare_values_are_pooled_and_picked_together(place):
    values = [*"abcdefgh" * 3, *"vwxyz"] * 2
    driver = place(OWCategoryProfiles).show().send(table("g", g=["p"] * 29 + ["q"] * 29, x=values))
    assert cells(driver.click(("p", "x", "z")).output("Selected Data"), "x") == list("vwxyz")


def test_the_3d_bars_turn_select_and_export(zoo, place, tmp_path):
    zoo.choose("3-D bars")
    nearest = zoo.keys[-1]
    assert zoo.click(nearest).picture.selection == [nearest]
    assert len({color.name() for color in zoo.picture.content.colors[0]}) == 1
    assert len({color.name() for color in zoo.choose("By attribute").picture.content.colors[0]}) > 9
    zoo.drag(QPoint(600, 300), QPoint(150, 320))
    assert zoo.keys[0] == nearest
    reopened = place(OWCategoryProfiles, zoo.settings()).send(ZOO)
    assert reopened.picture.content.projection == zoo.picture.content.projection != Projection()
    SvgFormat.write(str(tmp_path / "bars.svg"), zoo.widget.figure)
    tags = [part.tag.rpartition("}")[2] for part in ElementTree.parse(tmp_path / "bars.svg").iter()]
    assert "image" not in tags
    assert tags.count("path") + tags.count("polygon") >= 3 * len(zoo.keys)
    assert zoo.menu(None, "Turn Back").picture.content.projection == Projection()
