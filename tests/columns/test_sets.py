import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.columns.reading.cells import SEPARATORS, fold, split
from tests.tables import Text, reference, table


def members(texts, separator=None, kind=Text):
    source = open_source(table(s=kind(texts)), separators={"s": separator} if separator else None)
    column = source.sets("s")
    return column and dict(zip(column.labels, source.count([column])[0][0], strict=True))


@pytest.mark.parametrize("kind", [Text, list], ids=["text", "categorical"])
@pytest.mark.parametrize(
    "write",
    [
        "|".join,
        "; ".join,
        ", ".join,
        "\n".join,
        "\r\n".join,
        repr,
        lambda items: repr(items).replace("'", '"').replace(" ", ""),
        lambda items: f"[{', '.join(items)}]",
        lambda items: f"{{{','.join(items)}}}",
    ],
)
def test_every_notation_gives_the_same_members(write, kind):
    sets = [["red", "blue"], ["blue"], ["green", "red"], ["red"], ["blue", "green", "red"]]
    assert members([write(items) for items in sets], kind=kind) == {"red": 4, "blue": 3, "green": 2}


def test_items_are_trimmed_counted_once_and_folded():
    assert members(["a; b", "b;a", "a;;A;", "", "ab"]) == {"a": 3, "b": 2, "ab": 1}


def test_unicode_forms_merge_under_the_commonest_spelling():
    assert members(["Café|tea", "Café", "cafe\u0301|tea"]) == {"Café": 3, "tea": 2}


def test_a_rare_member_in_the_last_row_counts():
    assert members(["a"] * 5000 + ["a;z"]) == {"a": 5001, "z": 1}


def test_survey_options_may_hold_the_separator():
    car, walk = "Car (own, rented)", "No, I walk"
    answers = [f"Bus, {car}", car, walk, "Bus", walk, f"Bus, {walk}"]
    assert members(answers) == {"Bus": 3, car: 2, walk: 3}


def test_quotes_and_escapes_in_lists():
    texts = ["['a, b', \"it's\"]", '["\\u017diga", "a, b"]', "[]"]
    assert members(texts) == {"a, b": 2, "it's": 1, "Žiga": 1}


@pytest.mark.parametrize(
    "texts",
    [
        ["Third Man, The (1949)", "Birds, The (1963)", "Heat (1995)", "Fly, The (1986)"],
        ["It rained, so we stayed in.", "Well, the food was cold, and late.", "No complaints."],
        ["Curie, Marie", "Curie, Pierre", "Noether, Emmy", "Boulez, Pierre"],
        ["March 3, 2020", "March 9, 2021", "May 3, 2020", "March 3, 2021"],
        ["1,200", "3,200", "1,450", "200", "12,200,000"],
        ["1,5", "2,5", "5,1", "2,1"],
        ["[46.05, 14.5]", "[35.6, 139.7]"],
        ['{"a": 1, "b": 2}', '{"a": 3}'],
        ["red", "green", ""],
    ],
    ids=lambda texts: texts[0],
)
def test_what_is_not_a_set(texts):
    assert members(texts) is None


def test_the_user_overrules_detection():
    assert members(["Curie, Marie", "Curie, Pierre"], ",") == {"Curie": 2, "Marie": 1, "Pierre": 1}
    assert open_source(table(s=Text(["a|b", "b|a"])), separators={"s": None}).sets("s") is None


@pytest.mark.parametrize(("name", "separator"), [("s", "~"), ("x", ";")])
def test_an_impossible_separator_names_the_column(name, separator):
    with pytest.raises(ValueError, match=f"'{name}' cannot be split"):
        open_source(table(s=Text(["a"]), x=[1]), separators={name: separator})


def test_rows_with_any_of_the_members():
    source = open_source(table(s=Text(["a", "b", "a;b", "c"])))
    column = source.sets("s")
    chosen = [column.labels.index(label) for label in "ab"]
    assert source.select(column, chosen).mask().tolist() == [True, True, True, False]


@given(st.lists(st.lists(st.sampled_from("abcde")), min_size=1))
def test_counts_equal_plain_counting(sets):
    expected = {item: sum(item in one for one in sets) for each in sets for item in each}
    assert members([";".join(items) for items in sets], ";") == expected


@given(st.text("ab ,;|\n()[]{}'\"\\&u0"), st.sampled_from(sorted(SEPARATORS.keys() - {"[]"})))
def test_splitting_loses_no_text(text, separator):
    assert separator.join(split(text, separator)) == ("" if text == "[]" else text)  # the empty set


_SYNTAX = [
    *"ab1. ,;|\n\r\t()[]{}'\"\\&#:",
    "\\u00e9",
    "\\ud800",
    "&amp;",
    "NA",
    "ß",
    "\u0301",
    "\0",
]
_CELLS = st.lists(st.sampled_from(_SYNTAX)).map("".join) | st.text()


@settings(max_examples=300)
@given(
    st.lists(_CELLS | _CELLS.map("[{}]".format), min_size=1), st.sampled_from([None, *SEPARATORS])
)
def test_any_text_gives_clean_members(texts, separator):
    found = members(texts, separator) or {}
    assert all(label == label.strip() and label.encode() for label in found)
    assert all(1 <= count <= len(texts) for count in found.values())
    assert len({fold(label) for label in found}) == len(found)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("movielens-movies.csv", {"genres"}),
        ("netflix-titles.csv", {"director", "casts", "country", "listed_in"}),
        ("msweb.tab.gz", {"pages"}),
        ("soybean.tab", set()),
    ],
)
def test_sets_in_real_files(file, expected):
    source = open_source(reference(file))
    assert {variable.name for variable in source.data.domain if source.sets(variable.name)} == (
        expected
    )
