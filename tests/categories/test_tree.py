import pickle
from math import log

import numpy as np
import pytest
from hypothesis import given
from Orange.classification import MajorityLearner
from Orange.data import Domain, Table
from Orange.evaluation import CA, CrossValidation

from orangecontrib.catviz.categories import CategoryTreeLearner, LatentClasses
from tests.tables import Dates, Text, cells, grouped_tables, table

LEARN = CategoryTreeLearner()


def slow_evidence(labels, count):
    """The probability of each label in turn, given those before it."""
    return sum(
        log((labels[:at].count(own) + 1 / count) / (at + 1)) for at, own in enumerate(labels)
    )


def slow_tree(rows, questions, count):
    """The score of the greedy tree, and its number of splits."""

    def parts(question):
        return [
            [row for row in rows if (row[question[0]] == question[1]) == yes]
            for yes in (True, False)
        ]

    def gain(question):
        whole, *sides = (
            slow_evidence([row["g"] for row in own], count) for own in (rows, *parts(question))
        )
        return sum(sides) - whole - log(len(questions) / 0.2)

    best = max(questions, key=lambda question: round(gain(question), 7))
    if gain(best) <= 0:
        return np.zeros(2)
    return np.sum([(gain(best), 1), *(slow_tree(own, questions, count) for own in parts(best))], 0)


@given(grouped_tables())
def test_the_score_equals_a_slow_one(data):
    data = data[np.arange(len(data)).repeat(4)]
    names = [variable.name for variable in data.domain]
    rows = [
        dict(zip(names, own, strict=True))
        for own in zip(*(cells(data, n) for n in names), strict=True)
    ]
    rows = [row for row in rows if row["g"] != "?"]
    questions = sorted(
        {item for row in rows for item in row.items() if item[0] != "g" and item[1] != "?"}
    )
    tree = LEARN(data)
    expected = slow_tree(rows, questions, len({row["g"] for row in rows}))
    assert [tree.score, len(tree.branches) // 2] == pytest.approx(expected)


def noise(seed, rows):
    random = np.random.default_rng(seed)
    columns = {f"x{at}": random.choice(list("aaabbc"), rows).tolist() for at in range(10)}
    return dict(
        n=random.normal(size=rows).tolist(), g=random.choice(list("uuvw"), rows).tolist(), **columns
    )


def test_noise_gives_no_split():
    trees = [LEARN(table("g", **noise(seed, (40, 1000)[seed % 2]))) for seed in range(60)]
    assert sum(len(tree.branches) > 1 for tree in trees) <= 2


def test_sets_numbers_dates_and_gaps():
    columns = noise(0, 400)
    tags, days = (
        ["a|b", "b|c", "c", ""] * 100,
        ["2020-03-01", "2023-09-09", None, "2024-01-05", "2019-05-05"] * 80,
    )
    columns["g"] = [
        "u" if "b" in t else "v" if d and d < "2021" else "w"
        for t, d in zip(tags, days, strict=True)
    ]
    data = table("g", tags=Text(tags), day=Dates(days), **columns)
    tree = pickle.loads(pickle.dumps(LEARN(data)))
    assert str(tree).splitlines() == [
        "IF tags has b THEN g is u",
        "IF tags lacks b or missing AND day < 2022-01-01 THEN g is v",
        "IF tags lacks b or missing AND day ≥ 2022-01-01 or missing THEN g is w",
    ]
    assert tree(data).tolist() == data.Y.tolist()
    assert tree(table(tags=Text(["z;", "B|z"]))).tolist() == [2, 0]
    assert tree(data[:1], tree.Probs)[0] == pytest.approx(np.array([601, 1, 1]) / 603)


def test_it_cross_validates_and_leaves_unused_classes_at_zero():
    iris = Table("iris")
    ours, majority = CA(CrossValidation(k=3)(iris, [LEARN, MajorityLearner()]))
    assert ours > 0.9 > majority
    tree = LEARN(iris[50:])
    assert tree(iris.X[:1], tree.Probs)[0, 0] == 0
    with pytest.raises(ValueError, match="categorical target"):
        LEARN(Table("housing"))


def test_soft_membership_counts_probabilities():
    data = Table("titanic")
    output = LatentClasses(2).fit(data)(data)
    category, *shares = output.domain.metas
    tree = CategoryTreeLearner(soft=True)(
        output.transform(Domain(data.domain.attributes, category, shares))
    )
    for branch, rows in zip(tree.branches, tree.walk(output), strict=True):
        assert branch.counts == pytest.approx(output.metas[rows, 1:].astype(float).sum(axis=0))
