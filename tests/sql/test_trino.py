"""What only a real cluster can show. `make test-trino` runs it, and the tests of all engines."""

from AnyQt.QtCore import Qt
from AnyQt.QtTest import QTest

from orangecontrib.catviz.bargrams.choices import VALUES
from orangecontrib.catviz.sources import open_table
from orangecontrib.catviz.widgets.owopendata import OWOpenData
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams

#: Of 6 million rows that the worker makes up anew for each query, so that a query takes a while.
LONG = "SELECT returnflag, shipmode, quantity FROM tpch.sf1.lineitem"


def test_the_widget_lists_the_tables_and_opens_one(place, cluster):
    server = {"host": "127.0.0.1", "port": str(cluster.port), "user": "me", "uses_tls": False}
    values = {**server, "database": "tpch/tiny", "table": "", "query": ""}
    driver = place(OWOpenData, {"source": "trino", "connections": {"trino": values}}).show()
    data = driver.choose("tiny.orders").output("Data")
    assert len(data) == 15_000
    assert data.domain["orderdate"].is_time
    assert data.domain["orderstatus"].values == ("F", "O", "P")
    assert len(driver.output("Sample")) == 10_000


def test_disconnecting_cancels_the_query_on_the_cluster(place, cluster):
    endless = open_table(cluster.url, query=LONG.replace("sf1", "tiny"))
    endless.table_name = endless.table_name.replace("tiny", "sf100")
    driver = place(OWParallelBargrams).send(endless, wait=False)
    QTest.qWait(3000)
    assert driver.widget.busy
    driver.send(None)
    cancelled = "SELECT count(*) FROM system.runtime.queries WHERE error_code = 'USER_CANCELED'"
    assert any(cluster.run(cancelled)[0][0] or QTest.qWait(500) for _ in range(40))


def test_a_lost_worker_is_reported_and_the_next_click_works(place, cluster):
    driver = place(OWParallelBargrams).show().send(open_table(cluster.url, query=LONG))
    rail = driver.place(("shipmode", VALUES, "RAIL"))
    QTest.mouseClick(driver.picture.viewport(), Qt.LeftButton, pos=rail)
    QTest.qWait(250)  # the count takes several times as long
    cluster.kill("worker")
    assert "Trino did not answer" in driver.wait().messages()
    assert driver.output("Selected Data") is None
    cluster.start("worker")
    cluster.wait()
    driver.click(("shipmode", VALUES, "MAIL"))
    assert "did not answer" not in driver.messages()
    assert len(driver.output("Selected Data")) == 857_401  # as TPC-H has it at this scale
