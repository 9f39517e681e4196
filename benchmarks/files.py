"""Opening a CSV file of 1M x 20 in the widget, beside Orange's File widget."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from AnyQt.QtWidgets import QApplication
from Orange.widgets.data.owfile import OWFile

from orangecontrib.catviz.widgets.owopendata import OWOpenData

from .measure import Result, milliseconds
from .windows import application, close, settle

ROWS = 1_000_000


def _frame() -> pd.DataFrame:
    """Give ten columns of numbers, eight of categories, a date and a key."""
    random = np.random.default_rng(0)
    columns = {f"x{at}": random.normal(50, 20, ROWS).round(at % 4) for at in range(10)}
    words = np.array([f"value {at}" for at in range(40)], dtype=object)
    columns |= {f"c{at}": words[random.integers(3 + 5 * at, size=ROWS)] for at in range(8)}
    days = pd.Timestamp("2020-01-01") + pd.to_timedelta(random.integers(1800, size=ROWS), "D")
    return pd.DataFrame({**columns, "day": days, "key": [f"K{at:07}" for at in range(ROWS)]})


def _ours(path: Path) -> None:
    widget = OWOpenData()
    widget.show()
    widget.open_file(str(path))
    assert len(settle(widget).outcome.data) == ROWS
    close(widget)


def _oranges(path: Path) -> None:
    widget = OWFile()
    widget.show()
    widget.add_path(str(path))
    widget.source = widget.LOCAL_FILE
    QApplication.processEvents()  # it loads its file just after it is made
    widget.repaint()
    assert len(widget.data) == ROWS
    close(widget)


def run() -> Iterator[Result]:
    application()
    with tempfile.TemporaryDirectory() as folder:
        path, frame = Path(folder, "table.csv"), _frame()
        frame.to_csv(path, index=False)
        peer = milliseconds(partial(_oranges, path))
        yield Result("a clean file", milliseconds(partial(_ours, path)), "File", peer, "ms", 0.2)
        with path.open("a") as file:
            file.write("Source: a generator of random numbers\n")
        ours = milliseconds(partial(_ours, path))
        yield Result("the same with a footnote", ours, "File, clean", peer, "ms")
        lines = path.read_text().splitlines()
        lines[1000::1000] = [own.rpartition(",")[0] for own in lines[1000::1000]]
        path.write_text("\n".join(lines))
        ours = milliseconds(partial(_ours, path))
        yield Result(
            "the same with every thousandth row cut short", ours, "File, clean", peer, "ms"
        )
