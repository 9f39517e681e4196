"""Forced merges, browsing, and what a user's edits become."""

import ast
from dataclasses import replace

import pytest
from Orange.data import Table

from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.categories.arrangement import Arrangement
from orangecontrib.catviz.categories.browsing import Outline, level_reached, relatives
from tests.tables import table

A, B, C, D = (frozenset(name) for name in "abcd")
ALL = A | B | C | D


@pytest.fixture(scope="module")
def model():
    """Its hierarchy joins a and b, then c and d."""
    shares = {"a": 0, "b": 0, "c": 16, "d": 19}
    x = [value for count in shares.values() for value in "p" * count + "q" * (20 - count)]
    return CategoryModel(table("g", g=sorted("abcd" * 20), x=x), "g")


def test_groups_at_each_level(model):
    levels = [model.hierarchy().groups(level) for level in range(4)]
    assert levels == [[A, B, C, D], [A | B, C, D], [A | B, C | D], [ALL]]


def test_the_rest_is_rebuilt_around_a_forced_merge():
    zoo = CategoryModel(Table("zoo"), "type")
    first, *rest = zoo.hierarchy(forced=[["mammal", "insect"]]).merges
    assert first.members == {"mammal", "insect"}
    for merge in rest:
        assert merge.distance == pytest.approx(zoo.distance(merge.left, merge.right))


def test_forced_groups_may_not_cross(model):
    with pytest.raises(ValueError, match="cuts through"):
        model.hierarchy(forced=[["a", "b"], ["b", "c"]])


def test_a_new_forced_group_replaces_one_in_its_way():
    assert Arrangement(ALL).forcing([A, B]).forcing([B, C]).forced == (B | C,)
    assert Arrangement(ALL).forcing([A, B]).forcing([A | B, C]).forced == (A | B, A | B | C)


def test_merge_and_split_keep_the_other_merges(model):
    merged = Arrangement(ALL, level=1).merged(model.hierarchy(), [A | B, D])
    hierarchy = model.hierarchy(forced=merged.forced)
    assert hierarchy.groups(merged.level) == [A | B | D, C]
    split = Arrangement(ALL, level=2).split(model.hierarchy(), [A | B])
    assert model.hierarchy(forced=split.forced).groups(split.level) == [A, B, C | D]


def test_stored_as_literals_and_narrowed_to_what_still_applies():
    edits = Arrangement(ALL, (A | B,), 3, selected=(C, A | B), names={A | B: "ab", C: "sea"})
    plain = ast.literal_eval(repr(edits.to_plain()))
    assert Arrangement.from_plain(plain, "abcd") == edits
    narrowed = Arrangement.from_plain(plain, "ab")
    assert (narrowed.selected, narrowed.names, narrowed.level) == ((A | B,), {A | B: "ab"}, 1)
    assert Arrangement.from_plain(plain, "xy") == Arrangement(frozenset("xy"))


def test_browsing_in_both_directions(model):
    hierarchy, half = model.hierarchy(), Arrangement(ALL, level=1)
    assert Outline.of(hierarchy, half, True) == Outline([ALL, A | B, C | D, C, D], [-1, 0, 0, 2, 2])
    assert Outline.of(hierarchy, half, False) == Outline([A | B, A, B, C, D], [-1, 0, 0, -1, -1])


def test_collapsed_and_hidden_nodes(model):
    hierarchy = model.hierarchy()
    edits = Arrangement(ALL, collapsed=(A | B,), hidden=(C | D,))
    assert Outline.of(hierarchy, edits, True) == Outline([ALL, A | B, C, D], [-1, 0, 0, 0])
    assert level_reached(hierarchy, edits, True) == [A | B, C, D]
    assert level_reached(hierarchy, replace(edits, collapsed=()), True) == [A, B, C, D]


def test_an_inner_node_offers_seven_comparisons(model):
    assert relatives(model.hierarchy(), A | B) == {
        "summary": (A | B, None),
        "parent": (A | B, ALL),
        "sibling": (A | B, C | D),
        "rest": (A | B, None),
        "left": (A | B, A),
        "right": (A | B, B),
        "children": (A, B),
    }
