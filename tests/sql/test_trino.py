"""What only a real cluster can show. `make test-trino` runs it, and the tests of all engines."""

from AnyQt.QtCore import Qt
from AnyQt.QtTest import QTest

from orangecontrib.catviz.bargrams.choices import VALUES
from orangecontrib.catviz.sources import open_table
from orangecontrib.catviz.widgets.owopendata import OWOpenData
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams

#: Of 6 million rows that the worker makes up anew for each query, so that a query takes a while.
LONG = "SELECT returnflag, shipmode, quantity FROM tpch.sf1.lineitem"


def until_counting(cluster):
    running = (
        "SELECT count(*) FROM system.runtime.queries "
        "WHERE state = 'RUNNING' AND source = 'catviz' AND query LIKE '%GROUPING SETS%'"
    )
    for _ in range(300):
        QTest.qWait(50)
        if cluster.run(running)[0][0]:
            return
    raise AssertionError("No query began.")


def test_the_widget_lists_the_tables_and_opens_one(place, cluster):
    server = {"host": "127.0.0.1", "port": str(cluster.port), "user": "me", "uses_tls": False}
    values = {**server, "database": "tpch/tiny", "table": "", "query": ""}
    driver = place(OWOpenData, {"source": "trino", "connections": {"trino": values}}).show()
    data = driver.choose("tiny.orders").output("Data")
    assert len(data) == 15_000
    assert data.domain["orderdate"].is_time
    assert data.domain["orderstatus"].values == ("F", "O", "P")
    assert len(driver.output("Sample")) == 10_000


def test_a_query_is_cancelled_and_a_lost_worker_is_survived(place, cluster):
    driver = place(OWParallelBargrams).show().send(open_table(cluster.url, query=LONG))
    air, rail = (driver.place(("shipmode", VALUES, own)) for own in ("AIR", "RAIL"))
    QTest.mouseClick(driver.picture.viewport(), Qt.LeftButton, pos=air)
    until_counting(cluster)
    QTest.mouseClick(driver.picture.viewport(), Qt.LeftButton, pos=rail)
    cancelled = "SELECT count(*) FROM system.runtime.queries WHERE error_code = 'USER_CANCELED'"
    QTest.qWait(1000)
    assert cluster.run(cancelled)[0][0]
    until_counting(cluster)
    cluster.kill("worker")
    assert "Trino did not answer" in driver.wait().messages()
    assert driver.output("Selected Data") is None
    cluster.start("worker")
    cluster.wait()
    driver.click(("shipmode", VALUES, "MAIL"))
    assert "did not answer" not in driver.messages()
    assert len(driver.output("Selected Data")) == 857_401  # as TPC-H has it at this scale
