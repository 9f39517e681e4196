"""Each kind of column in many wordings, and the columns that only look like it."""

from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orangecontrib.catviz.columns.reading.hints import Hint
from orangecontrib.catviz.columns.reading.numerals import by_pattern, numeral
from orangecontrib.catviz.columns.reading.scales import scale_order
from tests.reading.read import drawn, field_of, members, schema_of, values_of
from tests.tables import Text, table

RANDOM = np.random.default_rng(0)
OPTIONS = ["bus", "tram", "bike", "foot", "car"]
TICKS = RANDOM.random((120, 5)) < 0.45
TICKS[:, 3] |= ~TICKS.any(axis=1)
TICKS[:10] = False  # they skipped the question
CHOSEN = dict(zip(OPTIONS, TICKS.sum(axis=0).tolist(), strict=True))

# Multiple answers


@pytest.mark.parametrize(
    "mark", [";", "; ", ",", ", ", "|", " ", " / ", "/", "、", "；", "，", "\n", " + ", "، "]
)
@pytest.mark.parametrize("kind", [Text, list])
def test_answers_in_one_cell(mark, kind):
    texts = [mark.join(np.array(OPTIONS)[own]) for own in TICKS]
    data = table(x=kind(texts if kind is Text else (text or None for text in texts)))
    assert members(data, "x") == CHOSEN


def test_an_option_may_hold_the_comma_that_parts_them():
    options = np.array(["Bus (local, regional)", "No, I walk", "Bike", "Tram", "Car"])
    data = table(x=Text(", ".join(options[own]) for own in TICKS))
    assert members(data, "x") == dict(zip(options, CHOSEN.values(), strict=True))


EXPORTS = {
    "SurveyMonkey": ("How do you travel? - {option}", "{option}", None, "How do you travel?"),
    "Qualtrics, as text": ("Q4_{number}", "{option}", None, "Q4"),
    "Qualtrics, by title": ("Travel - Selected Choice - {option}", 1, None, "Travel"),
    "KoboToolbox": ("How do you travel?/{option}", 1, 0, "How do you travel?"),
    "KoboToolbox, in a group": ("home/travel/{option}", 1, 0, "home/travel"),
    "REDCap": ("travel___{option}", 1, 0, "travel"),
    "REDCap, with labels": ("Travel (choice={option})", "Checked", "Unchecked", "Travel"),
    "Google Forms, a grid": ("Travel [{option}]", "x", None, "Travel"),
    "by hand": ("travel_{option}", "True", "False", "travel"),
}


@pytest.mark.parametrize("tool", EXPORTS)
def test_answers_in_a_block_of_columns(tool, held):
    name, tick, blank, question = EXPORTS[tool]
    columns = {
        name.format(option=option, number=at + 1): [
            None if row < 10 else blank if not is_ticked else tick if tick != "{option}" else option
            for row, is_ticked in enumerate(TICKS[:, at])
        ]
        for at, option in enumerate(OPTIONS)
    }
    data = held(table(age=drawn(range(20, 60)), **columns))
    assert list(schema_of(data).fields) == ["age", question]
    assert members(data, question) == CHOSEN


def test_kobo_s_cell_and_its_block_count_once():
    columns = {f"travel/{own}": TICKS[:, at].astype(int).tolist() for at, own in enumerate(OPTIONS)}
    data = table(**columns, travel=Text(" ".join(np.array(OPTIONS)[own]) for own in TICKS))
    assert list(schema_of(data).fields) == ["travel"]


@pytest.mark.parametrize(
    "columns",
    [
        {f"is_{own}": TICKS[:, at].astype(int).tolist() for at, own in enumerate(OPTIONS)},
        {f"x_{at}": TICKS[:, at].astype(int).tolist() for at in range(5)},
        {
            f"colour_{own}": np.eye(5)[np.arange(120) % 5, at].tolist()
            for at, own in enumerate("rgbyk")
        },
        {f"Q1_{at}": drawn([1, 2, 3, 4, 5], seed=at) for at in range(5)},
        {f"Rate [{own}]": drawn(["yes", "no", None], seed=at) for at, own in enumerate(OPTIONS)},
    ],
    ids=["flags", "features", "one-hot", "ratings", "a grid"],
)
def test_columns_that_are_no_question(columns):
    assert list(schema_of(table(**columns)).fields) == list(columns)


def joined(form, *pools, size=300):
    parts = (drawn(pool, size, seed) for seed, pool in enumerate(pools))
    return [form.format(*own) for own in zip(*parts, strict=True)]


FIRST = "Ann Bo Cy Di Ed Flo Gus Hal Ivy Jo Kit Lee Max Ned".split()
LAST = "Moss Reed Stone Wood Field Brook Hill Lake Marsh Ford Lee".split()
WORDS = "the slow delivery was great but price too high and staff kind again never late".split()
TOWNS = [
    "Leeds, Yorkshire, UK",
    "York, Yorkshire, UK",
    "Lyon, Rhône, France",
    "Bath, UK",
    "Nice, France",
    "Oslo",
]
NO_SETS = {
    "a stray mark": [*drawn(["town", "suburb", "village"]), "town; see note"],
    "names": joined("{} {}", FIRST, LAST),
    "surnames first": joined("{}, {}", LAST, FIRST),
    "addresses": joined("{} {} Road, {}", range(1, 60), LAST, ["Leeds", "York", "Bath"]),
    "places": drawn(TOWNS),
    "streets": joined("{} {}", ["Mill", "High", "Park"], ["Road", "Street", "Lane"]),
    "directions": drawn(
        ["North", "South", "East", "West", "North East", "North West", "South East"]
    ),
    "colours": drawn(
        ["blue", "green", "red", "light blue", "dark blue", "light green", "dark red"]
    ),
    "bands": drawn(["0 - 10", "10 - 20", "20 - 30", "30 - 40", "40 +"]),
    "ratings": drawn(["agree", "disagree", "strongly agree", "neither agree nor disagree"]),
    "paths": drawn(["home/tv", "home/radio", "garden/tools", "garden/tools/saws", "home", "toys"]),
    "fractions": joined("{}/{}", range(1, 6), range(5, 11)),
    "prose": joined("{} {} {}, {} {} {} {}", *[WORDS] * 7),
    "titles": joined("{} {}, {} ({})", WORDS, LAST, ["The", "A"], range(1950, 2020)),
    "coordinates": joined("{}.25, {}.5", range(40, 60), range(-10, 20)),
    "jobs": drawn(
        ["Developer, back-end", "Developer, mobile", "Engineer, data", "Designer", "Student"]
    ),
}


@pytest.mark.parametrize("kind", NO_SETS)
def test_what_is_no_set(kind):
    assert field_of(Text(NO_SETS[kind])).kind != "set"


# Identifiers and codes


@pytest.mark.parametrize(
    ("name", "cells", "kind"),
    [
        ("x", list(range(1, 201)), "identifier"),
        ("x", RANDOM.permutation(260)[:200].tolist(), "identifier"),
        ("x", (4_100_000_000 + RANDOM.choice(10**6, 200, replace=False)).tolist(), "identifier"),
        ("CustomerID", drawn(range(1000, 1090), 200), "identifier"),
        ("x", Text(f"A-{at:04}" for at in range(200)), "identifier"),
        ("x", Text(f"{at:07}" for at in range(200)), "identifier"),
        ("x", RANDOM.normal(size=200).tolist(), "number"),
        ("x", RANDOM.choice(900_000, 200, replace=False).tolist(), "number"),
        ("x", list(range(1850, 2025)), "number"),
        ("week", list(range(1, 201)), "number"),
        ("x", drawn([2134, 10001, 30301, 60614, 94107, 73301]), "categories"),
        ("PLZ", drawn([10115, 20095, 80331]), "categories"),
        ("store_id", drawn([1, 2, 3, 4, 5, 6, 7, 8]), "categories"),
        ("x", drawn([15000, 20000, 25000, 32500, 40000, 55000]), "number"),
        ("x", drawn(range(1990, 2020)), "number"),
        ("lines of code", drawn(range(10, 60)), "number"),
    ],
)
def test_identifiers_codes_and_amounts(name, cells, kind):
    assert field_of(cells, name).kind == kind


@pytest.mark.parametrize(
    ("usual", "added", "codes", "is_asked"),
    [
        (range(18, 80), [-999] * 5, (-999,), False),
        (range(18, 80), [999] * 5, (999,), False),
        (range(18, 80), [-9, -9, -8, -8], (-9, -8), False),
        (range(1, 6), [98, 98, 99, 99, 99], (98, 99), False),
        (range(18, 80), [9999], (9999,), False),
        (range(18, 50), [99] * 12, (), True),
        (range(18, 80), [-1] * 40, (), True),
        (range(18, 98), [99] * 2, (), False),
        (range(-1200, 3000, 7), [-999] * 2, (), False),
        (range(-5, 30), [-9], (), False),
        ([9, 19, 29, 49], [999] * 5, (), False),
        ([0, 1], [-1] * 40, (), False),
    ],
)
def test_codes_for_missing(usual, added, codes, is_asked):
    field = field_of(drawn(usual) + added)
    assert (field.hint.missing, field.doubt is not None) == (codes, is_asked)


# Numbers and dates in text


@pytest.mark.parametrize(
    ("texts", "numbers"),
    [
        (["$1,234.50", "$7", "($20.00)", "-$3"], [1234.5, 7, -20, -3]),
        (["1.234,50 €", "7,25 €", "12 €"], [1234.5, 7.25, 12]),
        (["12.50-", "7", "1,200.00"], [-12.5, 7, 1200]),
        (["12%", "7.5 %", "100%"], [12, 7.5, 100]),
        (["1 234,5", "12\u00a0000", "3,25"], [1234.5, 12000, 3.25]),
        (["1'234.50", "12'000", "3"], [1234.5, 12000, 3]),
        (["1,23,456", "12,000", "950"], [123456, 12000, 950]),
        (["1,5", "2,25", "0,75", "−4"], [1.5, 2.25, 0.75, -4]),
        (["1.5", "n/a", "#DIV/0!", "-", "#WERT!", "2e3"], [1.5, *[np.nan] * 4, 2000]),
        (["$1.5M", "$200k", "$3"], [1.5e6, 2e5, 3]),
        ([f"{own} kg" for own in range(50, 60)], list(range(50, 60))),
    ],
)
def test_numbers_in_text(texts, numbers):
    assert values_of(texts * 2) == pytest.approx(numbers * 2, nan_ok=True)


@given(st.lists(st.text("0019,. $-%ek(٣)", max_size=26), min_size=1), st.sampled_from(".,"))
def test_reading_by_pattern_equals_reading_one_by_one(texts, decimal):
    texts = [*texts, "1,200.50", "0,200", "(7)", "1.234,5 €"]
    for text, value in zip(texts, by_pattern(np.array(texts, object), decimal), strict=True):
        found = numeral(text)
        expected = found and found.value(decimal)
        may_pass = expected is None or not text.isascii() or len(text) > 15 or "e" in text
        assert value == expected or (np.isnan(value) and may_pass)


def test_a_mark_that_may_be_either_is_asked_about():
    doubt = field_of(Text(["1,234", "2,500", "7,125"] * 3)).doubt
    assert "thousands or decimals" in doubt.text
    assert dict(doubt.answers) == {
        "1234": Hint("number", decimal="."),
        "1.234": Hint("number", decimal=","),
    }


@pytest.mark.parametrize(
    "form",
    [
        "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%y", "%b %d, %Y", "%d %B %Y", "%Y/%m/%d",
        "%Y年%m月%d日", "%A, %B %d, %Y", "%m/%d/%Y %I:%M %p", "%d.%m.%Y %H:%M:%S",
    ],
)  # fmt: skip
@pytest.mark.parametrize("size", [40, 2500])
def test_dates_in_text(form, size):
    step = 86_400 + 3_660 * ("%M" in form)
    seconds = datetime(2015, 1, 1, tzinfo=UTC).timestamp() + step * np.arange(size)
    texts = [datetime.fromtimestamp(own, UTC).strftime(form) for own in seconds]
    assert values_of([*texts, "n/a"]) == pytest.approx([*seconds, np.nan], abs=0, nan_ok=True)


def test_an_offset_in_text_is_the_time_zone():
    texts = [f"2024/03/{day} 11:30:00 PM GMT+2" for day in range(10, 20)]
    variable = field_of(Text(texts)).variable
    assert variable.str_val(values_of(texts)[0]).startswith("2024-03-10 23:30:00")


def test_the_order_of_day_and_month_is_not_guessed():
    field = field_of(Text(["01/02/2024", "03/04/2024", "05/06/2024"] * 4))
    assert field.kind == "categories"
    assert [label for label, _ in field.doubt.answers] == ["Day first", "Month first"]


@pytest.mark.parametrize(
    "texts",
    [["1.2.10", "1.3.11", "2.1.10"], ["1 star", "2 stars", "3 stars"], ["5 kg", "3 m", "2 l"]],
)
def test_texts_that_are_neither_numbers_nor_dates(texts):
    assert field_of(Text(texts * 9)).kind == "categories"


# Categories


def test_spellings_are_one_value(held):
    texts = ["Café", "Café", "Cafe\u0301", "CAFÉ ", "New York", "New York", "new\u00a0 york"]
    source = schema_of(held(table(x=Text(texts * 3))))
    assert source.field("x").variable.values == ("Café", "New York")


def test_curled_punctuation_makes_no_other_value():
    assert len(field_of(["don't", "don’t", "18-24", "18–24"] * 5).variable.values) == 2


def test_case_that_may_be_the_meaning_is_asked_about():
    field = field_of(drawn(["AA", "Aa", "aa"]))
    assert (len(field.variable.values), "only in case" in field.doubt.text) == (3, True)


@pytest.mark.parametrize(
    "text",
    [
        "Very dissatisfied|Dissatisfied|Neutral|Satisfied|Very satisfied|Don't know",
        "Not at all useful|Slightly useful|Moderately useful|Very useful|Extremely useful",
        "Very unlikely|Somewhat unlikely|Somewhat likely|Very likely|N/A",
        "Poor|Fair|Good|Very good|Excellent",
        "Much worse|Somewhat worse|About the same|Somewhat better|Much better",
        "Definitely not|Probably not|Might or might not|Probably yes|Definitely yes",
        "low|medium|high",
        "XS|S|M|L|XL",
        "Never|Less than once a month|Monthly|Once a week|2-3 times a week|Daily|Not sure",
        "nie|selten|manchmal|oft|immer|weiß nicht",
        "sehr unzufrieden|unzufrieden|neutral|zufrieden|sehr zufrieden",
        "Under 18|18-24|25-34|35-44|65 or older|Prefer not to say",
        "< €900|€900–€1.499|€1.500–€9.999|€10.000+",
        "Less than 10k|10-50k|50-100k|More than 100k",
        "Less than 6 months|6-11 months|1-2 years|More than 2 years",
        "Monday|Tuesday|Friday|Sunday",
        "janvier|février|août|décembre",
    ],
)  # fmt: skip
def test_scales(text):
    labels = text.split("|")
    assert list(field_of(drawn(labels)).variable.values) == labels


@pytest.mark.parametrize(
    "text", ["red|green|blue", "high school|high street|low tide", "G|PG|PG-13|R", "May|Ann|Bo|Cy"]
)
def test_what_is_no_scale(text):
    assert scale_order(text.split("|")) is None
