"""What only a database has: its size, its types, its failures."""

import pickle
import time

import numpy as np
import pytest
from AnyQt.QtTest import QTest
from Orange.data import ContinuousVariable, Domain, StringVariable
from Orange.data.filter import FilterContinuous, Values
from Orange.data.sql.table import SqlTable

from benchmarks.database import PASSWORD
from orangecontrib.catviz.bargrams import Bargrams
from orangecontrib.catviz.bargrams.choices import VALUES
from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.columns.sql import source, spreads
from orangecontrib.catviz.widgets.owcategorytree import OWCategoryTree
from orangecontrib.catviz.widgets.owdiscretizeedadb import OWDiscretizeEDADB
from orangecontrib.catviz.widgets.owdiscriminator import OWDiscriminator
from orangecontrib.catviz.widgets.owguidedsummary import OWGuidedSummary
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams
from orangecontrib.catviz.widgets.owparallelcoordinates import OWParallelCoordinates
from orangecontrib.catviz.widgets.owsimilaritygraph import OWSimilarityGraph
from tests.tables import orders
from tests.widgets.test_contract import WIDGETS, report

ROWS = 60_000


@pytest.fixture(scope="module")
def large(database):
    database.run(
        f"""SELECT setseed(0); CREATE TABLE large AS SELECT i AS id, 'row ' || i AS name,
        NULLIF(chr(97 + i % 4), 'd')::char(3) AS kind, i % 3 = 0 AS flag, i % 5 AS grade,
        CASE WHEN i = 1 THEN 'NaN' ELSE exp(i % 4 + random()) END AS amount,
        timestamptz '2020-01-01 00:00Z' + i * interval '10 minutes' AS seen
        FROM generate_series(1, {ROWS}) AS i"""
    )
    return database.open("large")


@pytest.fixture
def small_limits(monkeypatch):
    monkeypatch.setattr(spreads, "MOST_TEXTS", 5_000)
    monkeypatch.setattr(source, "SAMPLE", 1_000)


def test_very_many_values_are_counted_exactly_but_not_fetched(
    database, large, queries, small_limits
):
    bargrams = Bargrams(large)
    assert set(bargrams.left_out) == {"id", "name"}
    counts = bargrams.counts({"flag": ["true"], "kind": ["b", "(missing)"]})
    assert counts["kind"] == {"a": 0, "b": 5000, "c": 0, "None": 0, "(missing)": 5000}
    amount = open_source(large).ranges("amount", 10)
    ends = [-1, *amount.cuts, 1000]
    for label, low, high in zip(amount.labels, ends, ends[1:], strict=False):
        where = f"flag AND id % 2 = 1 AND amount >= {low} AND amount < {high}"
        assert [(counts["amount"][label],)] == database.run(
            f"SELECT count(*) FROM large WHERE {where}"
        )
    assert bargrams.counts({})["amount"]["(missing)"] == 1
    assert max(size for _, size, _ in queries) < 15_000


def test_a_click_is_one_scan_and_going_back_none(place, large, queries, small_limits):
    driver = place(OWParallelBargrams, {"color": "flag"}).show().send(large)
    queries.clear()
    cell = driver.place(("grade", VALUES, "2"))
    driver.point(cell).click(cell)  # which takes over the scan that pointing began
    assert ["LIMIT" in query for query, _, _ in queries] == [False, True]
    assert len(driver.output("Selected Data")) == ROWS / 5
    queries.clear()
    driver.press("Back")
    assert all("LIMIT" in query for query, size, _ in queries if size)


def test_filtering_to_few_rows_brings_ticks_and_keeps_the_output_in_sql(place, twins):
    drivers = [place(OWParallelBargrams).show().send(data) for data in twins]
    for driver in drivers:
        driver.click(("kind", VALUES, "v")).press("Filter").click(("tags", VALUES, "5%"))
        driver.widget.strip.list.setCurrentIndex(driver.widget.strip.list.model().index(3))
        assert driver.widget.scene.may_tick
    here, there = drivers
    assert there.picture.content.picked == here.picture.content.picked is not None
    assert there.picture.viewport().grab().toImage() == here.picture.viewport().grab().toImage()
    codes = [[str(row["code"]) for row in driver.output("Selected Data")] for driver in drivers]
    assert codes[0] == codes[1]


def test_our_filter_is_not_swallowed_by_an_upstream_or(place, large):
    upstream = Values([FilterContinuous("id", FilterContinuous.NotEqual, 5)])(large)
    selected = (
        place(OWParallelBargrams)
        .show()
        .send(upstream)
        .click(("grade", VALUES, "0"))
        .output("Selected Data")
    )
    assert len(selected.copy()) == len(selected) == ROWS / 5 - 1


def test_a_double_quote_in_a_name(database):
    name = 'a") FROM x; --'
    database.run(
        'CREATE TABLE quotes AS SELECT i % 2 AS "a"") FROM x; --" FROM generate_series(1, 9) i'
    )
    assert Bargrams(database.open("quotes", Domain([]))).counts({name: ["1"]}) == {
        name: {"0": 0, "1": 5}
    }


@pytest.mark.parametrize(
    "cls", [own for own in WIDGETS if own.needs_rows], ids=lambda cls: cls.name
)
def test_what_needs_rows_says_that_it_has_a_sample(cls, place, large, small_limits):
    domain = large.domain
    data = large.transform(Domain([domain["amount"], domain["flag"]], domain["kind"]))
    # These rows are noise, in which only the published algorithm finds rules to draw.
    settings = {"simplify": False} if hasattr(cls, "simplify") else {}
    driver, again = (place(cls, dict(settings)).show().send(data) for _ in range(2))
    assert "random 1,000 of the table's 60,000 rows" in driver.messages()
    if cls.name == "Brief":
        assert "a random 1,000 of those rows" in driver.widget.page.introduction
    else:
        assert "a random sample of 60,000" in driver.picture.caption.notes
    assert np.array_equal(driver.widget.data.X, again.widget.data.X, equal_nan=True)
    assert "random" not in driver.send(driver.widget.data).messages()


def test_cuts_from_a_sample_apply_to_the_whole_table(place, large, small_limits):
    data = large.transform(Domain([large.domain["amount"]], large.domain["kind"]))
    output = place(OWDiscretizeEDADB).send(data).output("Data")
    assert isinstance(output, SqlTable)
    assert sum(Bargrams(output).counts({})["amount"].values()) == ROWS


def test_a_selection_serves_as_a_subset(place, large, small_limits):
    subset = (
        place(OWParallelBargrams)
        .show()
        .send(large)
        .click(("flag", VALUES, "true"))
        .output("Selected Data")
    )
    scores = place(OWDiscriminator).send(subset, "Data Subset").send(large).output("Scores")
    assert str(scores[-1]["Attribute"]) == "flag"
    assert str(scores[-1]["Obvious"]) == "the rows were chosen by flag"
    plot = place(OWParallelCoordinates).send(subset, "Data Subset").send(large).widget
    assert plot.scene.subset.tolist() == (plot.data.get_column("flag") == 1).tolist()


def test_homogeneity_and_findings_name_their_samples(place, large, small_limits):
    graph = place(OWSimilarityGraph).show().send(large)
    assert "on a sample of 1,000" in str(
        graph.click(graph.keys[0]).widget.inspector.picture.caption
    )
    summary = place(OWGuidedSummary, {"x_name": "seen", "y_name": "amount"}).show().send(large)
    summary = summary.widget
    assert "on a sample of 1,000 rows" in summary.findings_picture.content.assurance()
    assert summary.findings.obvious[0].rows == ROWS / 4


def sleepers(database):
    return database.run("SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'")


def until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        QTest.qWait(10)


@pytest.fixture
def slow(database):
    database.run("CREATE OR REPLACE VIEW slow AS SELECT 'a' AS x WHERE pg_sleep(25) IS NOT NULL")
    return database.open("slow", Domain([], metas=[StringVariable("x")]))


@pytest.mark.parametrize("cls", [OWParallelBargrams, OWCategoryTree])
def test_disconnecting_cancels_on_the_server(cls, place, database, slow):
    driver = place(cls).send(slow, wait=False)
    until(lambda: sleepers(database))
    assert driver.widget.processingState
    driver.send(None)
    until(lambda: not sleepers(database))
    assert not driver.widget.processingState


@pytest.mark.parametrize("cls", [OWParallelBargrams, OWCategoryTree])
def test_a_lost_connection_is_reported_and_the_next_input_works(cls, place, database, slow):
    driver = place(cls).send(slow, wait=False)
    until(lambda: sleepers(database))
    database.run(f"SELECT pg_terminate_backend({sleepers(database)[0][0]})")
    assert "PostgreSQL did not answer" in driver.wait().messages()
    assert not driver.widget.processingState
    revived = database.store(orders())
    revived.backend = slow.backend
    assert driver.send(revived).picture.content is not None
    assert not list(driver.widget.Error.active)


def test_a_refusal_is_reported_and_no_password_is_kept(place, database, twins, caplog):
    database.run("DROP TABLE IF EXISTS secret; CREATE TABLE secret AS SELECT 1 AS x")
    secret = database.open("secret")
    database.run("REVOKE ALL ON secret FROM reader")
    driver = place(OWCategoryTree).show().send(secret)
    assert "permission denied for table secret" in driver.messages()
    kept = driver.messages() + report(driver.send(twins[1])) + str(driver.settings()) + caplog.text
    assert PASSWORD not in kept
    assert PASSWORD.encode() not in pickle.dumps(driver.output("Model"))


def test_a_column_that_the_database_cannot_compute_is_named(large):
    data = large.transform(Domain([large.domain["flag"], ContinuousVariable("made up")]))
    with pytest.raises(ValueError, match="cannot compute the column 'made up'"):
        Bargrams(data)
