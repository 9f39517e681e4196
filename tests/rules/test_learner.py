import doctest
import pickle
import subprocess
import sys
from collections import Counter
from concurrent.futures import CancelledError
from itertools import chain, combinations, product
from math import log

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from Orange.classification import CN2Learner, CN2UnorderedLearner, NaiveBayesLearner, TreeLearner
from Orange.data import Table
from Orange.evaluation import AUC, CA, CrossValidation
from Orange.preprocess import Discretize, Randomize

from benchmarks.tables import noisy_concept
from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.discretize import EDADB
from orangecontrib.catviz.rules import ELEM2Learner, learner, rules_of
from orangecontrib.catviz.rules.examples import read_examples
from orangecontrib.catviz.rules.model import MATCHES
from orangecontrib.catviz.rules.search import Search
from tests.concept import concept
from tests.rules.printed import as_rows, classify, conditions, holds, vote
from tests.tables import Text, cells, reference, table

both = pytest.mark.parametrize("simplify", [True, False], ids=["simple", "published"])
seeds = st.integers(0, 10**6)


def per_class(model):
    return list(Counter(rule.target for rule in model.rules).values())


def accuracy(model, data):
    return np.mean(model(data) == data.Y)


def mixed(seed, size=60):
    """Numbers, categories and sets, with gaps and a noisy class."""
    generator = np.random.default_rng(seed)
    x, z = generator.normal(size=size), generator.integers(6, size=size).astype(float)
    v = generator.choice(np.array([*"pqrs", None]), size)
    sets = ["|".join(m for m in "klm" if generator.random() < 0.5) for _ in range(size)]
    score = x + (v == "p") + ["k" in cell for cell in sets] + generator.normal(size=size) / 2
    x[generator.random(size) < 0.1] = np.nan
    y = [*"abc", *np.array(list("abc"))[np.digitize(score, [0.2, 1.2])][3:]]
    return table("y", x=list(x), z=list(z), v=[*"pqrs", *v[4:]], s=Text(sets), y=y)


# The published results


@pytest.mark.parametrize(
    ("simplify", "ranges"),
    [
        (False, {"30.5 ≤ Age < 60.5", "1.55 ≤ Score < 3.55"}),
        (True, {"30 < Age ≤ 60", "1.5 < Score ≤ 3.5"}),
    ],
)
def test_the_artificial_concept(simplify, ranges):
    data = concept()
    model = ELEM2Learner(simplify)(data)
    assert per_class(model) == [3, 1] or (simplify and len(model.rules) <= 4)
    assert set(conditions(model.rules[-1])) == {*ranges, "Color is red or yellow"}
    assert accuracy(model, data) == min(rule.accuracy for rule in model.rules) == 1


@pytest.mark.parametrize(("problem", "low", "high"), [(1, 1, 1), (2, 0.75, 0.81), (3, 0.96, 0.97)])
def test_the_monks(problem, low, high):
    model = ELEM2Learner(simplify=False)(reference(f"monks-{problem}-train.tab"))
    assert low <= accuracy(model, reference(f"monks-{problem}-test.tab")) <= high


def test_iris():
    assert per_class(ELEM2Learner(simplify=False)(Table("iris"))) == [1, 3, 3]
    assert per_class(ELEM2Learner(simplify=False, negations=False)(Table("iris"))) == [1, 3, 4]
    assert doctest.testmod(learner) == (0, 1)


# Against slow versions


@given(seeds, st.booleans())
def test_the_search_finds_the_highest_sig(seed, negations):
    data = mixed(seed, 30)
    examples, _ = read_examples(open_source(data, separators={"s": "|"}), lambda _: None)
    is_own, search = data.Y == 0, Search(examples, negations)
    masks = []
    for column, codes, is_ordered in zip(
        examples.columns, examples.codes, examples.is_ordered, strict=True
    ):
        size = len(column.labels)
        if column.name == "s":
            has = list(column.membership.toarray()[codes].T > 0)
            masks += has + [~mask & column.answered[codes] for mask in has if negations]
        elif is_ordered:
            inside = [(a <= codes) & (codes < b) for a, b in combinations(range(size + 1), 2)]
            masks += inside + [~mask & (codes < size) for mask in inside if negations]
        else:
            subsets = chain(*(combinations(range(size), count) for count in range(1, size)))
            masks += [np.isin(codes, subset) for subset in subsets]

    def sig(mask):
        return mask.mean() * (is_own[mask].mean() - is_own.mean()) if mask.any() else 0

    histograms = [search.histogram(np.flatnonzero(rows)) for rows in (is_own, ~is_own)]
    test = search.best(*histograms, is_own.sum(), (~is_own).sum(), None)
    assert sig(examples.passes(test)) == pytest.approx(max(map(sig, masks)))


@both
@settings(max_examples=12)
@given(seeds)
def test_predictions_follow_from_the_printed_rules(simplify, seed):
    train, test = mixed(seed), mixed(seed + 1)
    model = ELEM2Learner(simplify, separators={"s": "|"})(train)
    commonest = sorted("abc", key=lambda label: -cells(train, "y").count(label))
    expected = [
        vote(model, row, commonest) if simplify else classify(model.rules, row, commonest)
        for row in as_rows(test)
    ]
    explanation, (values, probabilities) = model.explain(test), model(test, model.ValueProbs)
    found = zip(values.astype(int), explanation.matches, strict=True)
    assert [("abc"[code], MATCHES[match]) for code, match in found] == expected
    np.testing.assert_allclose(probabilities.sum(axis=1), 1)
    assert probabilities.argmax(axis=1).tolist() == values.tolist()
    assert all(
        at < 0 or model.rules[at].code == code
        for at, code in zip(explanation.rules, values, strict=True)
    )


@both
@settings(max_examples=12)
@given(seeds)
@pytest.mark.long
def test_the_figures_follow_from_the_printed_rules(simplify, seed):
    data = mixed(seed)
    rows = as_rows(data)
    for rule in ELEM2Learner(simplify, separators={"s": "|"})(data).rules:
        covered = [all(holds(text, row) for text in conditions(rule)) for row in rows]
        count = Counter(
            (own, row["y"] == rule.target) for own, row in zip(covered, rows, strict=True)
        )
        p, n, missed, spared = (count[key] + 0.5 for key in product((True, False), repeat=2))
        assert rule.covers(data).tolist() == covered
        assert (rule.coverage, rule.quality) == pytest.approx(
            (sum(covered), log(p * spared / n / missed))
        )


@both
@settings(max_examples=4)
@given(seeds)
@pytest.mark.long
def test_weights_sparsity_and_row_order(simplify, seed):
    data, learn = mixed(seed), ELEM2Learner(simplify, separators={"s": "|"})
    weights = 1 + np.arange(len(data)) % 3
    weighted = Table.from_numpy(data.domain, data.X, data.Y, data.metas, weights.astype(float))
    assert learn(weighted).rules == learn(data[np.arange(len(data)).repeat(weights)[::-1]]).rules
    assert str(learn(data.to_sparse())) == str(learn(data))


# Simplifying, and the options


def test_noise_does_not_become_rules():
    model = ELEM2Learner()(noisy_concept(4000))
    assert len(model.rules) <= 12
    assert accuracy(model, noisy_concept(5000, noise=0)) > 0.98
    assert ELEM2Learner()(noisy_concept(20_000, noise=0.5)).rules == []


def test_mushroom_is_learnt_exactly():
    data = reference("mushroom.tab.gz")
    model = ELEM2Learner()(data)
    assert (accuracy(model, data), len(model.rules) <= 10) == (1, True)


@both
@pytest.mark.parametrize(
    ("option", "is_met"),
    [
        ({"min_accuracy": 0.97}, lambda rule: rule.accuracy >= 0.97),
        ({"min_quality": 3.5}, lambda rule: rule.quality >= 3.5),
        ({"min_coverage": 40}, lambda rule: rule.coverage >= 40),
        ({"max_length": 2}, lambda rule: len(rule.conditions) <= 2),
        ({"negations": False}, lambda rule: not any(c.negated for c in rule.conditions)),
    ],
    ids=lambda value: str(value) if isinstance(value, dict) else "",
)
def test_each_limit_holds(simplify, option, is_met):
    data = Table("heart_disease")
    assert not all(map(is_met, ELEM2Learner(False)(data).rules))
    rules = ELEM2Learner(simplify, **option)(data).rules
    assert rules
    assert all(map(is_met, rules))


# Small cases


@both
def test_a_tiny_threshold_separates_as_printed(simplify):
    model = ELEM2Learner(simplify)(table("y", x=[1e-7, 2e-7, 8e-7, 9e-7], y=list("aabb")))
    assert [rule.premise for rule in model.rules] == ["x < 5e-07", "x ≥ 5e-07"]


@both
def test_without_negations_values_are_listed(simplify):
    data = table("y", colour=["red", "green", "blue"], y=["no", "yes", "yes"])
    assert (
        ELEM2Learner(simplify, negations=False)(data).rules[1].premise == "colour is blue or green"
    )
    assert ELEM2Learner(simplify)(data).rules[1].premise == "colour is not red"


@both
def test_one_class_and_a_row_of_gaps(simplify):
    data = table("y", x=[1, 2, 3, None], y=list("aaab"))
    value, probabilities = ELEM2Learner(simplify)(data[:3])(data[3:], 2)
    assert (value.tolist(), probabilities.tolist()) == ([0], [[1, 0]])


@both
def test_unlabelled_rows_are_ignored_whatever_the_preprocessor(simplify):
    data = table("y", x=[1, None, 8, 9], y=["a", "a", "b", None])
    model = ELEM2Learner(simplify, preprocessors=Randomize(Randomize.RandomizeMetas))(data)
    assert model.totals == (2, 1)
    assert model(data[2:]).tolist() == [1, 1]


def test_identical_rows_get_a_rule_only_above_the_prior():
    model = ELEM2Learner(False)(table("y", x=list("pppqqq"), y=list("aababb")))
    assert [(rule.premise, rule.target) for rule in model.rules] == [
        ("x is p", "a"),
        ("x is q", "b"),
    ]


@both
def test_exclusive_or(simplify):
    data = table("y", u=list("ppqq" * 5), v=list("pqpq" * 5), y=list("abba" * 5))
    assert accuracy(ELEM2Learner(simplify)(data), data) == 1


def test_members_of_sets_are_found_in_any_spelling():
    genres = ["Drama|War", "Comedy", "War|Drama", "Comedy|War", "Drama", "[]"] * 3
    model = ELEM2Learner()(table("y", genres=Text(genres), y=list("ababab" * 3)))
    assert [rule.premise for rule in model.rules] == ["genres has Drama", "genres lacks Drama"]
    assert model(table(genres=Text(["Noir| drama", "Dramatic"]))).tolist() == [0, 1]


def test_an_option_with_a_comma_is_found_in_a_single_row():
    answers = Text(["Bus, No, I walk", "Bus, Car", "No, I walk", "Car", "Bus"] * 2)
    model = ELEM2Learner(separators={"s": ","})(table("y", s=answers, y=list("ababb" * 2)))
    assert model.rules[0].premise == "s has “No, I walk”"
    assert model.rules[0].covers(table(s=Text(["No, I walk", "No, Car"]))).tolist() == [True, False]


def test_discretized_columns_are_ordered():
    data = concept()
    rule = ELEM2Learner(False, preprocessors=Discretize(EDADB()))(data).rules[-1]
    assert "30.5 ≤ Age < 60.5" in conditions(rule)
    assert rule.covers(data).tolist() == (data.Y == 1).tolist()


# With Orange


def test_cross_validation():
    results = CrossValidation(k=5)(Table("heart_disease"), [ELEM2Learner()])
    assert CA(results)[0] > 0.75
    assert AUC(results)[0] > 0.8


@pytest.mark.long
def test_a_saved_model_serves_other_tables_in_a_new_process(tmp_path):
    data = mixed(1, 200)
    model, columns = ELEM2Learner()(data), as_rows(data)
    own = {name: [row[name] for row in columns] for name in ("z", "v", "x")}
    own["v"][0] = "a new value"
    other = table(extra=list(range(200)), s=Text(data.get_column("s")), **own)
    (tmp_path / "saved").write_bytes(pickle.dumps((model, other)))
    code = "import pickle; m, d = pickle.load(open('saved', 'rb')); m(d, 1).dump('out')"
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)
    np.testing.assert_allclose(np.load(tmp_path / "out", allow_pickle=True)[1:], model(data, 1)[1:])


def test_arrays_and_single_rows():
    iris = Table("iris")
    model = ELEM2Learner()(iris)
    assert model(iris.X).tolist() == model(iris).tolist()
    assert model(iris[149]) == 2


@both
def test_progress_rises_and_can_cancel(simplify):
    seen, data = [], Table("heart_disease")
    ELEM2Learner(simplify)(data, seen.append)
    assert np.all(np.diff(seen) > -1e-12)
    assert seen[-1] == 1

    def cancel(done):
        if done > 0.3:
            raise CancelledError

    with pytest.raises(CancelledError):
        ELEM2Learner(simplify)(data, cancel)


@pytest.mark.parametrize(
    ("options", "name", "words"),
    [
        ({}, "housing", "'MEDV' holds numbers"),
        ({"min_accuracy": 80}, "iris", "min_accuracy"),
        ({"max_rules": 0}, "iris", "max_rules"),
        ({"max_length": 0}, "iris", "max_length"),
    ],
)
def test_errors_name_the_cause(options, name, words):
    with pytest.raises(ValueError, match=words):
        ELEM2Learner(**options)(Table(name))


@pytest.mark.parametrize("binarize", [True, False])
def test_a_trees_rules_are_its_leaves(binarize):
    data = Table("heart_disease")
    data = data[~np.isnan(data.X).any(axis=1)]
    tree = TreeLearner(binarize=binarize)(data)
    rules = rules_of(tree)
    covered = np.array([rule.covers(data) for rule in rules])
    assert covered.sum(axis=0).tolist() == [1] * len(data)
    assert [rules[at].code for at in covered.argmax(axis=0)] == tree(data).tolist()
    assert covered.sum(axis=1).tolist() == [rule.coverage for rule in rules]


@pytest.mark.parametrize("learn", [CN2Learner, CN2UnorderedLearner])
@pytest.mark.parametrize("name", ["iris", "titanic"])
def test_cn2s_rules_cover_the_same_rows(learn, name):
    data = Table(name)[::3]
    model = learn()(data)
    theirs = [rule.evaluate_data(data.X).tolist() for rule in model.rule_list if rule.selectors]
    assert [rule.covers(data).tolist() for rule in rules_of(model)] == theirs


def test_a_model_without_rules_is_named():
    with pytest.raises(ValueError, match="'naive bayes' has no classification rules"):
        rules_of(NaiveBayesLearner()(Table("titanic")))
