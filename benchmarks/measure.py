"""Timing, and the table that results are printed in."""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True)
class Result:
    """`most` is the target for ours over the peer's, if there is one."""

    what: str
    ours: float
    peer_name: str
    peer: float
    unit: str
    most: float | None = None

    HEAD = "| measure | ours | against | ratio | target |\n|---|---|---|---|---|"

    def __str__(self) -> str:
        ratio = self.ours / self.peer
        target = "" if self.most is None else f"≤ {self.most:g}{', MISSED' * (ratio > self.most)}"
        ours, peer = (f"{value:,.0f} {self.unit}" for value in (self.ours, self.peer))
        return f"| {self.what} | {ours} | {self.peer_name}, {peer} | {ratio:.2f} | {target} |"


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def race(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    """The median time of each. They take turns, so that a busy moment slows all alike."""
    times = [[milliseconds(work) for work in works] for _ in range(rounds)]
    return [median(own) for own in zip(*times, strict=True)]


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
