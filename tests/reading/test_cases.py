"""Files that stand for a kind of fault, each with its right result, on both engines."""

from datetime import timedelta, timezone

import numpy as np
import pandas as pd
import pytest
from Orange.data import DiscreteVariable, Domain, Table, TimeVariable

from orangecontrib.catviz.bargrams import Bargrams
from orangecontrib.catviz.categories import CategoryModel, CategoryTreeLearner, LatentClasses
from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.columns.reading.hints import FULL
from orangecontrib.catviz.columns.reading.notes import changes_in_words
from orangecontrib.catviz.ordering import order_values
from orangecontrib.catviz.rules import ELEM2Learner
from orangecontrib.catviz.summaries import GuidedSummary
from orangecontrib.catviz.tidy import Tidy
from tests.reading.read import members, schema_of
from tests.tables import Text, case, cells, from_csv, reference, table, with_target

EATEN = "What do you eat each week?"
SCALES = {
    "agree": [
        "Strongly disagree",
        "Disagree",
        "Neither agree nor disagree",
        "Agree",
        "Strongly agree",
    ],
    "often": ["Never", "Rarely", "Sometimes", "Often", "Always"],
    "pay": [
        "Under $5,000",
        "$5,000 to $24,999",
        "$25,000 to $99,999",
        "$100,000 and up",
        "Prefer not to say",
    ],
    "day": ["Mon", "Tue", "Wed", "Thu", "Fri"],
}


def test_boxes_that_are_ticked_or_blank_are_one_question(held):
    bargrams = Bargrams(held(case("tick_or_blank")))
    assert list(bargrams.sets) == [EATEN]
    assert len(members(held(case("tick_or_blank")), EATEN)) == 5
    fish = [bargrams.counts({"home": [home]})[EATEN]["Fish"] for home in ("coast", "inland")]
    assert fish == [72, 4]


def test_boxes_give_two_classes():
    assert LatentClasses().fit(case("tick_or_blank")).k == 2


def test_a_blank_is_no_answer(held):
    comparison = CategoryModel(held(case("skipped_multiselect")), "form").compare(["short"])
    bus = comparison.attributes.find("travel: Bus", "yes")
    assert comparison.first.shares[bus] == comparison.second.shares[bus] == 0.75
    assert not comparison.significant.any()


def test_an_empty_list_is_an_answer(held):
    lists = Text(["['a']", "['a', 'b']", "[]", "", "['b']", "[]", "['b', 'c']", ""])
    comparison = CategoryModel(held(table(g=list("uuuuvvvv"), s=lists)), "g").compare(["u"])
    assert comparison.first.shares[comparison.attributes.find("s: a", "yes")] == 2 / 3


def test_every_usual_separator(held):
    data = held(case("other_separators"))
    names = ["space", "slash", "ideographic", "fullwidth"]
    assert list(Bargrams(data).sets) == names
    assert [members(data, name)["well"] for name in names] == [49] * 4


def test_write_in_answers_are_free_text(held):
    assert schema_of(held(case("write_in_hides_classes"))).field("anything else?").kind == "text"
    assert LatentClasses().fit(case("write_in_hides_classes")).k == 2


def test_rare_members_do_not_outweigh_the_other_columns():
    forced = LatentClasses(separators={"anything else?": ","})
    assert forced.fit(case("write_in_hides_classes")).k == 2


def test_films(held):
    data = held(reference("movies.csv"))
    schema = schema_of(data)
    assert (schema.field("Title").kind, schema.field("Release Date").kind) == ("identifier", "date")
    model = CategoryModel(data, "Major Genre", reading=FULL)
    attributes = set(cells(model.discrimination(["Documentary"]), "Attribute"))
    assert {"Distributor", "Source", "Release Date"} <= attributes
    assert "Title" not in attributes


def test_films_have_latent_classes():
    assert LatentClasses(max_k=4, restarts=1, reading=FULL).fit(reference("movies.csv")).k > 1


def test_an_identifier_explains_nothing(held):
    data = held(case("id_as_attribute"))
    model = CategoryModel(data, "batch")
    assert cells(model.discrimination(["early"]), "Attribute")[0] == "smokes"
    assert list(model.left_out) == ["respondent"]
    assert schema_of(data).field("height").kind == "number"


def test_codes_among_numbers(held):
    data = held(case("codes_as_numbers"))
    ages = GuidedSummary(data, "shop", "age").summary({})
    assert np.average(ages.y, weights=ages.n) == pytest.approx(39.4, abs=0.05)
    assert GuidedSummary(data, "shop", "balance", "min").summary({}).y.max() < 0
    assert GuidedSummary(data, "shop", "balance").summary({}).n.sum() == 200
    assert (
        changes_in_words(schema_of(data)) == "Read 'zip' as categories; −999 in 'age' as missing."
    )
    assert "10001" in Bargrams(data).counts({})["zip"]


def test_a_spreadsheet_s_errors_are_missing(held):
    data = held(case("excel_errors"))
    assert schema_of(data).field("margin").kind == "number"
    assert Bargrams(data).counts({})["margin"]["(missing)"] == 3


def test_scales_stand_in_their_own_order(held):
    data = held(case("scales"))
    counts = Bargrams(data).counts({})
    for name, labels in SCALES.items():
        assert list(counts[name])[:5] == labels
        assert CategoryModel(data, name).names == labels
        assert order_values(data, name, method="natural") == labels
        assert list(GuidedSummary(data, name, aggregate="count").summary({}).x) == labels


def test_a_long_table_is_gathered():
    baskets = Tidy(gather="basket")(case("baskets_long"))
    found = members(baskets, "item")
    assert (len(baskets), found["tea"], found["milk"]) == (60, 20, 15)


def test_a_tip_of_nothing_stands_alone(held):
    data = held(reference("taxis.csv"))
    comparison = CategoryModel(data, "pickup_borough", reading=FULL).compare(["Bronx"])
    none = comparison.attributes.find("tip", "0")
    assert (comparison.first.counts[none], round(comparison.second.shares[none], 2)) == (94, 0.35)
    assert none in comparison.differences()
    assert {"pickup (hour)", "pickup (weekday)"} <= set(schema_of(data).offered)


def test_hours_and_weekdays_agree_with_pandas(held):
    data, frame = held(reference("taxis.csv")), reference("taxis.csv").get_column("pickup")
    moments = pd.to_datetime(frame, unit="s")
    counts = Bargrams(data, ["pickup (hour)", "pickup (weekday)"]).counts({})
    assert list(counts["pickup (hour)"].values())[:24] == np.bincount(moments.hour).tolist()
    assert list(counts["pickup (weekday)"].values())[:7] == np.bincount(moments.weekday).tolist()


@pytest.mark.parametrize("hours", [-8, 5.5])
def test_days_are_those_of_the_time_zone(hours):
    when = TimeVariable("when", have_date=1, have_time=1)
    when.timezone = zone = timezone(timedelta(hours=hours))
    start = pd.Timestamp("2024-03-01", tz=zone).timestamp()
    seconds = start + 86_400 * np.arange(12).repeat(8) + np.tile([60, 86_340], 48)
    data = Table.from_numpy(Domain([when]), seconds[:, None])
    shown = np.array([text[:10] for text in cells(data, "when")])
    source = open_source(data, FULL)
    for column in (source.plain("when"), source.ranges("when", 12), source.plain("when (weekday)")):
        codes = source.codes(column)
        assert all(len(set(codes[shown == day])) == 1 for day in shown), column.labels
    assert GuidedSummary(data, "when", aggregate="count").summary({}).n.sum() == 96
    assert set(cells(Tidy(date_parts={"when": "hour"})(data), "when (hour)")) == {"00", "23"}


def tagged(size=300):
    random = np.random.default_rng(0)
    words = np.array(["tea", "jam", "milk", "rice", "salt", "oil", "figs", "nuts"])
    has = random.random((size, 8)) < 0.4
    has[:, 7] |= ~has.any(axis=1)
    return pd.DataFrame(
        {
            "tags": [";".join(words[own]) for own in has],
            "price": [f"${own:,.2f}" for own in random.uniform(500, 1500, size)],
            "age": np.where(random.random(size) < 0.1, -999, random.integers(20, 70, size)),
            "kind": np.where(has[:, 0] & ~has[:, 2], "p", "q"),
        }
    )


@pytest.mark.parametrize("learner", [ELEM2Learner, CategoryTreeLearner])
@pytest.mark.parametrize("columns", [["tags", "kind"], ["tags", "price", "age", "kind"]])
@pytest.mark.parametrize("rows", [slice(None), slice(40, 46), slice(7, 8)])
def test_a_model_reads_a_newly_loaded_file(learner, columns, rows, tmp_path):
    """In a short file, Orange gives the same columns other types."""
    frame = tagged()[columns]
    first = with_target(from_csv(frame, tmp_path), "kind")
    model = learner()(first)
    assert np.mean(model(first) == first.Y) == 1
    new = from_csv(frame[rows].drop(columns="kind"), tmp_path, "new")
    assert model(new).tolist() == model(first)[rows].tolist()


@pytest.mark.parametrize("learner", [ELEM2Learner, CategoryTreeLearner])
def test_a_target_with_its_values_in_another_order(learner):
    zoo = Table("zoo")
    target = zoo.domain.class_var
    turned = DiscreteVariable(target.name, target.values[::-1])
    test = Table.from_numpy(Domain(zoo.domain.attributes, turned), zoo.X, 6 - zoo.Y)
    model = learner()(zoo)
    assert [turned.values[int(own)] for own in model(test)] == [
        target.values[int(own)] for own in model(zoo)
    ]
