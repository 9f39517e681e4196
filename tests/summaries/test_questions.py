"""Percentages as y, and sets and parts of dates as x."""

import numpy as np
import pandas as pd
import pytest

from orangecontrib.catviz.summaries import GuidedSummary
from tests.tables import Dates, Text, table

RANDOM = np.random.default_rng(0)
ROWS = pd.DataFrame(
    {
        "g": RANDOM.choice(list("abc"), 300),
        "paid": RANDOM.choice(["card", "cash", None], 300),
        "uses": [";".join(np.array(list("pqr"))[RANDOM.random(3) < 0.5]) for _ in range(300)],
        "y": RANDOM.normal(size=300),
        "day": pd.Timestamp("2024-01-01") + pd.to_timedelta(RANDOM.integers(90, size=300), "D"),
    }
)
DATA = table(
    g=ROWS.g.tolist(),
    paid=[own if isinstance(own, str) else None for own in ROWS.paid],
    uses=Text(ROWS.uses),
    y=ROWS.y.tolist(),
    day=Dates(ROWS.day.dt.strftime("%Y-%m-%d")),
)


def points(*arguments, **options):
    summary = GuidedSummary(DATA, *arguments, **options).summary({})
    return dict(zip(summary.x, summary.y, strict=True))


def test_the_percentage_of_a_value_is_of_the_rows_that_have_any():
    known = ROWS.dropna()
    expected = 100 * (known.paid == "cash").groupby(known.g).mean()
    assert points("g", "paid", y_value="cash") == pytest.approx(expected.to_dict())


def test_the_percentage_of_a_member_is_of_those_who_answered():
    known = ROWS[ROWS.uses != ""]
    expected = 100 * known.uses.str.contains("q").groupby(known.g).mean()
    assert points("g", "uses", y_value="q") == pytest.approx(expected.to_dict())


def test_a_row_counts_at_each_member_of_x():
    expected = {member: ROWS.y[ROWS.uses.str.contains(member)].mean() for member in "pqr"}
    assert points("uses", "y") == pytest.approx(expected)


def test_x_may_be_a_part_of_a_date():
    expected = ROWS.y.groupby(ROWS.day.dt.weekday).mean()
    assert list(points("day (weekday)", "y").values()) == pytest.approx(expected.tolist())


def test_an_unknown_value_is_named():
    with pytest.raises(ValueError, match="cheque"):
        GuidedSummary(DATA, "g", "paid", y_value="cheque")
