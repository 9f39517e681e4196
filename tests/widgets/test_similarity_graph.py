import numpy as np
import pytest
from AnyQt.QtCore import QPoint, QPointF, Qt
from AnyQt.QtGui import QColor
from AnyQt.QtTest import QTest
from AnyQt.QtWidgets import QDoubleSpinBox, QLineEdit
from Orange.data import Domain, Table
from scipy.spatial.distance import pdist, squareform
from scipy.stats import spearmanr

from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.views.nodes.links import curve_points
from orangecontrib.catviz.widgets.owsimilaritygraph import OWSimilarityGraph
from tests.tables import Text, cells, table

ZOO = Table("zoo")
MODEL = CategoryModel(ZOO, "type")
CHI = "chi-square"


@pytest.fixture
def graph(place):
    return place(OWSimilarityGraph).show().send(ZOO)


def names(driver):
    return cells(driver.output("Categories"), "Category")


def node(driver, name):
    return next(node for node in driver.picture.drawing.nodes if node.name == name)


def panel(driver):
    return driver.widget.inspector.picture.caption


def typing(text):
    return lambda dialog: QTest.keyClicks(dialog.findChild(QLineEdit), text)


def test_it_opens_with_names_sizes_links_and_the_most_alike_pair(graph):
    assert node(graph, "mammal").detail == "41 rows"
    assert 4 <= len(graph.picture.drawing.links) <= 10
    assert panel(graph).title == "Most alike: amphibian against reptile"
    np.testing.assert_allclose(graph.output("Distances"), MODEL.distances(CHI))


def test_distance_on_screen_follows_distance(graph):
    on_screen = pdist(graph.picture.drawing.centres)
    assert spearmanr(on_screen, squareform(np.array(MODEL.distances(CHI))))[0] > 0.8


def test_picking_a_node_shows_its_summary_and_outputs_its_rows(graph):
    selected = graph.click("fish").output("Selected Data")
    assert cells(selected, "type") == cells(selected, "Category") == ["fish"] * 13
    assert panel(graph).title == "Typical of fish"


def test_picking_a_link_compares_its_ends(graph):
    nodes = graph.picture.drawing
    middle = QPointF(*curve_points(nodes.curves(nodes.centres))[0, 8])
    graph.click(graph.picture.from_sheet(middle))
    assert panel(graph).title == "amphibian against reptile"
    assert f"Distance {MODEL.distance(['amphibian'], ['reptile'], CHI):.3g}" in panel(graph).details
    assert len(graph.output("Selected Data")) == 9


def test_the_link_slider_adds_the_next_closest_pair(graph):
    slider = graph.widget.link_slider
    assert len(graph.key(slider, Qt.Key_Home).picture.drawing.links) == 0
    links = graph.key(slider, Qt.Key_Right, 3).picture.drawing.links
    np.testing.assert_allclose(links.distances, np.sort(squareform(MODEL.distances(CHI)))[:3])
    assert len(graph.key(slider, Qt.Key_End).picture.drawing.links) == 21


def test_each_notch_combines_the_most_alike_pair_and_splits_it_again(graph):
    slider = graph.widget.level_slider
    for merge in MODEL.hierarchy(CHI).merges:
        assert merge.members in graph.key(slider, Qt.Key_Right).keys
        assert len(names(graph)) == len(graph.keys) == len(graph.output("Distances"))
    assert names(graph) == ["All"]
    assert names(graph.key(slider, Qt.Key_Home)) == MODEL.names


def test_a_merge_is_animated_but_its_output_is_not_delayed(graph):
    QTest.keyClick(graph.widget.level_slider, Qt.Key_Right)
    assert graph.picture.drawing.transition is not None
    assert "reptile + amphibian" in names(graph)
    assert graph.wait().picture.drawing.transition is None


def test_merge_rename_split_and_reopen(graph, place):
    graph.click("fish").click("bird", Qt.ControlModifier).press("Merge")
    assert "bird + fish" in names(graph)
    graph.answer(typing("=prey <1>")).press("Rename…")
    assert cells(graph.output("Selected Data"), "Category") == ["=prey <1>"] * 33
    assert names(place(OWSimilarityGraph, graph.settings()).send(ZOO)) == names(graph)
    assert names(graph.press("Split")) == MODEL.names


def test_two_groups_with_one_name_stay_two(graph):
    graph.click("fish").answer(typing("bird")).press("Rename…")
    assert len(set(cells(graph.output("Data"), "Category"))) == 7


def test_one_click_names_categories_by_their_traits(graph):
    assert "milk, no eggs" in names(graph.press("Name by Traits"))
    assert not graph.widget.processingState
    assert names(graph.menu(None, "Start Over")) == MODEL.names


def test_dim_and_hide_change_the_picture_and_lose_no_rows(graph):
    assert node(graph.menu("fish", "Dim"), "fish").dimmed
    assert frozenset(["bird"]) not in graph.menu("bird", "Hide").keys
    assert "1 node hidden" in graph.picture.caption.notes
    assert cells(graph.output("Data"), "Category") == cells(ZOO, "type")
    assert len(graph.menu(None, "Show All").keys) == 7
    assert not node(graph, "fish").dimmed


def test_a_dragged_node_stays_where_it_was_put(graph, place):
    target = graph.place("fish") + QPoint(-40, -60)
    graph.drag(graph.place("fish"), target)
    assert (graph.place("fish") - target).manhattanLength() <= 2
    assert graph.output("Selected Data") is None
    reopened = place(OWSimilarityGraph, graph.settings()).show().send(ZOO)
    assert reopened.place("fish") == graph.place("fish")


def test_zoom_pan_and_fit(graph):
    home = graph.place("fish")
    graph.menu(None, "Zoom In")
    zoomed, empty = graph.place("fish"), QPoint(2, 2)
    assert zoomed != home
    graph.drag(empty, empty + QPoint(30, 20))
    assert graph.place("fish") == zoomed + QPoint(30, 20)
    assert graph.press("Fit").place("fish") == home


def test_fills(graph):
    assert (node(graph, "bird").size, node(graph, "bird").fill) == (20 / 41, None)
    assert node(graph.choose("Share of all rows"), "bird").fill == 20 / 101
    assert node(graph.choose("Share: airborne"), "bird").fill == 16 / 20
    assert node(graph.choose("0", graph.widget.fill_form.value), "bird").fill == 4 / 20
    graph.send(Table("iris")).choose("Mean: petal length")
    assert node(graph, "Iris-setosa").detail == "50 rows · 1.46"


def test_distance_linkage_and_smoothing_reach_the_output(graph):
    graph.choose("Mismatched values").choose("Farthest pair")
    graph.answer(lambda d: d.findChild(QDoubleSpinBox).setValue(0.5)).menu(
        None, "Discount Rare Values…"
    )
    graph.key(graph.widget.level_slider, Qt.Key_Right, 3)
    hierarchy = CategoryModel(ZOO, "type", 0.5).hierarchy("hamming", "maximum")
    np.testing.assert_allclose(graph.output("Distances"), hierarchy.distances(hierarchy.groups(3)))


def test_each_column_keeps_its_own_merges(graph):
    graph.key(graph.widget.level_slider, Qt.Key_Right)
    assert names(graph.choose("legs")) == list(ZOO.domain["legs"].values)
    assert "reptile + amphibian" in names(graph.choose("type"))


def test_colours_come_from_the_variable(graph):
    colors = graph.output("Data").domain["Category"].colors
    np.testing.assert_array_equal(colors, ZOO.domain["type"].colors)
    assert node(graph, "amphibian").colors[0][0].hue() == pytest.approx(
        QColor(*colors[0]).hue(), abs=8
    )
    chosen = ZOO.domain["type"].copy()
    chosen.colors = np.arange(21).reshape(7, 3)
    graph.send(Table.from_numpy(Domain(ZOO.domain.attributes, chosen), ZOO.X, ZOO.Y))
    assert node(graph, "bird").colors[0][0] == QColor(3, 4, 5)


def test_a_disc_has_the_area_of_its_rows(graph):
    drawing = graph.picture.drawing
    radii = {own.name: radius for own, radius in zip(drawing.nodes, drawing.radii, strict=True)}
    assert (radii["bird"] / radii["mammal"]) ** 2 == pytest.approx(20 / 41)


def test_a_link_says_what_both_ends_have_more_of(graph):
    tea = {"a": 45, "b": 42, "c": 5, "d": 8}
    drinks = [own for count in tea.values() for own in ["tea"] * count + ["milk"] * (50 - count)]
    drawing = graph.send(table("g", g=np.repeat([*tea], 50).tolist(), drink=drinks)).picture.drawing
    said = {
        frozenset(
            drawing.nodes[end[at]].name for end in (drawing.links.first, drawing.links.second)
        ): " ".join(run[0] for run in label.runs)
        for at, (label, _) in drawing.link_labels.items()
    }
    assert said == {frozenset("ab"): "both drink: tea", frozenset("cd"): "both drink: milk"}
    assert "90% and 84%, elsewhere 13%" in drawing.tooltip([frozenset("a"), frozenset("b")])


def test_messages_count_what_is_missing_or_too_small(graph):
    data = table("g", g=[*"ab" * 20, "lone", None, None], x=[*"pq" * 21, "p"])
    assert "Left out 2 rows with no value in 'g'" in graph.send(data).messages()
    assert "to place: lone" in graph.messages()
    assert cells(graph.output("Data"), "Category")[-3:] == ["lone", "?", "?"]


def test_detected_sets_are_shown_and_can_be_overruled(graph):
    graph.send(table("g", g=list("aabb" * 2), s=Text(["x|y", "x", "y|z", "z"] * 2)))
    assert "'s' as multiple answers" in graph.messages()
    assert graph.output("Distances")[0, 1] > 0
    graph.menu(None, "Columns", "s\tmultiple answers", "Read as", "Free text")
    assert "'s' (free text)" in graph.messages()
    assert graph.settings()["readings"] == {"s": {"kind": "text"}}
