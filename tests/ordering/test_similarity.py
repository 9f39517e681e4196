from collections import Counter
from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

from orangecontrib.catviz.ordering import across_similarity, order_cost, within_similarity
from orangecontrib.catviz.ordering.crossings import crossings
from orangecontrib.catviz.ordering.dice import Dice
from orangecontrib.catviz.ordering.graph import Graph
from orangecontrib.catviz.ordering.spectral import spectral
from tests.tables import Text, table

PAPER = table(host=list("FFFGGHHH"), event=list("abbacacc"))


def slow_dice(counts):
    return np.array(
        [[2 * np.minimum(a, b).sum() / (a.sum() + b.sum() or 1) for b in counts] for a in counts]
    )


@st.composite
def counts(draw):
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    shape = draw(st.integers(2, 12)), draw(st.integers(1, 8))
    sizes = random.lognormal(0, 3, (shape[0], 1)) if draw(st.booleans()) else 1.0
    return random.poisson(1, shape) * sizes


def test_the_papers_four_values():
    within = within_similarity(PAPER, "host", "event")
    found = [within.loc[a, b] for a, b in ("GH", "FG", "FH")]
    assert found == pytest.approx([4 / 5, 2 / 5, 1 / 3])
    assert across_similarity(PAPER, "host", "event").loc["F", "a"] == pytest.approx(1 / 3)


@given(counts())
def test_products_and_blocks_equal_the_slow_matrix(counts):
    dice, slow = Dice.of(sp.csr_array(counts)), slow_dice(counts)
    assert dice.blocks(len(counts))[0] == pytest.approx(slow, abs=1e-7)
    columns = [dice @ unit for unit in np.eye(len(counts))]
    assert np.array(columns) == pytest.approx(slow, abs=1e-4)


def test_sets_several_columns_weights_and_gaps():
    hosts, tags, kinds = list("ppqqr"), ["a|b", "b", "a", "", "b|c"], ["x", None, "x", "y", "y"]
    weights = [1, 2, 3, 1, 0.5]
    data = table(weights=weights, host=hosts, tags=Text(tags), kind=kinds)
    bags = {host: Counter() for host in hosts}
    for host, tag, kind, weight in zip(hosts, tags, kinds, weights, strict=True):
        bags[host].update(dict.fromkeys(filter(None, [*tag.split("|"), kind]), weight))
    found = within_similarity(data, "host", ["tags", "kind"])
    for (one, a), (other, b) in combinations(bags.items(), 2):
        assert found.loc[one, other] == pytest.approx(2 * (a & b).total() / (a.total() + b.total()))


def test_the_cost_is_relative_to_all_orders():
    within = within_similarity(PAPER, "host", "event")
    slow = {
        order: sum(
            within.loc[a, b] * (order.index(a) - order.index(b)) ** 2
            for a, b in combinations(order, 2)
        )
        for order in permutations("FGH")
    }
    for order, own in slow.items():
        expected = own / np.mean(list(slow.values()))
        assert order_cost(PAPER, "host", "event", order) == pytest.approx(expected, abs=1e-3)
    with pytest.raises(ValueError, match="lacks the value 'H'"):
        order_cost(PAPER, "host", "event", ["F", "G"])


@pytest.mark.parametrize("size", [9, 120])
def test_the_exact_method_solves_each_component(size):
    random = np.random.default_rng(0)
    blocks = [random.poisson(2, (size, 6)) + 1.0 for _ in range(3)]
    masses = random.uniform(1, 3, 3 * size)
    found = spectral(replace(Graph.of(sp.csr_array(sp.block_diag(blocks))), weights=masses))[0]
    for block, x, own in zip(blocks, found.reshape(3, -1), masses.reshape(3, -1), strict=True):
        similarity = slow_dice(block) * np.outer(own, own)
        operator = (np.diag(similarity.sum(axis=1)) - similarity) / own[:, None]
        assert operator @ x == pytest.approx(
            np.sort(np.linalg.eigvals(operator).real)[1] * x, abs=1e-8
        )


@given(counts())
def test_crossings_equal_a_count_of_pairs(counts):
    cells = list(np.ndenumerate(counts))
    slow = sum(
        a * b for ((i, j), a), ((k, m), b) in combinations(cells, 2) if (i - k) * (j - m) < 0
    )
    assert crossings(sp.csr_array(counts)) == pytest.approx(slow)
