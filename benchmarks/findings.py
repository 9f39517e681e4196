"""Guided Summary's findings in simulations: false alarms in noise, and planted exceptions."""

from collections.abc import Iterator
from itertools import product

from orangecontrib.catviz.summaries import GuidedSummary

from .measure import Result
from .surveys import NOISES, planted, survey

TABLES = 200
AGGREGATES = ("mean", "median", "max", "sum", "min", "count")
GUIDES = ("value", "trend", "min", "max")
PLACES = {"one button": {"c1": ["b"]}, "two buttons": {"c1": ["b"], "c3": ["a"]}}


def _alarms(noise: str, uneven: bool) -> float:
    """Sizes and aggregates take turns, and a finding by any guide counts."""
    found = 0
    for seed in range(TABLES):
        data = survey(seed, (300, 2_000, 10_000)[seed % 3], 8, noise, uneven)
        kind = AGGREGATES[seed // 3 % len(AGGREGATES)]
        kind = "mean" if uneven and kind in ("sum", "count") else kind  # these do differ along x
        guide = GuidedSummary(data, "x", "y", kind)
        found += bool(guide.reversals({}) or any(guide.findings({}, name) for name in GUIDES))
    return 100 * found / TABLES


def _hits(where: dict[str, list[str]], kind: str, noise: str, aggregate: str) -> float:
    hits = 0
    for seed in range(TABLES):
        data = planted(survey(seed, 5_000, 8, noise), where, kind)
        found = GuidedSummary(data, "x", "y", aggregate).findings({}, kind)
        hits += bool(found) and found[0].constraints == where
    return 100 * hits / TABLES


def run() -> Iterator[Result]:
    for noise, uneven in product(NOISES, (False, True)):
        what = f"tables with any finding, {noise}{', uneven' * uneven}"
        yield Result(what, _alarms(noise, uneven), "allowed", 5, "%", 1)
    for (noise, aggregate), kind, place in product(
        (("normal", "mean"), ("log-normal", "median")), ("value", "trend"), PLACES
    ):
        what = f"{kind} under {place} ranks first, {aggregate} of {noise}"
        yield Result(what, _hits(PLACES[place], kind, noise, aggregate), "needed", 95, "%", least=1)
