"""Every sentence of a finding, against numbers that pandas computes from the rows."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from orangecontrib.catviz.summaries import GuidedSummary
from orangecontrib.catviz.summaries.sentences import rank_change
from tests.tables import table

ORDINALS = ["first", "second", "third", "fourth"]
AMONG = ", among the points with enough rows"


def drawn(seed, is_numeric):
    """Each group has a chart of its own, and its own share of the rows at each point."""
    random, size = np.random.default_rng(seed), 3000
    group, line = random.integers(5, size=size), random.integers(2, size=size)
    shares = random.dirichlet(np.full(4, 8), 5).cumsum(axis=1)
    x = (random.random(size)[:, None] > shares[group]).sum(axis=1)
    means = random.normal(size=(5, 2, 4)) + random.normal(20, 2, (5, 1, 1))
    return pd.DataFrame(
        {
            "x": x + 1 if is_numeric else np.take(list("ABCD"), x),
            "g": np.take(list("pqrst"), group),
            "line": np.take(["m", "n"], line),
            "y": means[group, line, x] + random.normal(0, 0.3, size),
        }
    )


def chart(rows, kind, split):
    keys = [rows.line if split else np.zeros(len(rows)), rows.x.astype(str)]
    return rows.groupby(keys).y.agg(kind).unstack()


def sign(word):
    return 1 if word in ("high", "higher", "rises") else -1


def about(text):
    return pytest.approx(float(text.replace(",", "")), rel=0.006)


def crossings(lines):
    return np.count_nonzero(np.diff(np.sign(lines.iloc[0] - lines.iloc[1])))


def check(what, old, new, sizes):
    """Assert the sentence, and give its form."""
    change = new - old

    def line(lines, name):
        return lines.iloc[0] if name is None else lines.loc[name]

    if found := re.fullmatch(r"\w+ y is ([\d.,]+) (higher|lower)", what):
        mean = (change * sizes).to_numpy().sum() / sizes.to_numpy().sum()
        assert sign(found[2]) * mean == about(found[1])
    elif found := re.fullmatch(r".* course, ([\d.,]+) (\w+) at (\w)(?: for (\w))?", what):
        assert sign(found[2]) * line(change, found[4])[found[3]] == about(found[1])
    elif found := re.fullmatch(r"total y is (high|low) for so many rows", what):
        assert sign(found[1]) * change.to_numpy().sum() > 0
    elif found := re.fullmatch(
        r"(?:a larger share .* is|.* high .*) at x (\w)(?: for (\w))?", what
    ):
        assert line(change, found[2])[found[1]] > 0
    elif found := re.fullmatch(r"(?:for (\w) )?the (\w+) point moves from (\w) to (\w)", what):
        find = "idxmin" if found[2] == "lowest" else "idxmax"
        assert [line(own, found[1]).agg(find) for own in (old, new)] == [found[3], found[4]]
        assert found[3] != found[4]
    elif found := re.fullmatch(r"the bars rank the other way", what):
        assert list(old.iloc[0].rank()) == list(new.iloc[0].rank(ascending=False))
    elif found := re.fullmatch(r"(\w) (falls|rises) from (\w+) to (\w+)", what):
        ranks = [int(own.iloc[0].rank(ascending=False)[found[1]]) for own in (old, new)]
        assert [[*ORDINALS[:3], "last"][rank - 1] for rank in ranks] == [found[3], found[4]]
        assert sign(found[2]) * (ranks[0] - ranks[1]) > 0
    elif found := re.fullmatch(r"the trend reverses", what):
        slopes = [np.polyfit(range(4), own.to_numpy().T, 1)[0] for own in (old, new)]
        assert np.all(slopes[0] * slopes[1] < 0)
    elif found := re.fullmatch(r"(\d+) of (\d+) steps from point to point go another way", what):
        differ = np.sign(np.diff(old)) != np.sign(np.diff(new))
        assert (differ.sum(), differ.size) == (int(found[1]), int(found[2]))
    elif found := re.fullmatch(r"the lines cross (\d+) times?, not (\d+)", what):
        assert [crossings(new), crossings(old)] == [int(found[1]), int(found[2])]
    else:
        found = re.fullmatch(r"the lines stand in another order", what)
        assert found, f"No check for: {what}"
        assert not old.rank().equals(new.rank())
    return found.re.pattern


def test_every_form_of_sentence_is_true_of_the_rows():
    forms = set()
    for seed in range(12):
        rows, split = drawn(seed, is_numeric=seed % 2), "line" if seed % 3 == 0 else None
        data = table(**rows.to_dict("list"))
        for kind in ("mean", "median", "max", "sum", "count"):
            guide = GuidedSummary(data, "x", "y", kind, split=split)
            for name in ["value", "min", "max", "trend"] + (
                ["order", "crossings"] if split else []
            ):
                for finding in guide.findings({}, name, depth=1):
                    ((column, labels),) = finding.constraints.items()
                    own = rows[rows[column].isin(labels)]
                    assert finding.rows == len(own)
                    scale = len(rows) / len(own) if kind in ("sum", "count") else 1
                    charts = chart(rows, kind, split), chart(own, kind, split) * scale
                    forms.add(check(finding.what, *charts, chart(own, "count", split)))
    assert len(forms) == 11


def test_one_bar_that_moves_does_not_turn_the_ranks_around():
    random = np.random.default_rng(0)
    x, is_odd = np.tile([0, 1, 2], 400), np.arange(1200) < 150
    y = np.where(is_odd, np.take([2, 3, 1], x), x + 1) + random.normal(0, 0.2, 1200)
    data = table(x=np.take(list("ABC"), x).tolist(), y=y.tolist(), g=is_odd.astype(str).tolist())
    assert (
        GuidedSummary(data, "x", "y").findings({}, "trend")[0].what == "C falls from first to last"
    )


def test_what_is_said_of_ranks_holds_in_every_group_and_with_ties():
    random, labels, said = np.random.default_rng(0), tuple("ABCD"), 0
    for _ in range(500):
        before, afters = random.integers(5, size=4) * 1.0, random.integers(5, size=(2, 4)) * 1.0
        what = rank_change(labels, before, afters)
        if found := re.fullmatch(r"(\w) is below (\w), though overall it is above", what):
            one, other = (labels.index(own) for own in found.groups())
            assert before[one] > before[other]
            assert np.all(afters[:, one] < afters[:, other])
            said += 1
        elif what:
            old = pd.DataFrame([before], columns=labels)
            for after in afters:
                check(what, old, pd.DataFrame([after], columns=labels), None)
    assert said


def test_a_claim_about_all_points_says_if_some_had_too_few_rows():
    x = np.r_[np.tile([1, 2, 3, 4], 300), np.tile([1, 2, 3], 50)]
    is_odd = np.arange(len(x)) >= 1200
    y = np.where(is_odd, -x, x) + np.random.default_rng(0).normal(0, 0.1, len(x))
    data = table(x=x.tolist(), y=y.tolist(), g=is_odd.astype(str).tolist())
    finding = GuidedSummary(data, "x", "y").findings({}, "trend")[0]
    assert finding.what == f"the trend reverses{AMONG}"
    assert all(a > b for a, b in pairwise(finding.y[0, :3]))
