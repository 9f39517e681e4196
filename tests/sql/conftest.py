import threading
from functools import partialmethod

import pytest
from Orange.data.sql.backend import Psycopg2Backend

from orangecontrib.catviz.columns.sql.backend import Backend
from orangecontrib.catviz.columns.sql.dialect import Dialect
from tests.engines import ENGINES
from tests.sql.shop import shop
from tests.sweeps import sweep


@pytest.fixture(scope="session", params=sweep(ENGINES, quick=ENGINES[:1]))
def twins(request, store):
    """The same table in memory and in an engine."""
    data = shop()
    return data, store(request.param, data)


@pytest.fixture
def queries(monkeypatch):
    """Each query, with its number of result rows and whether the GUI thread ran it."""
    log, fetch = [], Dialect.fetch

    def logged(dialect, backend, query, kinds):
        log.append([query, 0, threading.current_thread() is threading.main_thread()])
        entry, found = log[-1], fetch(dialect, backend, query, kinds)
        entry[1] = len(found[0])
        return found

    def by_orange(backend, execute, query, params=None):
        log.append([query, 0, threading.current_thread() is threading.main_thread()])
        return execute(backend, query, params)

    monkeypatch.setattr(Dialect, "fetch", logged)
    monkeypatch.setattr(
        Backend, "execute_sql_query", partialmethod(by_orange, Backend.execute_sql_query)
    )
    monkeypatch.setattr(
        Psycopg2Backend,
        "execute_sql_query",
        partialmethod(by_orange, Psycopg2Backend.execute_sql_query),
    )
    return log
