"""`Bargrams` against the paper, and against counting one row at a time."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from Orange.data import DiscreteVariable, Domain, Table

from orangecontrib.catviz.bargrams import Bargrams
from orangecontrib.catviz.columns import open_source, wholes
from orangecontrib.catviz.columns.memory.index import BitRows
from tests.tables import Text, reference, table


def test_table_1_of_the_paper():
    sets = DiscreteVariable("A", ["{a}", "{a,b}", "{a,b,c}", "{b,c}", "{}", "{d}"])
    data = Table.from_numpy(Domain([sets]), np.arange(5.0)[:, None])
    counts = Bargrams(data).counts({})["A"]
    assert counts == {"a": 3, "b": 3, "c": 2, "d": 0, "(none)": 1}
    assert [round(100 * n / sum(counts.values())) for n in counts.values()] == [33, 33, 22, 0, 11]


def test_any_all_and_none_of():
    bargrams = Bargrams(table(s=Text(["a", "b", "a;b", "c", ""])))
    assert bargrams.sets == {"s": ";"}
    assert bargrams.rows({"s": ["a", "b"]}).tolist() == [1, 1, 1, 0, 0]
    assert bargrams.rows({"s": ["a", "b"]}, all_of=["s"]).tolist() == [0, 0, 1, 0, 0]
    assert bargrams.rows({}, excluded={"s": ["a"]}).tolist() == [0, 1, 0, 1, 1]
    assert bargrams.rows({"s": "(none)"}).tolist() == [0, 0, 0, 0, 1]


def test_the_missing_cell_is_not_a_value_of_that_name():
    assert Bargrams(table(g=["x", None, "y"])).rows({"g": ["(missing)"]}).tolist() == [0, 1, 0]
    counts = Bargrams(table(g=["(missing)", None, None])).counts({})
    assert counts == {"g": {"(missing)": 1, "((missing))": 2}}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"choices": {"nope": ["x"]}}, "no column named 'nope'"),
        ({"choices": {"g": ["z"]}}, "'g' has no cell labelled 'z'"),
        ({"choices": {}, "all_of": ["g"]}, "'g' holds no sets"),
    ],
)
def test_bad_choices_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        Bargrams(table(g=["x", "y"])).counts(**arguments)


@st.composite
def questions(draw):
    """Each row as the labels that it has in each column, with the table and some choices."""
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    size = draw(st.sampled_from([1, 7, 63, 64, 65, 200]))
    few = random.choice(["p", "q", "r", None], size).tolist()
    many = random.choice([*(f"v{at}" for at in range(40)), None], size).tolist()
    numbers = random.choice([0, 1, 5, None], size).tolist()
    sets = [random.choice(list("abcde"), random.integers(4)).tolist() for _ in range(size)]
    weights = random.integers(3, size=size) + 1 if draw(st.booleans()) else None
    cells = Text("|".join(members) for members in sets)
    data = table(
        weights=weights, few=["p", *few[1:]], many=Text(v or "" for v in many), n=numbers, s=cells
    )
    plain = {"few": ["p", *few[1:]], "many": many, "n": numbers}
    rows = [
        {name: {"(missing)" if own[at] is None else str(own[at])} for name, own in plain.items()}
        | {"s": set(sets[at]) or {"(none)"}}
        for at in range(size)
    ]
    labels = {name: sorted(set().union(*(row[name] for row in rows))) for name in rows[0]}
    some = st.fixed_dictionaries(
        {},
        optional={name: st.lists(st.sampled_from(own), max_size=3) for name, own in labels.items()},
    )
    return data, rows, draw(some), draw(some), draw(st.booleans())


@settings(max_examples=150)
@given(questions())
def test_counts_equal_a_slow_count(question):
    data, rows, chosen, excluded, needs_all = question

    def matches(row):
        for name, labels in chosen.items():
            test = all if needs_all and name == "s" else any
            if labels and not test(label in row[name] for label in labels):
                return False
        return not any(label in row[name] for name, own in excluded.items() for label in own)

    expected = {name: Counter() for name in rows[0]}
    for row, weight in zip(rows, open_source(data).weights, strict=True):
        for name, labels in row.items():
            expected[name].update(dict.fromkeys(labels, weight * matches(row)))
    bargrams = Bargrams(data, list(rows[0]), separators={"s": "|"})
    options = {"all_of": ["s"] * needs_all, "excluded": excluded}
    assert bargrams.rows(chosen, **options).tolist() == list(map(matches, rows))
    assert bargrams.counts(chosen, **options) == {name: dict(own) for name, own in expected.items()}


def test_a_table_of_several_blocks():
    codes = np.random.default_rng(0).integers(3, size=(1_100_000, 2))
    data = Table.from_numpy(Domain([DiscreteVariable(n, list("abc")) for n in "xy"]), codes * 1.0)
    counts = Bargrams(data).counts({"x": ["b"]})["y"]
    assert list(counts.values()) == np.bincount(codes[codes[:, 0] == 1, 1]).tolist()


@given(st.lists(st.booleans(), max_size=300), st.integers(0, 70))
def test_rows_as_bits(mask, count):
    rows = BitRows.of(np.array(mask, dtype=bool))
    assert (len(rows), rows.mask().tolist()) == (sum(mask), mask)
    assert rows.first(count).tolist() == np.flatnonzero(mask)[:count].tolist()


def test_combinations_and_sizes():
    source = open_source(table(s=Text(["b|a", "A|b|a", "a + b", "", "c"])), separators={"s": "|"})
    combinations, sizes = (read(source.sets("s")) for read in (wholes.combinations, wholes.sizes))
    assert source.codes(combinations).tolist() == [0, 0, 1, 3, 2]
    assert combinations.labels == ("a + b (1)", "a + b (2)", "c")
    assert [(*sizes.labels, "?")[code] for code in source.codes(sizes)] == list("221?1")


def test_identifiers_and_prose_are_left_out_but_can_be_chosen():
    size = 60
    data = table(
        row=list(range(size)),
        userId=list(range(0, 7 * size, 7)),
        price=list(range(0, 7 * size, 7)),
        title=Text(f"Film {at}" for at in range(size)),
        plot=Text(
            f"In part {at % 50} a man walks far out into the wide and windy hills"
            for at in range(size)
        ),
        builder=Text(f"SceneBuilder {at % 20}" for at in range(size)),
    )
    bargrams = Bargrams(data)
    assert set(bargrams.left_out) == {"row", "userId", "title", "plot"}
    assert bargrams.left_out["plot"] == "free text"
    assert list(bargrams.counts({})) == ["price", "builder"]
    assert bargrams.counts({"title": ["Film 21"]})["builder"]["SceneBuilder 1"] == 1


@pytest.mark.parametrize(
    ("file", "sets", "left_out"),
    [
        ("movielens-movies.csv", {"genres"}, {"movieId", "title"}),
        (
            "netflix-titles.csv",
            {"director", "casts", "country", "listed_in"},
            {"show_id", "title", "descriptions"},
        ),
        ("msweb.tab.gz", {"pages"}, set()),
    ],
)
def test_what_real_files_show(file, sets, left_out):
    bargrams = Bargrams(reference(file))
    assert (set(bargrams.sets), set(bargrams.left_out)) == (sets, left_out)


def test_the_surveys_multiple_choice_questions():
    data = reference("stackoverflow-survey-2023.csv")
    texts = [variable for variable in data.domain if not variable.is_continuous]
    listing = {v.name for v in texts if any(";" in v.str_val(x) for x in data.get_column(v))}
    bargrams = Bargrams(data)
    assert set(bargrams.sets) == listing - {"SOAI"}  # which asks for free text
    assert set(bargrams.left_out) == {"ResponseId", "SOAI"}
