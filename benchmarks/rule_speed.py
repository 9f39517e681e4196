"""The time and memory that ELEM2 takes to fit, without the estimate of its accuracy."""

import io
import pickle
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from Orange.data import DiscreteVariable, Domain, Table

from orangecontrib.catviz.rules import ELEM2Learner
from orangecontrib.catviz.widgets.owdiscretizeedadb import OWDiscretizeEDADB
from orangecontrib.catviz.widgets.owelem2rules import OWELEM2Rules

from . import weka
from .measure import Result, milliseconds, peak_megabytes
from .reference import splits
from .tables import noisy_concept
from .windows import close, first_and_exact, opened, settle

_RELEASE = "86eb680"  # the commit of 0.1
_FIT = """
import os, pickle, sys, time
from orangecontrib.catviz.rules import ELEM2Learner, learner
assert learner.__file__.startswith(os.getcwd()), learner.__file__
with open(sys.argv[1], "rb") as file:
    data = pickle.load(file)
start = time.perf_counter()
ELEM2Learner()(data)
print(1000 * (time.perf_counter() - start))
"""


def _fit_in(checkout: Path, data: Path) -> float:
    """Time a fit by the code in a folder, in a process of its own."""
    command = [sys.executable, "-c", _FIT, str(data)]
    return float(subprocess.run(command, cwd=checkout, stdout=subprocess.PIPE, check=True).stdout)


def _against_release(tables: dict[str, Table]) -> Iterator[Result]:
    here = Path(__file__).resolve().parent.parent
    command = ["git", "archive", _RELEASE, "orangecontrib"]
    archive = subprocess.run(command, cwd=here, stdout=subprocess.PIPE, check=True).stdout
    with tempfile.TemporaryDirectory() as name, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        folder = Path(name).resolve()
        files.extractall(folder)
        for what, data in tables.items():
            (path := folder / "table.pickle").write_bytes(pickle.dumps(data))
            ours, former = (_fit_in(own, path) for own in (here, folder))
            yield Result(
                what, ours, "release 0.1", former, "ms", None if what.startswith("letter") else 0.5
            )


def _in_classes(data: Table, codes: np.ndarray) -> Table:
    target = DiscreteVariable("kind", [f"kind {at}" for at in range(codes.max() + 1)])
    return Table.from_numpy(Domain(data.domain.attributes, target), data.X, codes.astype(float))


def _in_widgets() -> Iterator[Result]:
    data, random = noisy_concept(20_000), np.random.default_rng(1)
    codes = 2 * np.digitize(data.X[:, 3], [-0.5, 0.5]) + data.Y.astype(int)
    noisy = np.where(random.random(len(data)) < 0.3, random.integers(6, size=len(data)), codes)
    widget, first, _ = first_and_exact(OWELEM2Rules, _in_classes(data, noisy))
    yield Result("first rules, 20,000 × 20 in six classes", first, "the budget", 2_000, "ms", 1)
    later = first + milliseconds(partial(settle, widget))
    yield Result("their expected accuracy", later, "the first rules", first, "ms")
    close(widget)
    many = _in_classes(data, np.arange(len(data)) % 3_000)
    for cls in (OWELEM2Rules, OWDiscretizeEDADB):
        time = milliseconds(lambda cls=cls: close(opened(cls, lambda own: own.set_data(many))))
        yield Result(
            f"{cls.name} opens and refuses 3,000 classes", time, "the budget", 1_000, "ms", 1
        )


def run() -> Iterator[Result]:
    (train, test), large = next(splits("adult")), noisy_concept(1_000_000)
    tables = {
        f"{name}, first fold": next(splits(name))[0] for name in ("adult", "diamonds", "letter")
    }
    yield from _against_release(tables | {"1M × 20 with 10% noise": large})
    yield Result(
        "its extra memory",
        peak_megabytes(partial(ELEM2Learner(), large)),
        "the budget",
        2000,
        "MB",
        1,
    )
    jrip = weka.evaluate("JRip", train, test).milliseconds
    for name, simplify in (("default", True), ("published", False)):
        ours = milliseconds(partial(ELEM2Learner(simplify), train))
        yield Result(f"adult, {name}", ours, "JRip", jrip, "ms", 1)
    yield from _in_widgets()
