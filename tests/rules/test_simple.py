"""The default learner: its figures, its sizes, its wording, and its parts against slow versions."""

import pickle
from itertools import product

import numpy as np
import pytest
from Orange.data import Table
from Orange.preprocess import Discretize

from benchmarks.tables import noise_table, noisy_concept
from orangecontrib.catviz.columns import open_rows
from orangecontrib.catviz.discretize import EDADB
from orangecontrib.catviz.rules import ELEM2Learner
from orangecontrib.catviz.rules.questions import FROM, HIGH, LOW, Question, ask
from orangecontrib.catviz.rules.simple.binned import Clause
from orangecontrib.catviz.rules.simple.reading import read_bins
from orangecontrib.catviz.rules.simple.tally import Draft, Tally
from orangecontrib.catviz.rules.simple.validation import folds, rights
from tests.concept import concept
from tests.rules.printed import conditions
from tests.tables import Text, cells, orders, table

HEART = Table("heart_disease")
both = pytest.mark.parametrize("simplify", [True, False], ids=["simple", "published"])


def accuracy(model, data):
    return np.mean(model(data) == data.Y)


def said(model):
    return {text for rule in model.rules for text in conditions(rule)}


def learnt(rule, **columns):
    """The model of a table with every combination of these values, ten times over."""
    rows = [dict(zip(columns, own, strict=True)) for own in product(*columns.values())] * 10
    classes = ["yes" if rule(**row) else "no" for row in rows]
    data = table("y", y=classes, **{name: [row[name] for row in rows] for name in columns})
    model = ELEM2Learner()(data)
    assert accuracy(model, data) == 1
    return model


# Honest figures


@both
@pytest.mark.long
def test_the_expected_accuracy_is_that_on_new_rows(simplify):
    data = noisy_concept(6_000, columns=8, noise=0.2)
    model = ELEM2Learner(simplify)(data[:1_000])
    assert model.expected_accuracy == pytest.approx(accuracy(model, data[1_000:]), abs=0.04)
    assert simplify or accuracy(model, data[:1_000]) > model.expected_accuracy + 0.15


@both
@pytest.mark.long
def test_a_rules_expected_accuracy_is_nearer_the_truth_than_its_own(simplify):
    data = noisy_concept(6_000, columns=8, noise=0.25)
    models = [ELEM2Learner(simplify)(data[at : at + 400]) for at in range(0, 2_000, 400)]
    rules, new = [rule for model in models for rule in model.rules], data[2_000:]
    truth = np.mean([np.mean(new.Y[rule.covers(new)] == rule.code) for rule in rules])
    expected, own = np.mean([(rule.expected_accuracy, rule.accuracy) for rule in rules], axis=0)
    assert abs(expected - truth) < abs(own - truth) / 2


def test_noise_gives_no_rule():
    models = [ELEM2Learner()(noise_table(seed, (40, 600, 2_000))) for seed in range(20)]
    silent = [model for model in models if not model.rules]
    assert len(silent) >= 19
    assert all(own.expected_accuracy == max(own.totals) / sum(own.totals) for own in silent)


def test_a_saved_model_keeps_its_estimate_and_no_rows():
    model = ELEM2Learner()(noisy_concept(5_000, columns=8))
    saved = pickle.dumps(model)
    assert len(saved) < 20_000
    assert pickle.loads(saved).expected_accuracy == model.expected_accuracy
    with pytest.raises(ValueError, match="saved model"):
        pickle.loads(saved).resized(1)


# Fewer or better


@both
def test_max_rules_keeps_the_most_useful(simplify):
    data, former = noisy_concept(600, columns=8), set()
    usual = ELEM2Learner(simplify)(data)
    for count in (1, 2, 3):
        model = ELEM2Learner(simplify, max_rules=count)(data)
        assert len(model.rules) == count
        assert former <= set(model.rules) <= set(usual.rules)
        assert usual.resized(count)(data).tolist() == model(data).tolist()
        former = set(model.rules)
    assert accuracy(model, data) > (0.8 if simplify else 0.6)


@pytest.mark.long
def test_there_are_rules_beyond_the_knee():
    usual = ELEM2Learner()(HEART)
    curve, longer = usual.curve(), ELEM2Learner(max_rules=len(usual.rules) + 2)(HEART)
    assert len(usual.rules) == curve.knee == len(longer.rules) - 2
    assert set(usual.rules) < set(longer.rules)
    assert curve.accuracies[0] == pytest.approx(164 / 303)
    assert longer.expected_accuracy == curve.accuracies[curve.knee + 2]


# Wording


def test_a_single_value_is_named():
    model = learnt(
        lambda tip, seats: tip == 0 and seats == 1, tip=[0, 0.01, 1.25, 3.5], seats=[0, 1, 2, 3, 6]
    )
    assert set(conditions(model.rules[-1])) == {"tip is 0", "seats is 1"}


def test_a_threshold_is_round_where_that_covers_the_same_rows():
    model = learnt(lambda x: x > 19, x=[3.17, 11.92, 18.61, 22.43, 29.08, 41.55])
    assert said(model) <= {"x ≥ 20", "x < 20"} != set()


def test_a_stretch_of_a_scale_is_a_range():
    scale = ["Never", "Rarely", "Sometimes", "Often", "Always"]
    days = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
    model = learnt(lambda day, q: day in days[1:5] and q == "Never", day=days, q=scale)
    assert "day is from Tuesday to Friday" in said(model)


def test_columns_that_go_together_are_compared():
    random = np.random.default_rng(0)
    planned = random.uniform(10, 500, 800).round(1)
    actual, other = (planned + random.normal(0, 5, 800)).round(2), random.uniform(10, 500, 800)
    columns = {"planned": list(planned), "actual": list(actual), "other": list(other)}
    late = table("y", y=list(np.where(actual > planned, "late", "on time")), **columns)
    model = ELEM2Learner()(late)
    assert said(model) == {"actual > planned", "actual ≤ planned"}
    assert accuracy(pickle.loads(pickle.dumps(model)), late) == 1
    gap = table(planned=[None], actual=[1])
    assert not any(rule.covers(gap).any() for rule in model.rules)
    unlike = table("y", y=list(np.where(other > planned, "a", "b")), **columns)
    assert not any("other" in own and "planned" in own for own in said(ELEM2Learner()(unlike)))


def test_columns_that_were_cut_before_stay_ordered():
    data = concept()
    model = ELEM2Learner(preprocessors=Discretize(EDADB()))(data)
    assert accuracy(model, data) > 0.99
    assert all(" is " not in text for text in said(model) if "Age" in text)


# Questions


def asked(data, *question, subset=None):
    return ask(open_rows(data), Question(*question), subset, skip_obvious=True)


@pytest.mark.parametrize(("part", "code"), [(HIGH, 1), (LOW, 0)])
def test_high_and_low_are_about_a_quarter(part, code):
    data = orders()
    answer = asked(data, "km", part)
    assert 0.2 <= np.mean(code == answer.source.data.Y) <= 0.3
    assert answer.question.threshold % 5 == 0
    assert (
        answer.source.data.Y.tolist()
        == (data.get_column("km") >= answer.question.threshold).tolist()
    )
    assert list(answer.obvious) == ["miles"]
    assert "miles" not in answer.source.data.domain


def test_a_threshold_and_a_member_and_a_subset():
    data = orders()
    classes = asked(data, "price", FROM, 42.5).source.data
    assert classes.domain.class_var.values == ("under 42.5", "42.5 or more")
    sets = table(s=Text(["a|b", "b", "", "a|c", "c|b", "a"] * 5), x=list(range(30)))
    assert cells(asked(sets, "s", "a").source.data, "s")[:4] == [
        "with a",
        "without a",
        "?",
        "with a",
    ]
    chairs = data[data.get_column("product") == 0]
    answer = asked(data, None, subset=chairs)
    assert answer.source.data.Y.sum() == len(chairs)
    assert set(answer.obvious) == {"product", "code"}
    assert any("price" in text for text in said(ELEM2Learner()(answer.source.data)))


def test_the_learner_sets_obvious_columns_aside_only_if_told():
    data = orders("region")
    assert ELEM2Learner()(data).rules[0].conditions[0].variable.name == "town"
    model = ELEM2Learner(skip_obvious=True)(data)
    assert "town" in model.left_out
    assert model.rules
    assert not any("town" in text for text in said(model))
    assert 0.4 < accuracy(model, data) < 0.9


def test_too_many_classes_are_refused_before_any_work():
    data = table("y", x=list(range(600)), y=[f"class {at // 2}" for at in range(600)])
    seen = []
    with pytest.raises(ValueError, match="300 classes"):
        ELEM2Learner()(data, seen.append)
    assert not seen


# The parts


@pytest.fixture(scope="module")
def binned():
    return read_bins(open_rows(Table("iris")), lambda _: None)[0]


def random_drafts(data, count):
    random = np.random.default_rng(0)
    for _ in range(count):
        allowed = np.arange(data.width) < random.integers(3, 15)
        clauses = [Clause(int(random.integers(4)), allowed)]
        yield Draft(int(random.integers(3)), clauses, data.covered(clauses), random.uniform(1, 5))


def slow_votes(data, drafts):
    votes = np.zeros((len(data), 3))
    for draft in drafts:
        votes[data.covered(draft.clauses), draft.target] += draft.vote
    return votes


def slow_loss(data, drafts):
    votes = slow_votes(data, drafts)
    shares, is_rest = np.exp(votes), ~votes.any(axis=1)
    shares[is_rest] = (np.bincount(data.classes[is_rest], minlength=3) + 0.5) ** 2
    right = shares[np.arange(len(data)), data.classes] / shares.sum(axis=1)
    return np.sum(2 * (1 - np.sqrt(right)))


def test_the_tally_keeps_the_loss_and_foresees_a_gain(binned):
    tally, drafts = Tally(binned), list(random_drafts(binned, 6))
    for count, draft in enumerate(drafts):
        gain = tally.best_vote(draft.target, draft.rows, np.array([draft.vote]))[1]
        tally.add(draft)
        before, after = (slow_loss(binned, drafts[:end]) for end in (count, count + 1))
        assert (tally.loss(), gain) == pytest.approx(
            (after, before - after - 0.002 * draft.vote**2)
        )
    tally.add(drafts[2], -1)
    assert tally.loss() == pytest.approx(slow_loss(binned, drafts[:2] + drafts[3:]))


def test_every_row_is_held_out_once_and_scored_as_by_hand(binned):
    parts = list(folds(binned))
    assert sum(test.totals for _, test in parts).tolist() == [50, 50, 50]
    train, test = parts[0]
    assert (train.totals + test.totals).tolist() == [50, 50, 50]
    drafts = list(random_drafts(train, 5))
    for count, found in enumerate(rights(drafts, train, test)):
        rest = train.counts(np.flatnonzero(~slow_votes(train, drafts[:count]).any(axis=1)))
        votes = slow_votes(test, drafts[:count])
        guesses = np.where(
            votes.any(axis=1), votes.argmax(axis=1), (rest + train.totals / 1e6).argmax()
        )
        assert found == test.weights @ (guesses == test.classes)
