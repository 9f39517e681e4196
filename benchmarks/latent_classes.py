"""Latent Classes on msweb: one start with 10 classes, and the memory for many pages."""

from collections.abc import Iterator
from functools import partial

from stepmix.stepmix import StepMix

from orangecontrib.catviz.categories import LatentClasses

from .measure import Result, milliseconds, peak_megabytes, race
from .reference import load
from .tables import tagged

SEEDS = range(10)


def run() -> Iterator[Result]:
    wide, fit = load("msweb-wide"), LatentClasses(10, restarts=1).fit
    peer = StepMix(
        n_components=10, measurement="binary", abs_tol=1e-5, random_state=0, progress_bar=0
    )
    theirs = milliseconds(partial(peer.fit, wide.X))
    score = peer.score(wide.X)
    for name in ("msweb", "msweb-wide"):
        data = load(name)
        (ours,) = race(partial(fit, data))
        yield Result(f"time, {name}", ours, "StepMix", theirs, "ms", 1 / 20)
        losses = [-LatentClasses(10, 1, seed).fit(data).log_likelihood for seed in SEEDS]
        for what, loss in (("seed 0", losses[0]), (f"worst of {len(SEEDS)} seeds", max(losses))):
            what = f"−log-likelihood, {name}, {what}"
            yield Result(what, loss, "StepMix + 0.01", 0.01 - score, "", 1, digits=3)
        peak = peak_megabytes(partial(fit, data))
        yield Result(f"extra memory, {name}", peak, "rows × pages", wide.X.nbytes / 1e6, "MB")
    rows, pages = 100_000, 5_000
    peak = peak_megabytes(partial(fit, tagged(rows, pages)))
    what = "extra memory, 300,000 visits to 5,000 pages"
    yield Result(what, peak, "rows × pages", rows * pages * 8 / 1e6, "MB")
