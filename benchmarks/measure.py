"""Timing, and the table that results are printed in."""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True)
class Result:
    """`most` or `least` is the target for ours over the peer's, if there is one."""

    what: str
    ours: float
    peer_name: str
    peer: float
    unit: str
    most: float | None = None
    least: float | None = None
    digits: int | None = None

    HEAD = "| measure | ours | against | ratio | target |\n|---|---|---|---|---|"

    def __str__(self) -> str:
        ratio = float(self.ours / self.peer)
        target = ""
        if self.most is not None:
            target = f"≤ {self.most:.2g}{', MISSED' * (ratio > self.most)}"
        if self.least is not None:
            target = f"≥ {self.least:.3g}{', MISSED' * (ratio < self.least)}"
        digits = self.digits or (0 if self.unit in ("ms", "MB") else 1)
        ours, peer = (
            f"{value:,.{digits}f} {self.unit}".strip() for value in (self.ours, self.peer)
        )
        shown = (
            f"{ratio:.3f}"
            if ratio < 0.1 or self.least or abs(ratio - 1) < 0.005
            else f"{ratio:.2f}"
        )
        return f"| {self.what} | {ours} | {self.peer_name}, {peer} | {shown} | {target} |"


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
