"""Tables that are opened where they lie, on every engine: types, estimates and counting ahead."""

import time

import numpy as np
import pandas as pd
import pytest
from AnyQt.QtCore import Qt
from AnyQt.QtTest import QTest
from Orange.data.filter import FilterContinuous, Values

from orangecontrib.catviz.bargrams import Bargrams
from orangecontrib.catviz.bargrams.choices import VALUES
from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.columns.sql import source
from orangecontrib.catviz.progress import before_waiting
from orangecontrib.catviz.sources import open_table, typed
from orangecontrib.catviz.sources.sampling import sample_of
from orangecontrib.catviz.widgets.owdiscriminator import OWDiscriminator
from orangecontrib.catviz.widgets.owguidedsummary import OWGuidedSummary
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams
from tests.engines import ENGINES, write_parquet
from tests.sql.test_agreement import assert_same
from tests.tables import orders
from tests.widgets.test_contract import RECIPES, WIDGETS

SIZE = 4_000
ORDERS = orders("region", without=("code", "miles"), size=SIZE)


@pytest.fixture(scope="module", params=[own for own in ENGINES if own != "orange"])
def stored(request, store):
    return store(request.param, ORDERS)


@pytest.fixture
def large(stored, monkeypatch):
    """The table, which now counts as large, and of which nothing is remembered."""
    monkeypatch.setattr(source, "ESTIMATED", 1_000)
    monkeypatch.setattr(source, "SAMPLE", 500)
    table = stored.copy()
    assert len(table) == SIZE
    return table


def watch(driver, monkeypatch):
    """List each picture's caption, whether it was marked, and what had been sent by then."""
    seen, widget, show = [], driver.widget, driver.widget.on_done

    def shown(result):
        before = driver.output("Selected Data")
        show(result)
        seen.append(
            (
                driver.picture.caption,
                widget.shows_estimate,
                driver.output("Selected Data") is before,
            )
        )

    monkeypatch.setattr(widget, "on_done", shown)
    return seen


@pytest.mark.parametrize("cls", WIDGETS, ids=lambda cls: cls.name)
@pytest.mark.long
def test_every_widget_ends_on_all_rows_or_says_that_it_has_a_sample(cls, place, large):
    driver = place(cls).show().send(large)
    assert not driver.widget.shows_estimate
    assert not list(driver.widget.Error.active), driver.messages()
    if cls.needs_rows:
        assert "a random 500 of the table's 4,000 rows" in driver.messages()
        return
    for name, value in place(cls).show().send(ORDERS).outputs().items():
        if name not in (*RECIPES, "Data", "Findings", "Summary", "Categories"):
            assert_same(value, driver.output(name))


def test_an_estimate_is_marked_scaled_and_never_sent(place, large, monkeypatch):
    driver = place(OWParallelBargrams).show().send(large)
    seen, chairs = watch(driver, monkeypatch), int(np.sum(ORDERS.get_column("product") == 0))
    driver.click(("product", VALUES, "chair"))
    (rough, *first), (exact, *last) = seen
    assert (first, last[0]) == ([True, True], False)
    assert rough.title.startswith("About")
    assert int(rough.title.split()[1].replace(",", "")) == pytest.approx(chairs, rel=0.3)
    assert exact.title == f"{chairs:,} of 4,000 rows"
    assert len(driver.output("Selected Data")) == chairs


@pytest.mark.parametrize("cls", [OWParallelBargrams, OWDiscriminator, OWGuidedSummary])
def test_the_first_picture_needs_no_count_and_an_export_waits(cls, place, large, monkeypatch):
    held, take = True, source.SqlCensus._spreads

    def slow(*arguments):
        while held:
            before_waiting()
            time.sleep(0.005)
        return take(*arguments)

    monkeypatch.setattr(source.SqlCensus, "_spreads", slow)
    driver, exported = place(cls).show().send(large, wait=False), []
    while driver.picture.content is None:
        QTest.qWait(5)
    monkeypatch.setattr(
        "orangewidget.widget.OWBaseWidget.save_graph", lambda _: exported.append(held)
    )
    driver.widget.save_graph()
    assert driver.widget.shows_estimate
    assert driver.widget.isInvalidated()
    assert driver.output("Data") is None
    held = False
    driver.wait()
    QTest.qWait(5)
    assert exported == [False]
    assert len(driver.output("Data")) == SIZE


def test_other_choices_in_a_column_need_no_count(place, large, queries):
    driver, twin = (place(OWParallelBargrams).show().send(own) for own in (large, ORDERS))
    for own in (driver, twin):
        own.click(("town", VALUES, "town A")).click(("product", VALUES, "chair"))
    queries.clear()
    for label, modifier in (("lamp", Qt.NoModifier), ("stool", Qt.ControlModifier)):
        for own in (driver, twin):
            own.click(("product", VALUES, label), modifier)
        assert_same(twin.output("Counts"), driver.output("Counts"))
    assert all("GROUP BY" not in query for query, _, _ in queries)


@pytest.mark.parametrize("aggregate", ["mean", "median", "min", "max", "sum", "count"])
def test_the_drawn_aggregate_is_exact_after_every_press(aggregate, place, large):
    settings = {"x_name": "region", "y_name": "km", "aggregate": aggregate}
    driver, twin = (place(OWGuidedSummary, dict(settings)).send(own) for own in (large, ORDERS))
    pressed = []
    for button in (None, ("product", "chair"), ("town", "town A"), ("product", "lamp")):
        pressed += [button] if button else []
        for own in (driver, twin):
            own.picture.pick(list(pressed))
            own.wait()
        assert driver.widget.pressed == pressed
        assert_same(twin.output("Summary"), driver.output("Summary"))


def test_the_sample_is_from_all_over_the_table_and_says_what_it_is(stored):
    sample = sample_of(stored, 400)
    assert len(sample) == 400
    assert sample.name.endswith("(sample of 400 from 4,000)")
    assert sample.get_column("km").mean() == pytest.approx(ORDERS.get_column("km").mean(), rel=0.1)


def test_oranges_own_filter_applies(stored):
    far = Values([FilterContinuous("km", FilterContinuous.Greater, 60)])
    assert len(far(stored)) == len(far(ORDERS))


@pytest.mark.skipif("duckdb" not in ENGINES, reason="this run is for Trino")
@pytest.mark.parametrize("listed", [0, 10**6])
def test_parquet_on_disk_is_read_as_in_memory(tmp_path, monkeypatch, listed):
    monkeypatch.setattr(typed, "_LISTED", listed)
    random = np.random.default_rng(0)
    for year in (2023, 2024):
        frame = pd.DataFrame(
            {
                "g": random.choice([f"group {at}" for at in range(20)], 300),
                "is on": random.random(300) < 0.5,
                "long": 2**60 + np.arange(300),
                "tags": [list(random.choice(list("pqrs"), 2, False)) for _ in range(300)],
                "when": pd.to_datetime(random.integers(2e9, size=300), unit="s", utc=True),
                "small": np.where(random.random(300) < 0.1, np.nan, random.random(300)).astype(
                    "f4"
                ),
            }
        )
        (folder := tmp_path / f"year={year}").mkdir()
        write_parquet(frame, folder / "part.parquet")
    here, there = (open_table(tmp_path, in_memory=own) for own in (None, False))
    assert sample_of(there, 100).domain["g"].is_discrete
    assert str(here[1]["long"]) == str(2**60 + 1)
    assert Bargrams(here).counts({"year": ["2024"]}) == Bargrams(there).counts({"year": ["2024"]})
    assert set("pqrs") == set(Bargrams(there).counts({})["tags"])
    assert_same(*(CategoryModel(own, "g").distances() for own in (here, there)))
