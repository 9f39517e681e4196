"""Latent classes: the patent's categorizer."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property, partial

import numpy as np
from Orange.data import Table

from ..columns import Reading, Source, open_rows, open_source
from ..columns.memory.index import BitRows
from ..columns.relations import Obvious, relations_of
from ..progress import Progress, check_in, stage
from .attributes import Attributes
from .em import EM, Estimate
from .features import MOST_CELLS, read_attributes, without_rare
from .indicators import Indicators
from .mixture import Mixture as Mixture
from .stability import Choice, best_of, stable, worthwhile

MOST_CLASSES = 50
MOST_ROWS = 100_000
BIC, STABILITY = "bic", "stability"
_GLANCE, _CHOSEN_ON = 1_500, 10_000  # rows
_PATIENCE = 3  # numbers of classes that are tried beyond the best


class LatentClasses:
    """Finds classes within which the attributes are independent, by maximum likelihood.

    Parameters
    ----------
    k
        The number of classes. None leaves it to `choose_by`, up to `max_k`.
    restarts
        How often to start anew for each number of classes; the likeliest result is kept.
    random_state
        The seed of those starts.
    choose_by
        "bic" takes the lowest BIC, and "stability" a few classes that hold up on half the rows.
    skip_obvious
        Leave out a total beside its parts, and a column that lies within another.
    plain_names
        Name the classes as in "high fare, no tip", and not by exact conditions.
    separators
        Overrules the detection of sets: a column's name to its separator, or to None.
    reading
        How the columns are to be read, where that is not left to the data.

    Examples
    --------
    >>> zoo = Table("zoo")
    >>> len(LatentClasses(k=3).fit(zoo)(zoo).domain["Category"].values)
    3
    """

    # One that 0.1 saved lacks these.
    reading: Reading | None = None
    choose_by, skip_obvious, plain_names = BIC, False, False

    def __init__(
        self,
        k: int | None = None,
        restarts: int = 5,
        random_state: int = 0,
        *,
        max_k: int = 12,
        choose_by: str = BIC,
        skip_obvious: bool = False,
        plain_names: bool = False,
        separators: Mapping[str, str | None] | None = None,
        reading: Reading | None = None,
    ) -> None:
        self.k, self.max_k = k, max_k
        self.choose_by, self.skip_obvious, self.plain_names = choose_by, skip_obvious, plain_names
        self.restarts, self.random_state = restarts, random_state
        self.separators, self.reading = separators, reading

    def fit(self, data: Table, progress_callback: Progress | None = None) -> Mixture:
        """On the features and the set-valued metas; the target plays no part."""
        self._check()
        source = open_source(data, self.reading, self.separators)
        fitter = Fitter(source, self.skip_obvious, stage(progress_callback, 0, 0.1))
        return fitter.fit(self, stage(progress_callback, 0.1))

    def _check(self) -> None:
        for name, count in (("k", 1 if self.k is None else self.k), ("max_k", self.max_k)):
            if count not in range(1, MOST_CLASSES + 1):
                raise ValueError(f"{name} must be from 1 to {MOST_CLASSES}, not {count!r}.")
        if self.choose_by not in (BIC, STABILITY):
            raise ValueError(f"choose_by must be {BIC!r} or {STABILITY!r}, not {self.choose_by!r}.")
        if self.restarts < 1:
            raise ValueError(f"restarts must be 1 or more, not {self.restarts}.")


class Fitter:
    """Reads one table, and keeps its fits for the next question."""

    def __init__(self, whole: Source, skip_obvious: bool, progress: Progress) -> None:
        total, source = len(whole), open_rows(whole.sample()[0])
        self.is_sample = total > min(len(source), MOST_ROWS)
        if len(source) > MOST_ROWS:
            places = np.random.default_rng(0).permutation(len(source))
            source = source.only(BitRows.of(places < MOST_ROWS))
        source.require_rows()
        attributes, counts, self.left_out = read_attributes(source, None, False, progress)
        #: The columns that would count another twice, each with the reason.
        self.repeated = _repeated(source, attributes, skip_obvious)
        twins = _repeated(source, attributes, False)
        #: Those of them that are no twins, whether or not they are skipped.
        self.obvious = {
            n: why for n, why in _repeated(source, attributes, True).items() if n not in twins
        }
        attributes, kept = attributes.without(self.repeated)
        weights = source.effective_weights
        self._unit = float(source.weights.sum() / weights.sum())
        self.attributes = without_rare(attributes, counts[0, kept] / self._unit, self.left_out)
        if not len(self.attributes):
            raise ValueError(
                "No feature varies, so there is nothing to find classes by. "
                "Make some columns features in Select Columns."
            )
        rows = Indicators.of(source, self.attributes)
        distinct = rows.distinct(weights * ~rows.is_blank, source.powered(0).weights)
        self._em = EM(self.attributes, *distinct)
        self._estimates: dict[tuple[EM, int, int, int], Estimate] = {}

    @property
    def is_slow(self) -> bool:
        """Whether a fit takes long enough for a first look to be worth showing."""
        return self._em.n_distinct > 2 * _GLANCE

    def first_look(self, wanted: LatentClasses, progress: Progress) -> Mixture:
        """Fit quickly, from one start and on few rows."""
        em = self._em.thinned(min(_GLANCE / self._em.n_rows, 1), np.random.default_rng(0))
        fit = partial(best_of, em, starts=1, seed=wanted.random_state, check=lambda: progress(0))
        if wanted.k is not None:
            return self._mixture(Choice(fit(min(wanted.k, em.n_distinct)), {}), em, wanted)
        estimates, _ = worthwhile(em, self._most(wanted), fit, progress)
        return self._mixture(Choice(estimates[-1], {}), em, wanted)

    def fit(self, wanted: LatentClasses, progress: Progress) -> Mixture:
        if wanted.k is not None:
            choice = self._fixed(int(wanted.k), wanted, progress)
        else:
            choose = self._by_bic if wanted.choose_by == BIC else self._by_stability
            choice = choose(wanted, progress)
        return self._mixture(choice, self._em, wanted)

    def _mixture(self, choice: Choice, em: EM, wanted: LatentClasses) -> Mixture:
        return Mixture(
            self.attributes,
            em.by_size(choice.estimate),
            choice.curve,
            em.certainty(choice.estimate),
            choice.stability,
            choice.holds_up,
            wanted.plain_names,
            self._unit,
        )

    def _most(self, wanted: LatentClasses) -> int:
        most = min(self._em.n_distinct, MOST_CELLS // len(self.attributes))
        return most if wanted.k is not None else min(most, wanted.max_k)

    def _fixed(self, k: int, wanted: LatentClasses, progress: Progress) -> Choice:
        if k > (most := self._most(wanted)):
            raise ValueError(f"This table allows {most:,} classes at most, not {k}.")
        best = self._best(self._em, wanted, lambda: progress(0.5), k)
        search = wanted.restarts, wanted.random_state
        # The earlier fits of this table are worth showing beside it.
        earlier = [(key, own) for key, own in self._estimates.items() if key[2:] == search]
        em = max((self._em, self._chooser), key=lambda em: sum(key[0] is em for key, _ in earlier))
        return Choice(best, {key[1]: em.bic(own) for key, own in earlier if key[0] is em})

    def _by_bic(self, wanted: LatentClasses, progress: Progress) -> Choice:
        curve, most = dict[int, float](), self._most(wanted)
        for k in range(1, most + 1):
            if curve and k > min(curve, key=curve.__getitem__) + _PATIENCE:
                break
            check = partial(progress, (k / (most + 1)) ** 2)
            curve[k] = self._em.bic(self._best(self._em, wanted, check, k))
        k = min(curve, key=curve.__getitem__)
        return Choice(self._best(self._em, wanted, lambda: None, k), curve)

    @cached_property
    def _chooser(self) -> EM:
        """The rows on which stable classes are chosen."""
        share = _CHOSEN_ON / self._em.n_rows
        is_small = self._em.n_distinct <= _CHOSEN_ON
        return self._em if is_small else self._em.thinned(share, np.random.default_rng(1))

    def _by_stability(self, wanted: LatentClasses, progress: Progress) -> Choice:
        em = self._chooser
        fit = partial(self._best, em, wanted, check_in)
        choice = stable(em, self._most(wanted), fit, wanted.random_state, stage(progress, 0, 0.8))
        if em is self._em:
            return choice
        return replace(choice, estimate=self._em.refine(choice.estimate, lambda: progress(0.9)))

    def _best(self, em: EM, wanted: LatentClasses, check: Callable[[], object], k: int) -> Estimate:
        key = em, k, wanted.restarts, wanted.random_state
        if key not in self._estimates:
            self._estimates[key] = best_of(em, k, wanted.restarts, wanted.random_state, check)
        return self._estimates[key]


def _repeated(source: Source, attributes: Attributes, skip_obvious: bool) -> Obvious:
    names = [column.name for column in attributes.columns]
    if not source.schema.reading.twins_once:
        return {}
    found = relations_of(source).redundant(names, only_twins=not skip_obvious)
    return found if len(attributes.without(found)[0].starts) > 1 else {}
