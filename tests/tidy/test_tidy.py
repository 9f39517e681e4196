import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from Orange.classification import LogisticRegressionLearner
from Orange.data import Table
from Orange.evaluation import CA, CrossValidation

from orangecontrib.catviz import workflows
from orangecontrib.catviz.bargrams import Bargrams
from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.tidy import Tidy
from tests.reading.read import members, schema_of
from tests.tables import Dates, Text, case, cells, from_csv, table, with_target

PATH = Path(workflows.__file__).with_name("commuters.csv")
RAW, FRAME = Table(str(PATH)), pd.read_csv(PATH, keep_default_na=False)
TRAVEL = "How do you get to work?"


def names(variables):
    return [variable.name for variable in variables]


def test_the_automatic_reading_agrees_with_pandas():
    tidy = Tidy()(RAW)
    assert names(tidy.domain.metas) == ["Respondent", TRAVEL, "Anything else?"]
    assert tidy.ids.tolist() == RAW.ids.tolist()
    expected = {
        "Age": FRAME.Age.where(FRAME.Age > 0),
        "Monthly cost": pd.to_numeric(FRAME["Monthly cost"].str[1:], errors="coerce"),
        "Submitted": pd.to_datetime(FRAME.Submitted, dayfirst=True).map(pd.Timestamp.timestamp),
    }
    for name, values in expected.items():
        np.testing.assert_array_equal(tidy.get_column(name), values)
    assert cells(tidy, "Postcode") == FRAME.Postcode.astype(str).tolist()
    assert members(tidy, TRAVEL)["Bus"] == np.sum(FRAME[f"{TRAVEL} - Bus"] == "Bus")


def test_tidying_twice_changes_nothing():
    once = Tidy(yes_no=True)(RAW)
    twice = Tidy(yes_no=True)(once)
    assert {v.name: cells(twice, v.name) for v in twice.domain} == {
        v.name: cells(once, v.name) for v in once.domain
    }


def test_choices_hold_downstream_and_in_a_saved_file(tmp_path):
    tidy = Tidy(
        ignore=["Home"],
        missing={"Age": [], "Satisfaction": ["Don't know"]},
        order={"Works from home": ["Daily"]},
        kinds={"Postcode": "number"},
    )(RAW)
    tidy.save(str(tmp_path / "tidy.tab"))
    for data in (tidy, Table(str(tmp_path / "tidy.tab")), pickle.loads(pickle.dumps(tidy))):
        counts, schema = Bargrams(data).counts({}), schema_of(data)
        assert "Home" in data.domain and "Home" not in counts
        assert not counts["Age"].get("(missing)")
        assert counts["Satisfaction"]["(missing)"] == np.sum(FRAME.Satisfaction == "Don't know")
        assert next(iter(counts["Works from home"])) == "Daily"
        assert (schema.field("Postcode").kind, schema.field(TRAVEL).kind) == ("number", "set")


def test_a_weight_weighs_and_explains_nothing():
    data = table(g=list("aabb"), x=list("pqpq"), wt=[3, 1, 1, 2])
    weighted = Tidy(weight="wt")(data)
    assert (weighted.W.tolist(), data.has_weights()) == ([3, 1, 1, 2], False)
    assert CategoryModel(weighted, "g").sizes.tolist() == [4, 3]
    assert names(weighted.domain.metas) == ["wt"]
    with pytest.warns(UserWarning, match="1 row"):
        assert Tidy(weight="wt")(table(wt=[1, None, 2])).W.tolist() == [1, 0, 2]


def test_columns_are_joined_parted_and_renamed():
    data = table(tea=["yes", "no", "yes", None], jam=["no", "no", "yes", None])
    joined = Tidy(questions={"likes": ["tea", "jam"]}, rename={"likes": "Likes"})(data)
    assert cells(joined, "Likes") == ["tea", "[]", "jam; tea", "?"]
    parted = Tidy(yes_no=True)(case("skipped_multiselect"))
    blank = np.array(cells(case("skipped_multiselect"), "travel")) == "?"
    assert np.isnan(parted.get_column("travel - Bus")).tolist() == blank.tolist()
    assert members(parted, "travel") == members(case("skipped_multiselect"), "travel")


def test_parts_of_a_date():
    data = table(day=Dates(["2024-02-29 23:10:00", None]))
    tidy = Tidy(date_parts={"day": ["hour", "weekday", "month", "year"]})(data)
    assert [str(value) for value in tidy[0].values()][1:] == ["23", "Thu", "Feb", "2024"]
    assert np.isnan(tidy.X[1]).all()


def test_gathering_agrees_with_pandas():
    random = np.random.default_rng(0)
    frame = pd.DataFrame(
        {"order": random.integers(40, size=150), "paid": random.integers(9, size=150)}
    )
    frame["shop"] = np.take(["a", "b"], frame.order % 2)
    frame["item"] = random.choice(["tea", "a; b", "jam (1", "figs"], 150)
    gathered = Tidy(gather="order")(table(**frame.to_dict("list")))
    groups = frame.groupby("order", sort=False)
    assert gathered.get_column("paid (total)").tolist() == groups.paid.sum().tolist()
    assert cells(gathered, "shop") == groups.shop.first().tolist()
    assert members(gathered, "item") == frame.groupby("item").order.nunique().to_dict()


def test_a_row_without_a_key_stays_by_itself():
    data = table(key=["a", None, "a", None], item=list("pqrp"), weights=[2, 1, 2, 5])
    gathered = Tidy(gather="key")(data)
    assert (cells(gathered, "item"), gathered.W.tolist()) == (["p; r", "q", "p"], [2, 1, 5])


def test_a_fitted_reading_applies_to_a_file_too_short_to_show_it(tmp_path):
    rows = FRAME[FRAME.Age < 0].index[:2]
    short, tidy = from_csv(FRAME.loc[rows], tmp_path), Tidy()(RAW)
    fitted = pickle.loads(pickle.dumps(Tidy().fitted(RAW)))
    for made in (fitted(short), short.transform(tidy.domain)):
        for name in ("Age", "Submitted", "Monthly cost", "Postcode", "Satisfaction", TRAVEL):
            assert cells(made, name) == cells(tidy[rows], name), name


def test_it_serves_orange_s_learners():
    steps = [Tidy(yes_no=True), *LogisticRegressionLearner.preprocessors]
    learner = LogisticRegressionLearner(preprocessors=steps)
    data = with_target(case("tick_or_blank"), "home")
    assert CA(CrossValidation(k=3)(data, [learner]))[0] > 0.9


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"ignore": ["nope"]}, "no column named 'nope'"),
        ({"weight": "g"}, "'g' cannot be the weight"),
        ({"weight": "n"}, "'n' cannot be the weight"),
        ({"rename": {"g": "n"}}, "Two columns would be named 'n'"),
        ({"kinds": {"g": "colour"}}, "cannot be read as 'colour'"),
        ({"date_parts": {"n": ["hour"]}}, "has no parts of a date"),
        ({"missing": {"s": ["x"]}}, "has no codes for missing"),
        ({"gather": "nope"}, "no column named 'nope'"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    data = table(g=list("abab"), n=[1, -2, 3, 4], s=Text(["x|y", "y", "y|z", "z|x"]))
    with pytest.raises(ValueError, match=words):
        Tidy(**arguments)(data)
