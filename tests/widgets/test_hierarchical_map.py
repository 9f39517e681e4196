import numpy as np
import pytest
from AnyQt.QtCore import QPoint, Qt
from AnyQt.QtTest import QTest
from Orange.data import Table

from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.widgets.owhierarchicalmap import OWHierarchicalMap
from tests.tables import cells

ZOO = Table("zoo")
MODEL = CategoryModel(ZOO, "type")
HIERARCHY = MODEL.hierarchy()
ROOT, FIRST = HIERARCHY.root, HIERARCHY.merges[0].members
LEAVES = HIERARCHY.groups(0)


@pytest.fixture
def tree(place):
    return place(OWHierarchicalMap).show().send(ZOO)


def members(driver):
    """The groups on the output."""
    return {frozenset(text.split("; ")) for text in cells(driver.output("Categories"), "Members")}


def centres(driver, keys):
    return np.array([(driver.place(key).x(), driver.place(key).y()) for key in keys])


def dimmed(driver):
    return {node.key for node in driver.picture.drawing.nodes if node.dimmed}


def test_it_opens_on_the_whole_tree(tree):
    assert set(tree.keys) == set(HIERARCHY.nodes)
    assert members(tree) == set(LEAVES)


@pytest.mark.parametrize(
    ("side", "axis", "sign"), [("top", 1, 1), ("bottom", 1, -1), ("left", 0, 1), ("right", 0, -1)]
)
def test_the_root_is_on_the_chosen_side(tree, side, axis, sign):
    tree.choose(f"Tree, root at {side}")
    depths = sign * (centres(tree, LEAVES) - centres(tree, [ROOT]))[:, axis]
    assert depths.min() == depths.max() > 0
    assert np.ptp(centres(tree.press("Align leaves"), LEAVES)[:, axis]) > 0


def test_the_circle(tree):
    tree.choose("Circle")
    radii = np.hypot(*(centres(tree, LEAVES) - centres(tree, [ROOT])).T)
    assert np.ptp(radii) < 2 < radii.min()
    assert not tree.button("Align leaves").isEnabled()


def test_links_join_the_most_alike_leaves(tree):
    assert len(tree.picture.drawing.links) == 0
    links = tree.press("Link alike leaves").picture.drawing.links
    assert tree.keys[links.first[0]] | tree.keys[links.second[0]] == FIRST


def test_browsing_top_down_outputs_the_level(tree):
    assert tree.key(tree.widget.browser.slider, Qt.Key_Home).keys == [ROOT]
    assert not tree.button("Previous").isEnabled()
    assert members(tree.press("Next")) == set(HIERARCHY.children(ROOT))
    assert members(tree.press("Next").press("Next").press("Previous")) == set(HIERARCHY.groups(4))
    assert len(set(cells(tree.output("Data"), "Category"))) == 3
    assert members(tree.press("Output the level reached")) == set(LEAVES)


def test_browsing_bottom_up(tree):
    assert set(tree.choose("Bottom-up").keys) == {*LEAVES, FIRST}
    assert members(tree.press("Next")) == set(HIERARCHY.groups(2))


def test_play_runs_to_the_end_and_stops(tree):
    timer = tree.choose("Bottom-up").widget.browser.timer
    timer.setInterval(1)
    tree.press("Play")
    while timer.isActive():
        QTest.qWait(5)
    assert members(tree.wait()) == {ROOT}
    assert tree.button("Play").isEnabled()


def test_recentring_follows_the_step(tree):
    tree.choose("Bottom-up").press("Centre on each step").press("Next")
    offset = tree.place(HIERARCHY.merges[1].members) - tree.picture.viewport().rect().center()
    assert abs(offset.y()) < 30
    assert tree.picture.viewport().rect().contains(tree.place("reptile"))


def test_collapse_and_expand(tree):
    assert frozenset(["reptile"]) not in tree.menu(FIRST, "Collapse").keys
    assert FIRST in members(tree)
    assert frozenset(["reptile"]) in tree.menu(FIRST, "Expand").keys


@pytest.mark.parametrize(
    ("scope", "expected"),
    [
        ("This Node", {FIRST}),
        ("With Its Subtree", {FIRST, *HIERARCHY.children(FIRST)}),
        ("Only Its Descendants", set(HIERARCHY.children(FIRST))),
    ],
)
def test_dim_and_hide(tree, scope, expected):
    assert dimmed(tree.menu(FIRST, "Dim", scope)) == expected
    assert set(HIERARCHY.nodes) - set(tree.menu(FIRST, "Hide", scope).keys) == expected
    tree.menu(ROOT, "Restore Its Subtree")
    assert (set(tree.keys), dimmed(tree)) == (set(HIERARCHY.nodes), set())


def test_hiding_everything_says_how_to_get_it_back(tree):
    assert "Show All" in tree.menu(ROOT, "Hide", "With Its Subtree").picture.message
    assert len(tree.menu(None, "Show All").keys) == 13


def test_a_forced_merge_rebuilds_the_rest_and_can_be_released(tree):
    tree.click("mammal").click("insect", Qt.ShiftModifier).press("Merge")
    assert set(tree.keys) == set(MODEL.hierarchy(forced=[["mammal", "insect"]]).nodes)
    assert set(tree.menu("mammal+insect", "Release Forced Merge").keys) == set(HIERARCHY.nodes)


def test_the_seven_comparisons(tree):
    parent = HIERARCHY.parents[FIRST]
    own, left, right = (MODEL.name(group) for group in (FIRST, *HIERARCHY.children(FIRST)))
    for entry, title in {
        "Compare with Parent": f"{own} against {MODEL.name(parent)}",
        "Compare with Sibling": f"{own} against {MODEL.name(parent - FIRST)}",
        "Compare with the Rest": f"{own} against the rest",
        "Compare with Left Child": f"{own} against {left}",
        "Compare with Right Child": f"{own} against {right}",
        "Compare the Children": f"{left} against {right}",
        "Node Summary": f"Typical of {own}",
    }.items():
        caption = tree.menu(FIRST, entry).widget.inspector.picture.caption
        assert caption.title == title
        assert "Homogeneity per row" in caption.details
    assert f"per row {MODEL.homogeneity(FIRST).per_row:.3g}".replace(
        "-", "−"
    ) in tree.widget.inspector.picture.tooltip_at(QPoint(30, 15))
    assert len(tree.output("Selected Data")) == 9
