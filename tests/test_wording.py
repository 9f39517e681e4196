import pytest
from hypothesis import given
from hypothesis import strategies as st
from Orange.data import ContinuousVariable, DiscreteVariable, TimeVariable

from orangecontrib.catviz.wording import (
    Phrasing,
    counted,
    listed,
    number,
    percent,
    short_names,
    spoken,
)
from orangecontrib.catviz.wording.ranges import range_words


@pytest.mark.parametrize(
    ("share", "text"),
    [(0, "0%"), (1e-5, "<0.1%"), (0.004, "0.4%"), (0.5, "50%"), (0.99999, ">99.9%"), (1, "100%")],
)
def test_only_none_is_0_percent_and_only_all_is_100(share, text):
    assert percent(share) == text


@pytest.mark.parametrize(
    ("value", "text"), [(48842, "48,842"), (-3.14159, "−3.14"), (2.0, "2"), (float("nan"), "?")]
)
def test_numbers(value, text):
    assert number(value) == text


def test_counts_and_lists():
    assert [counted(count, "row") for count in (1, 1200)] == ["1 row", "1,200 rows"]
    assert listed("abcd", 2) == "a, b and 2 more"


@given(
    st.one_of(
        st.integers(-(10**14), 10**14),
        st.floats(-1e14, 1e14),
        st.integers(1, 9999).map(lambda n: n * 10**4),
    )
)
def test_a_spoken_threshold_is_exact(value):
    text = spoken(float(value)).replace("−", "-").replace(",", "")
    for letter, power in zip("kMBT", (3, 6, 9, 12), strict=True):
        text = text.replace(letter, f"e{power}")
    assert float(text) == value


QUESTION = "How satisfied were you with this part of our service: "
PHRASING = Phrasing(
    [
        ContinuousVariable("gross"),
        TimeVariable("day", have_date=1),
        DiscreteVariable("code"),
        *(DiscreteVariable(QUESTION + own) for own in ("price", "advice")),
    ]
)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("gross 20000000 – 59999999", "gross is 20M–60M"),
        ("gross is 1990 – 1994 or ≥ 15000", "gross is 1990–1994 or ≥ 15k"),
        ("gross is ≥ 4219000", "gross ≥ 4.219M"),
        ("10500 ≤ gross < 10210001", "10.5k ≤ gross < 10,210,001"),
        ("gross -5 to -1", "gross is −5 to −1"),
        ("gross = 0.00944175", "gross is 0.00944"),
        ("gross < 0.00944175", "gross < 0.00944175"),
        ("mean gross is 71,964,920 higher", "mean gross is 72M higher"),
        ("day 2019-03-04 – 2019-03-10", "day is 4–10 Mar 2019"),
        ("day is 2019-02-25 – 2019-03-03", "day is 25 Feb – 3 Mar 2019"),
        ("day < 2019-03", "day is before Mar 2019"),
        ("code = 20000000", "code is 20000000"),
        ("engrossed 20000000", "engrossed 20000000"),
        ("gross = code + 1", "gross = code + 1"),
        (f"{QUESTION}price = high", "price is high"),
    ],
)
def test_phrasing(text, shown):
    assert PHRASING.text(text) == shown


def test_the_shared_question_is_noted_once():
    notes = PHRASING.questions([f"{QUESTION}price is high", f"{QUESTION}advice", "gross"])
    assert notes == [f"price, advice: “{QUESTION[:-2]}”"]


@pytest.mark.parametrize(
    ("names", "short"),
    [
        (["petal length", "petal width", "petal area"], None),
        (
            [
                "Do you consider yourself a fan of Star Wars?",
                "Do you consider yourself a fan of Star Trek?",
            ],
            None,
        ),
        ([f"Please rate each of these dishes [{own}]" for own in ("soup", "pie")], ["soup", "pie"]),
        (
            [f"{own} - How happy were you with it?" for own in ("Tea", "Jam", "Pie")],
            ["Tea", "Jam", "Pie"],
        ),
        (
            [f"customer_satisfaction_survey_{own}" for own in ("tea", "jam", "pie")],
            ["tea", "jam", "pie"],
        ),
        (
            [
                f"{ask} in the last twelve months: {own}"
                for ask in ("Bought any of these", "Wanted any of these")
                for own in "ab"
            ],
            ["Bought any… a", "Bought any… b", "Wanted any… a", "Wanted any… b"],
        ),
    ],
)
def test_short_names_drop_what_is_shared(names, short):
    assert list(short_names(names).values()) == (short or names)


@given(
    st.sets(
        st.lists(
            st.sampled_from(["How much do you like it?", "a", "b:", "-", "[", "]"]), max_size=6
        ).map(" ".join)
    )
)
def test_short_names_stay_apart(names):
    assert len(set(short_names(names).values())) == len(names)


@pytest.mark.parametrize(
    ("label", "words"),
    [
        ("2009-01 – 2009-12", "2009"),
        ("2005-01 – 2009-12", "2005–2009"),
        ("2009-01 – 2009-06", "Jan–Jun 2009"),
        ("< 1970-01", "before 1970"),
        ("≤ 1970-01", "until Jan 1970"),
    ],
)
def test_whole_years_are_named_without_months(label, words):
    assert range_words(TimeVariable("day"), label) == words
