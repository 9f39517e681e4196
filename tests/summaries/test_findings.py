import numpy as np
import pytest
from Orange.data import Table

from benchmarks.surveys import NOISES, planted, survey
from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.columns.memory import measured
from orangecontrib.catviz.summaries import GuidedSummary
from orangecontrib.catviz.summaries.chance import Chance
from tests.tables import Text, table

ONE, TWO = {"c1": ["b"]}, {"c1": ["b"], "c3": ["a"]}


def first(data, *arguments, aggregate="mean", split=None, **options):
    guide = GuidedSummary(data, "x", "y", aggregate, split=split)
    return guide.findings({}, *arguments, **options)[0]


@pytest.mark.parametrize("noise", NOISES)
def test_noise_gives_next_to_no_findings(noise):
    guides = (
        GuidedSummary(survey(seed, 1500, 5, noise, uneven=True), "x", "y") for seed in range(20)
    )
    assert sum(bool(guide.findings({}) or guide.reversals({})) for guide in guides) <= 1


@pytest.mark.parametrize("where", [ONE, TWO])
@pytest.mark.parametrize("kind", ["value", "trend"])
def test_a_planted_exception_ranks_first_and_the_rest_is_folded(kind, where):
    found = GuidedSummary(planted(survey(0, 5000, 6), where, kind), "x", "y").findings({}, kind)
    assert [finding.constraints for finding in found] == [where]
    assert str(found[0]).startswith("Where c1 is b")
    assert found[0].what.endswith("the trend reverses" if kind == "trend" else "higher")


@pytest.mark.parametrize("aggregate", ["median", "min", "max", "sum"])
def test_other_aggregates_find_it_too(aggregate):
    data = planted(survey(0, 5000, 4), ONE, "value")
    data = Table.from_numpy(data.domain, data.X, -data.Y if aggregate == "max" else data.Y)
    assert first(data, aggregate=aggregate).constraints == ONE


def test_an_exception_that_neither_of_its_buttons_hints_at():
    a, b, x = np.random.default_rng(0).integers([2, 4, 8], size=(4000, 3)).T
    y = np.random.default_rng(1).normal(size=4000) + np.where(a, 1, -1) * np.where(b, -1, 3)
    guide = GuidedSummary(table(a=a.tolist(), b=b.tolist(), x=x.tolist(), y=y.tolist()), "x", "y")
    assert guide.findings({}, depth=1) == []
    assert guide.findings({}, depth=2)[0].constraints["b"] == ["0"]


def test_three_buttons_and_a_search_from_constraints():
    where = {**TWO, "c0": ["f"]}
    guide = GuidedSummary(planted(survey(0, 40_000, 4), where, "trend"), "x", "y")
    assert guide.findings({}, "trend", depth=3)[0].constraints == where
    assert guide.findings(TWO, "trend", depth=1)[0].where == "c0 is f"


def test_sentences_on_extremes_counts_and_lines():
    data = planted(survey(0, 9000, 3), ONE, "trend")
    assert first(data, "max").what == "the highest point moves from 9 to 0"
    early = data[(data.get_column("c1") != 1) | (data.get_column("x") < 3)]
    assert "larger share of the rows" in first(early, aggregate="count").what
    g, line, x = np.random.default_rng(0).integers([5, 2, 6], size=(6000, 3)).T
    y = np.random.default_rng(1).normal(size=6000) + line * np.where(g, 2, 2.5 - x)
    data = table(g=g.tolist(), line=line.tolist(), x=x.tolist(), y=y.tolist())
    assert str(first(data, "crossings", split="line")).endswith("the lines cross 1 time, not 0.")
    assert first(data, "order", split="line").constraints == {"g": ["0"]}


def test_a_member_of_a_set_can_be_a_finding():
    random = np.random.default_rng(0)
    tags = [random.choice(list("abcde"), 2).tolist() for _ in range(1000)]
    y = random.normal(size=1000) + [2 * ("d" in own) for own in tags]
    data = table(x=[1, 2, 3, 4] * 250, y=y.tolist(), tags=Text(map("|".join, tags)))
    assert first(data).where == "tags has d"


def test_neither_an_outlier_nor_an_identifier_is_a_finding():
    y = [*np.random.default_rng(0).normal(size=99), 1e6]
    data = table(
        id=[f"r{at}" for at in range(100)], shop=[*"abc" * 33, "z"], x=[1, 2, 3, 4] * 25, y=y
    )
    assert GuidedSummary(data, "x", "y").findings({}) == []


def test_a_large_table_is_sampled_but_counted_in_full(monkeypatch):
    monkeypatch.setattr(measured, "MOST_SEARCHED", 1000)
    data = planted(survey(0, 5000, 3), ONE, "value")
    assert first(data).rows == np.count_nonzero(data.get_column("c1") == 1)


def test_weights_that_are_not_whole_add_no_evidence():
    data = survey(0, 1000, 4)
    weights = np.random.default_rng(0).uniform(100, 900, 1000)
    assert (
        GuidedSummary(Table.from_numpy(data.domain, data.X, data.Y, W=weights), "x", "y").findings(
            {}
        )
        == []
    )


@pytest.mark.parametrize("is_categorical", [False, True])
def test_simpsons_paradox(is_categorical):
    random = np.random.default_rng(0)
    group = random.integers(3, size=900)
    x = np.clip(2 * group + random.integers(-2, 3, size=900), 0, 4)
    columns = {
        "x": [f"x{at}" for at in x] if is_categorical else x.tolist(),
        "other": list("ab" * 450),
    }
    y = 6 * group - x + random.normal(size=900)
    (found,) = GuidedSummary(table(g=group.tolist(), y=y.tolist(), **columns), "x", "y").reversals(
        {}
    )
    assert found.split == "g"
    assert (
        is_categorical
        or str(found) == "Within every group of g, mean y falls, though overall it rises."
    )
    y[group == 2] += 3 * x[group == 2]
    assert (
        GuidedSummary(table(g=group.tolist(), y=y.tolist(), **columns), "x", "y").reversals({})
        == []
    )


@pytest.mark.parametrize("kind", ["mean", "median", "min", "max", "sum"])
def test_draws_vary_as_real_random_subsets_do(kind):
    random, values = np.random.default_rng(0), np.linspace(0, 1, 400) ** 2
    source = open_source(table(x=[1] * 400, y=values.tolist()))
    measured = source.measures([source.plain("x")], source.variable("y"), [], None)
    drawn = Chance(measured, kind).draws(np.array([[40.0]]))
    if kind == "sum":  # the subset's size at a point varies too
        real = [10 * values[random.random(400) < 0.1].sum() for _ in range(2000)]
    else:
        real = [getattr(np, kind)(random.choice(values, 40, replace=False)) for _ in range(2000)]
    assert abs(drawn.mean() - np.mean(real)) < 0.4 * np.std(real)
    assert 0.5 < drawn.std() / np.std(real) < 1.5


def test_the_amount_is_averaged_over_the_rows_of_the_subset():
    """Three rows lie far off, and would set the tone if every point counted alike."""
    x = np.array([0] * 403 + [1] * 500)
    inside = np.r_[np.arange(403) < 3, np.arange(500) < 100]
    y = np.random.default_rng(0).normal(0, 0.1, 903) + inside * np.where(x, 5, 50)
    data = table(x=x.tolist(), y=y.tolist(), g=np.where(inside, "in", "out").tolist())
    gaps = y - np.array([y[x == 0].mean(), y[x == 1].mean()])[x]
    found = GuidedSummary(data, "x", "y").findings({})[0]
    assert found.what == f"mean y is {gaps[inside].mean():.3g} higher"
