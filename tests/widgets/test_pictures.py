"""Small tables on which a picture is easily made unreadable."""

import numpy as np
import pytest
from AnyQt.QtCore import QPoint, Qt
from AnyQt.QtGui import QTextLayout
from AnyQt.QtWidgets import QApplication
from Orange.data import Table

from orangecontrib.catviz.coordinates.picks import RANGE
from orangecontrib.catviz.sources import open_table
from orangecontrib.catviz.views.labels.text import draw_text
from orangecontrib.catviz.views.style.face import in_order
from orangecontrib.catviz.widgets.owcategoryprofiles import OWCategoryProfiles
from orangecontrib.catviz.widgets.owcategorytree import OWCategoryTree
from orangecontrib.catviz.widgets.owdiscretizeedadb import OWDiscretizeEDADB
from orangecontrib.catviz.widgets.owdiscriminator import OWDiscriminator
from orangecontrib.catviz.widgets.owelem2rules import OWELEM2Rules
from orangecontrib.catviz.widgets.owguidedsummary import OWGuidedSummary
from orangecontrib.catviz.widgets.owhierarchicalmap import OWHierarchicalMap
from orangecontrib.catviz.widgets.owlatentclasses import OWLatentClasses
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams
from orangecontrib.catviz.widgets.owparallelcoordinates import OWParallelCoordinates
from orangecontrib.catviz.widgets.owsimilaritygraph import OWSimilarityGraph
from tests.tables import CASES, Text, case, table
from tests.widgets.letters import drawn_by, faults

ITEMS = {"delivery", "price", "returns", "advice"}


def texts(picture):
    return [" ".join(own.text for own in part) for part in drawn_by(picture)]


def test_the_check_of_labels_finds_overlaps_and_cuts(place):
    picture = place(OWDiscriminator).show().send(Table("iris")).picture
    assert faults(picture) == []

    def paint(painter, *_):
        for text, x in (("one", 20), ("other", 30), ("edge", -9)):
            draw_text(painter, text, picture.theme.text, x, 20 if x > 0 else 60)

    picture.drawing.paint = paint
    assert faults(picture) == ["cut: edge", "overlap: one | other"]


@pytest.mark.parametrize(
    "cls",
    [
        OWParallelCoordinates,
        OWParallelBargrams,
        OWCategoryProfiles,
        OWDiscriminator,
        OWLatentClasses,
    ],
)
def test_long_questions_go_by_their_items_and_the_question_stands_once(place, cls):
    settings = {"is_fixed": True, "k": 4} if cls is OWLatentClasses else None
    driver = place(cls, settings).show().send(case("long_questions"))
    caption, body = texts(driver.picture)
    assert len(ITEMS & set(body.replace(":", "").split())) >= (2 if cls is OWLatentClasses else 4)
    assert (caption.count("last twelve months"), body.count("twelve")) == (1, 0)
    if cls is OWParallelCoordinates:
        entries = driver.widget.axis_list
        assert {entries.item(at).text() for at in range(entries.count())} == {*ITEMS, "branch"}


def test_an_outlier_is_marked_off_the_scale_and_can_be_brushed(place):
    data = case("outlier_axis")
    driver = place(OWParallelCoordinates).show().send(data)
    drawing = driver.picture.drawing
    at, is_fast = drawing.places["seconds"], data.get_column("kind") == 0
    heights = drawing.plot.axes[at].heights
    assert np.median(heights[~is_fast]) - np.median(heights[is_fast]) > 0.3
    assert "1 value off the scale" in texts(driver.picture)[0]
    assert "86,400" in texts(driver.picture)[1]

    top = driver.picture.from_sheet(drawing.layout.box(at, 1, 1, 0).center())
    driver.drag(top - QPoint(0, 5), top + QPoint(0, 8))
    assert driver.picture.selection[0][0] == RANGE
    assert driver.output("Selected Data").get_column("seconds").tolist() == [86_400]


def from_left_to_right(text, parts):
    """Sort the parts by where Qt sets them."""
    layout = QTextLayout(text)
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    return sorted(
        parts, key=lambda part: line.cursorToX(text.index(part) + len(part) // 2, line.Trailing)[0]
    )


def test_right_to_left_names_and_values_keep_their_places(qt):
    parts = ["גיל", "≥", "25", "and", "עיר", "=", "חיפה"]
    text = " ".join(parts)
    assert from_left_to_right(text, parts) != parts
    assert from_left_to_right(in_order(text), parts) == parts


def test_hebrew_rules_are_drawn_in_order(place):
    data = open_table(CASES / "hebrew_rules.csv")
    drawn = drawn_by(place(OWCategoryTree, {"chosen_column": "קונה"}).show().send(data).picture)[1]
    name = next(own for own in drawn if "גיל" in own.text)
    sign = next(
        own for own in drawn if "<" in own.text and abs(own.box.bottom() - name.box.bottom()) < 1
    )
    assert name.box.right() <= sign.box.left()
    view = place(OWELEM2Rules, {"explained": "קונה"}).show().send(data).widget.views.table
    assert (
        view.model().index(0, 1).data()
        == in_order(view.rows[0][1].premise)
        != view.rows[0][1].premise
    )


def test_the_histogram_has_a_tooltip_everywhere(place):
    picture = place(OWDiscretizeEDADB).show().send(Table("iris")).picture
    box = picture.drawing.bars.box
    y = picture.from_sheet(box.center()).y()
    tips = [
        picture.tooltip_at(QPoint(x, y)) for x in range(int(box.left()) + 1, int(box.right()), 7)
    ]
    assert all("row" in tip or "Cut at" in tip for tip in tips)


def wide(size=400):
    """Of twelve columns of noise, three go with the kind."""
    generator = np.random.default_rng(0)
    kinds = generator.integers(3, size=size)
    columns = {f"x{at}": generator.normal(kinds * 1.5 * (at % 4 == 3)).tolist() for at in range(12)}
    return table(**columns, kind=np.take(["a", "b", "c"], kinds).tolist())


def test_the_first_chart_is_not_of_one_rank_against_another(place):
    random, question = np.random.default_rng(0), "Please rank these drinks by your liking. - "
    age = random.integers(4, size=600)
    ranks = (random.normal(size=(600, 3)) + np.outer(age, [0.3, 0, 0])).argsort().argsort() + 1
    names = [question + own for own in ("tea", "milk", "juice")]
    data = table(
        group=list(np.take(list("pqrs"), age)), **dict(zip(names, ranks.T.tolist(), strict=True))
    )
    chart = place(OWGuidedSummary).send(data).widget.scene.chart
    assert (chart.axis.column.name, chart.y_column) == ("group", names[0])


def test_parallel_coordinates_open_on_the_telling_axes_and_lose_no_column(place):
    driver = place(OWParallelCoordinates).show().send(wide())
    plot = driver.picture.drawing.plot
    assert {"x3", "x7", "x11", "kind"} <= set(driver.picture.drawing.places)
    assert (len(plot.axes) <= 7, plot.coloring.name) == (True, "kind")
    assert len(driver.output("Reduced Data").domain) == 13
    last = driver.widget.axis_list.item(12)
    last.setCheckState(Qt.Checked)
    assert len(driver.wait().picture.drawing.places) == len(plot.axes) + 1
    assert len(driver.press("Only the most telling").picture.drawing.places) == 13


def test_a_saved_widget_of_0_1_keeps_all_its_axes(place):
    driver = place(OWParallelCoordinates, {"__version__": 1, "picks": []}).send(wide())
    assert (len(driver.picture.drawing.places), driver.picture.drawing.plot.coloring) == (13, None)


def test_every_cell_of_a_bargram_has_a_label_and_rows_are_listed_only_by_name(place):
    kinds = ["common"] * 990 + ["rare", "odd", "lone"] * 3 + ["last"]
    driver = place(OWParallelBargrams).show().send(table(kind=kinds))
    assert set(kinds) <= set(texts(driver.picture)[1].split())
    assert not driver.widget.strip.isVisible()
    assert driver.choose("(row number)").widget.strip.isVisible()
    named = table(kind=kinds, who=Text(f"person {at}" for at in range(1000)))
    assert place(OWParallelBargrams).show().send(named).widget.strip.isVisible()


def test_the_tree_says_where_each_category_is_found(place):
    driver = place(OWCategoryTree).show().send(Table("iris"))
    assert driver.widget.table.content.notes[0] == [
        "100% of them take the branch",
        "petal length < 2",
    ]


@pytest.mark.parametrize("cls", [OWSimilarityGraph, OWHierarchicalMap, OWCategoryTree])
def test_a_panel_is_copied_by_itself_and_is_no_part_of_the_image(cls, place):
    driver = place(cls).show().send(Table("zoo"))
    main, panel = driver.click(driver.keys[-1]).widget.pictures()
    assert driver.widget.figure.itemsBoundingRect().width() < main.width() + panel.width() / 2
    driver.target = panel
    driver.menu(None, "Copy Panel")
    assert panel.width() / 2 < QApplication.clipboard().image().width() < main.width()
