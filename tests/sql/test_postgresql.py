"""Servers that are set up in unusual ways, and what a query may do."""

import pickle
import sys

import pytest
from Orange.data import Domain
from Orange.data.sql.backend import Psycopg2Backend
from Orange.data.sql.table import SqlTable

from benchmarks.database import PASSWORD
from orangecontrib.catviz.bargrams import Bargrams
from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.discretize import DiscretizeColumns, FixedCuts
from orangecontrib.catviz.sources import open_table


def assert_as_in_memory(url, choices, **what):
    here, there = (Bargrams(open_table(url, in_memory=own, **what)) for own in (True, False))
    assert here.counts({}) == there.counts({})
    assert here.counts(choices) == there.counts(choices)
    return there.counts(choices)


def new_database(database, name, options, statements):
    database.run(f"CREATE DATABASE {name} TEMPLATE template0 {options}")
    database.run(f"{statements}; GRANT SELECT ON t TO reader", name=name)
    return database.url.rpartition("/")[0] + f"/{name}"


def test_a_real_column_on_a_server_that_prints_few_digits(database):
    rows = "CREATE TABLE t AS SELECT (i % 4 / 10.0 + 0.4)::real AS r FROM generate_series(1, 40) i"
    url = new_database(
        database, "few", "", f"ALTER DATABASE few SET extra_float_digits = 0; {rows}"
    )
    table = open_table(url, table="t")
    labels = list(Bargrams(table).counts({})["r"])[:4]
    for label in labels:
        assert assert_as_in_memory(url, {"r": [label]}, table="t")["r"][label] == 10


def test_one_column_under_two_names(database):
    database.run(
        "CREATE TABLE ab AS SELECT chr(97 + i % 3) a, i % 2 b FROM generate_series(1, 60) i"
    )
    query = "SELECT a, a AS a2, b FROM ab"
    counts = assert_as_in_memory(database.url, {"b": ["1"]}, query=query)
    assert counts["a"] == counts["a2"]
    assert counts["a"]["a"] == 10


def test_a_collation_that_ignores_case_and_values_with_a_trailing_space(database):
    if not database.run("SELECT 1 FROM pg_collation WHERE collprovider = 'i' LIMIT 1"):
        pytest.skip("this server was built without ICU")
    database.run(
        "CREATE COLLATION blind "
        "(provider = icu, locale = 'und-u-ks-level2', deterministic = false);"
        "CREATE TABLE spelt (g text COLLATE blind, n int); INSERT INTO spelt SELECT "
        "(ARRAY['north', 'north', 'NORTH', 'north ', 'south', 'Aa', 'aa'])[1 + i % 7], i % 2 "
        "FROM generate_series(1, 70) i"
    )
    counts = assert_as_in_memory(database.url, {"g": ["north"]}, table="spelt")
    assert counts["g"]["north"] == 40
    assert Bargrams(database.open("spelt", Domain([]))).counts({"g": ["south"]})["n"]["1"] == 5


def test_a_western_encoding_and_our_own_signs(database):
    rows = (
        "CREATE TABLE t AS SELECT 'Köln ' || i % 2 AS g, i * 1.5 AS n FROM generate_series(1, 40) i"
    )
    url = new_database(database, "western", "ENCODING 'WIN1252' LOCALE 'C'", rows)
    assert_as_in_memory(url, {"g": ["Köln 1"]}, table="t")
    table = open_table(url, table="t")
    login = {"user": "reader", "password": PASSWORD, **database._address, "database": "western"}
    for own in (table, SqlTable(login, "t", Psycopg2Backend, inspect_values=True)):
        cut = DiscretizeColumns(FixedCuts([31]))(open_source(own).sample()[0].data).domain
        counts = Bargrams(open_source(own).transformed(cut)).counts({"n": ["≥ 31"]})
        assert counts["n"]["≥ 31"] == 20


def test_a_query_may_only_read(database):
    database.run("CREATE SEQUENCE tickets; GRANT ALL ON tickets TO reader")
    with pytest.raises(ValueError, match="read-only"):
        open_table(database.url, query="SELECT nextval('tickets') AS n")
    with pytest.raises(ValueError, match="single SELECT"):
        open_table(
            database.url, query="SELECT 1) q; COMMIT; SELECT nextval('tickets') FROM (SELECT 1"
        )
    assert len(open_table(database.url, query="SELECT 'a;b' AS text;")) == 1


def test_the_password_is_in_no_message_and_no_pickle(database):
    table = open_table(database.url, query="SELECT 'a' AS g, 1 AS n UNION SELECT 'b', 2")
    assert PASSWORD not in repr(table.backend.connection_params) + table.name
    assert PASSWORD.encode() not in pickle.dumps(CategoryModel(table, "g").discrimination(["a"]))
    with pytest.raises(TypeError, match="Save its Sample"):
        pickle.dumps(table)
    with pytest.raises(ValueError, match="no table 'none'") as raised:
        open_table(database.url, table="none")
    assert PASSWORD not in str(raised.value)


def test_a_missing_driver_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "trino", None)
    with pytest.raises(ValueError, match="needs the package trino"):
        open_table("trino://me@localhost:1/memory", table="t")


def test_trino_gets_a_password_only_over_tls():
    with pytest.raises(ValueError, match="only over TLS"):
        open_table("trino://me:secret@localhost:1/memory", table="t")
