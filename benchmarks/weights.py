"""Statements under row weights, in simulations: false alarms in noise, and planted effects."""

from collections.abc import Callable, Iterator

import numpy as np
from Orange.data import DiscreteVariable, Domain, Table

from orangecontrib.catviz.categories import CategoryModel, CategoryTreeLearner, LatentClasses
from orangecontrib.catviz.summaries import GuidedSummary

from .findings import GUIDES
from .measure import Result
from .surveys import planted, survey

TABLES = 200
SIZES = (300, 1_000, 3_000)
WEIGHTS: dict[str, Callable[[np.random.Generator, int], np.ndarray | None]] = {
    "no weights": lambda random, size: None,
    "log-normal": lambda random, size: random.lognormal(0, 1, size),
    "near 1,000": lambda random, size: 1000 * random.lognormal(0, 0.3, size),
    "near 0.001": lambda random, size: 0.001 * random.lognormal(0, 0.3, size),
}
STABLE = LatentClasses(restarts=2, choose_by="stability")


def weighted(data: Table, kind: str, seed: int) -> Table:
    weights = WEIGHTS[kind](np.random.default_rng([seed, 1]), len(data))
    return Table.from_numpy(data.domain, data.X, data.Y, W=weights)


def answers(seed: int, rows: int, effect: float = 0) -> Table:
    """Two groups answer eight questions. The `effect` is how far apart their shares of yes are."""
    random = np.random.default_rng(seed)
    groups = random.integers(2, size=rows)
    is_yes = random.random((rows, 8)) < 0.5 + effect * (groups[:, None] - 0.5)
    questions = [DiscreteVariable(f"q{at}", ["no", "yes"]) for at in range(8)]
    domain = Domain(questions, DiscreteVariable("g", ["a", "b"]))
    return Table.from_numpy(domain, 1.0 * is_yes, 1.0 * groups)


def has_finding(data: Table) -> bool:
    guide = GuidedSummary(data, "x", "y")
    return bool(guide.reversals({}) or any(guide.findings({}, name) for name in GUIDES))


CLAIMS: dict[str, Callable[[Table], bool]] = {
    "a certain difference": lambda d: CategoryModel(d, "g").compare(["a"]).significant.any(),
    "a split": lambda d: len(CategoryTreeLearner()(d).branches) > 1,
    "a second class": lambda d: STABLE.fit(d).k > 1,
}


def _percent(check: Callable[[Table], float], make: Callable[[int], Table], kind: str) -> float:
    return 100 * np.mean([check(weighted(make(seed), kind, seed)) for seed in range(TABLES)])


def _covered(data: Table) -> float:
    summary = GuidedSummary(data, "x", "y").summary({})
    return float(np.mean(np.abs(summary.y) <= summary.margin))


def _ranks_first(data: Table) -> bool:
    found = GuidedSummary(data, "x", "y").findings({}, "value")
    return bool(found) and found[0].constraints == {"c1": ["b"]}


def run() -> Iterator[Result]:
    for kind in WEIGHTS:
        for claim, check in CLAIMS.items():
            found = _percent(check, lambda seed: answers(seed, SIZES[seed % 3]), kind)
            yield Result(f"noise with {claim}, {kind}", found, "allowed", 5, "%", 1)
        found = _percent(has_finding, lambda seed: survey(seed, SIZES[seed % 3], 8), kind)
        yield Result(f"noise with a finding, {kind}", found, "allowed", 5, "%", 1)
        covered = _percent(_covered, lambda seed: survey(seed, SIZES[seed % 3], 1), kind)
        what = f"the band covers {covered:.1f}%, {kind}: its distance from 95%"
        yield Result(what, abs(covered - 95), "allowed", 2, "%", 1)
    for kind in ("no weights", "log-normal"):
        for claim, check in CLAIMS.items():
            found = _percent(check, lambda seed: answers(seed, 1_000, 0.4), kind)
            yield Result(f"planted, {claim}, {kind}", found, "needed", 95, "%", least=1)
        found = _percent(
            _ranks_first, lambda seed: planted(survey(seed, 5_000, 8), {"c1": ["b"]}, "value"), kind
        )
        yield Result(f"planted, its finding first, {kind}", found, "needed", 95, "%", least=1)
