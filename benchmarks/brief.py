"""A brief of 100,000 x 20 beside Sweetviz's report, and briefs of tables that hold only noise."""

import io
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from Orange.data import Table
from Orange.data.pandas_compat import table_to_frame

from orangecontrib.catviz.brief import Brief
from orangecontrib.catviz.widgets.owbrief import OWBrief

from .measure import Result, milliseconds
from .tables import noise_table, noisy_concept, segments
from .windows import application, close, first_and_exact

ROWS, NOISE_TABLES = 100_000, 150


def noise(seed: int, sizes: tuple[int, ...] = (40, 100, 300, 1_000, 3_000)) -> Table:
    """Give a table in which nothing goes together. Every third has heavy tails and blanks."""
    data = noise_table(seed, sizes)
    if seed % 3 == 0:
        is_number = [own.is_continuous for own in data.domain.attributes]
        with data.unlocked():
            data.X[:, is_number] = np.exp(1.5 * data.X[:, is_number]).round(2)
            data.X[np.random.default_rng(seed).random(data.X.shape) < 0.1] = np.nan
    return data


def _timed(data: Table, what: str, folder: Path) -> Iterator[Result]:
    import sweetviz

    widget, first, _ = first_and_exact(OWBrief, data.copy())
    close(widget)
    yield Result(f"first statement, {what}", first, "the budget", 2_000, "ms", 1)
    ours, frame = milliseconds(lambda: Brief(data).save(folder / "ours.html")), table_to_frame(data)
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        peer = milliseconds(
            lambda: sweetviz.analyze(frame).show_html(str(folder / "peer.html"), False)
        )
    yield Result(f"the saved page, {what}", ours, "Sweetviz", peer, "ms", 1)


def run() -> Iterator[Result]:
    application()
    with TemporaryDirectory() as folder:
        yield from _timed(noisy_concept(ROWS, 19), "three hidden rules", Path(folder))
        yield from _timed(segments(ROWS, 19, 6), "six segments", Path(folder))
    abouts = None, None, "y", "x0"
    told = [Brief(noise(seed), abouts[seed % 4]).statements for seed in range(NOISE_TABLES)]
    share = 100 * np.mean([*map(bool, told)])
    yield Result("noise tables with any statement", share, "allowed", 5, "%", 1)
