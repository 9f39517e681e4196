import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist, squareform

from orangecontrib.catviz.views.bargrams.widths import FOLD, NARROWEST, cell_widths
from orangecontrib.catviz.views.graph.embedding import embed
from orangecontrib.catviz.views.graph.packing import pack, separate
from orangecontrib.catviz.views.hierarchy.layout import places
from orangecontrib.catviz.views.labels.placing import flow, thin_out
from orangecontrib.catviz.views.nodes.links import (
    MOST_LINKS,
    Links,
    bowed,
    choose_bows,
    nearest_curve,
)

generators = st.integers(0, 10**6).map(np.random.default_rng)


@given(generators, st.integers(3, 30))
def test_points_in_a_plane_are_recovered_from_squared_distances(generator, count):
    gaps = pdist(generator.random((count, 2)))
    np.testing.assert_allclose(pdist(embed(squareform(gaps**2))), gaps / gaps.max(), atol=0.01)


@pytest.mark.parametrize("count", [2, 3, 8])
def test_identical_categories_are_still_apart(count):
    assert pdist(embed(np.zeros((count, count)))).min() > 0.1


@given(generators, st.integers(1, 60), st.sampled_from([0, 0.05, 1]))
def test_boxes_end_inside_and_apart(generator, count, spread):
    half = generator.uniform(8, (35, 16), (count, 2))
    boxes, size = np.hstack((-half, half)), (600, 400)
    points = generator.normal(size=(count, 2)) ** 3 * spread
    points = pack(points, boxes, size)
    assert np.all((points - half > -1e-6) & (points + half < np.add(size, 1e-6)))
    overlap = half[:, None] + half - np.abs(points[:, None] - points)
    assert np.all(overlap.min(axis=2)[np.triu_indices(count, 1)] <= 0.51)


def test_a_pinned_box_keeps_its_place():
    points, boxes = np.array([[50.0, 50], [52, 50]]), np.tile([-10.0, -10, 10, 10], (2, 1))
    moved = separate(points, boxes, (200, 200), np.array([False, True]))
    assert moved[1].tolist() == [52, 50]
    assert moved[0, 0] < 33


@given(generators, st.integers(2, 50))
def test_links_are_the_closest_pairs_in_order(generator, count):
    distances = squareform(generator.random(count * (count - 1) // 2))
    links = Links.among(distances)
    assert links.distances.tolist() == sorted(squareform(distances))[:MOST_LINKS]
    assert links.distances.tolist() == distances[links.first, links.second].tolist()


def test_the_first_threshold_shows_planted_groups():
    triples = np.array([0, 1, 2, 100, 101, 102, 200, 201, 202])[:, None]
    links = Links.among(squareform(pdist(triples))).telling(9)
    assert len(links) == 9
    assert np.all(links.first // 3 == links.second // 3)


def test_a_curve_is_hit_only_within_reach():
    curves = bowed(
        np.array([[0.0, 0], [0, 50]]), np.array([[100.0, 0], [100, 50]]), np.full(2, -0.08)
    )
    assert nearest_curve(curves, (50, 55), reach=5) == 1
    assert nearest_curve(curves, (50, 25), reach=5) is None


def test_a_link_bows_past_a_node_in_its_way():
    centres = np.array([[0.0, 0], [200, 0], [100, 0], [100, 300]])
    link = Links(np.array([0]), np.array([1]), np.ones(1))
    for most, is_hit in ((0, True), (1, False)):
        curve = bowed(centres[:1], centres[1:2], choose_bows(link, centres, 20, most))
        assert (nearest_curve(curve, centres[2], reach=20) == 0) == is_hit


def test_tree_places():
    parents, ranks = np.array([-1, 0, 1, 1, 0]), [2, 1, 0, 0, 0]
    across, down = places(parents, ranks, aligned=True)
    np.testing.assert_allclose(across * 12, [7, 4, 2, 6, 10])
    assert down.tolist() == [0, 0.5, 1, 1, 1]
    assert places(parents, ranks, aligned=False)[1].tolist() == [0, 0.5, 1, 1, 0.5]


def test_the_least_important_labels_are_dropped_first():
    positions, importance = np.array([0.0, 6, 12, 30]), np.array([1, 5, 2, 0])
    assert thin_out(positions, 10, importance).tolist() == [False, True, False, True]
    assert thin_out(positions, 10, importance, period=32).tolist() == [False, True, False, False]


def narrowest(cell):
    return NARROWEST


def test_cells_are_as_wide_as_their_counts():
    cells = cell_widths(np.array([30.0, 0, 10, 60]), np.array([2, 1, 0, 3]), 1000, [], narrowest)
    assert (cells.cells.tolist(), cells.edges.tolist()) == ([2, 0, 3], [0, 100, 400, 1000])


def test_a_cell_is_widened_for_its_name_and_knows_what_it_has_earned():
    cells = cell_widths(np.array([1.0, 33, 66]), np.arange(3), 1040, [], lambda _: 50)
    assert (cells.edges.tolist(), cells.earned.tolist()) == ([0, 50, 380, 1040], [10, 330, 660])


def test_a_long_tail_folds_but_for_the_kept_cells_and_the_last():
    totals = np.array([500.0, *[1] * 499, 1])
    cells = cell_widths(totals, np.arange(501), 1000, [70], lambda _: 120)
    assert cells.cells.tolist() == [0, 70, FOLD, 500]
    assert cells.gather(totals).tolist() == [500, 1, 498, 1]
    assert (np.diff(cells.edges).min(), cells.edges[-1]) == (120, 1000)
    assert len(cell_widths(totals, np.arange(501), 1000, None, narrowest).cells) == 501


def test_a_flow_breaks_before_what_does_not_fit():
    places = flow([120, 40, 50, 10, 90], room=100, gap=10)
    assert list(places) == [(0, 0), (0, 1), (50, 1), (0, 2), (0, 3)]
