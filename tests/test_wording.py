import pytest

from orangecontrib.catviz.wording import counted, listed, number, percent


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
