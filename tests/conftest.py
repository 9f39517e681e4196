"""Keeps the tests off the screen, out of the user's Orange settings, and repeatable."""

import atexit
import gc
import os
import shutil
import sys
import tempfile
from functools import partial

import pytest
from AnyQt.QtCore import Qt
from AnyQt.QtWidgets import QApplication
from hypothesis import HealthCheck, settings

from orangecontrib.catviz.launcher.runner import use_usual_font

_HOME = tempfile.mkdtemp(prefix="catviz-tests-")
atexit.register(shutil.rmtree, _HOME, ignore_errors=True)
for _kind in ("CONFIG", "DATA", "CACHE"):
    os.environ[f"XDG_{_kind}_HOME"] = _HOME
os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["PYTHON_KEYRING_BACKEND"] = "keyring.backends.null.Keyring"

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Keeps the garbage collector from walking through all the imported modules each time."""
    gc.freeze()


@pytest.fixture(scope="session")
def application():
    QApplication.setAttribute(Qt.AA_ShareOpenGLContexts)
    running = QApplication.instance() or QApplication(["catviz-tests"])
    use_usual_font(running)
    return running


@pytest.fixture
def qt(application, monkeypatch):
    """Fails the test on an exception in a slot or a paint event, which Qt would not pass on."""
    raised = []
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: raised.append(error))
    yield application
    application.processEvents()
    if raised:
        raise raised[0]


@pytest.fixture
def place(qt, monkeypatch):
    """Puts a widget on an imaginary canvas, and deletes it after the test."""
    from tests.widgets.driver import Driver  # Orange must find the environment set
    from tests.widgets.learning import shorten

    shorten(monkeypatch)
    drivers = []

    def make(cls, settings=None):
        drivers.append(Driver(cls, settings))
        return drivers[-1]

    yield make
    for driver in drivers:
        driver.delete()


@pytest.fixture(scope="session")
def database():
    from benchmarks.database import database as start

    with start() as running:
        yield running


@pytest.fixture(scope="session")
def cluster():
    from benchmarks import trino

    if trino.installed() is None:
        pytest.skip("make test-trino starts a Trino")
    with trino.cluster(trino.installed()) as running:
        yield running


@pytest.fixture(scope="session")
def store(request, tmp_path_factory):
    """Puts a table into the engine of a name."""
    from tests import engines

    def put(engine, data):
        if engine == "memory":
            return data
        if engine == "duckdb":
            return engines.in_duckdb(tmp_path_factory.mktemp("duckdb"), data)
        if engine == "trino":
            return engines.in_trino(request.getfixturevalue("cluster"), data)
        database = request.getfixturevalue("database")
        return database.store(data) if engine == "orange" else engines.in_postgresql(database, data)

    return put


@pytest.fixture(
    params=["trino"] if os.environ.get("CATVIZ_TRINO") else ["memory", "duckdb", "postgresql"]
)
def held(request, store):
    """Gives a table as each engine holds it."""
    return partial(store, request.param)
