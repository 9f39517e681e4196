import threading

import pytest
from Orange.data.sql.backend import Psycopg2Backend

from orangecontrib.catviz.columns.sql.postgres import Postgres
from tests.sql.shop import shop


@pytest.fixture(scope="session")
def twins(database):
    """The same table in memory and in the database."""
    data = shop()
    return data, database.store(data)


@pytest.fixture
def queries(monkeypatch):
    """Each query, with its number of result rows and whether the GUI thread ran it."""
    log, fetch, execute = [], Postgres.fetch, Psycopg2Backend.execute_sql_query

    def logged(dialect, table, query, kinds):
        log.append([query, 0, threading.current_thread() is threading.main_thread()])
        entry, found = log[-1], fetch(dialect, table, query, kinds)
        entry[1] = len(found[0])
        return found

    def by_orange(backend, query, params=None):
        log.append([query, 0, threading.current_thread() is threading.main_thread()])
        return execute(backend, query, params)

    monkeypatch.setattr(Postgres, "fetch", logged)
    monkeypatch.setattr(Psycopg2Backend, "execute_sql_query", by_orange)
    return log
