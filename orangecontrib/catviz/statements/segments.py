"""The segments that the rows fall into, if they hold up."""

from collections.abc import Iterator

import numpy as np

from ..categories.latent import STABILITY, Fitter, LatentClasses
from ..categories.naming import SOME
from ..categories.plainwords import traits_of
from ..columns import MemorySource
from ..progress import Progress, stage
from .statement import SEGMENTS, Bars, Candidate, Statement
from .words import Words

_WORTH, _MOST, _FEWEST_COLUMNS = 0.3, 6, 3
_LONGEST_NAME = 64  # characters


def segment_candidates(
    source: MemorySource, words: Words, progress: Progress
) -> Iterator[Candidate]:
    """Segments need several columns, or a column of multiple answers, such as baskets."""
    features = source.schema.features
    if len(features) < _FEWEST_COLUMNS and not any(source.sets(own.name) for own in features):
        return
    wanted = LatentClasses(max_k=_MOST, choose_by=STABILITY, skip_obvious=True, plain_names=True)
    mixture = Fitter(source, True, stage(progress, 0, 0.1)).fit(wanted, stage(progress, 0.1))
    if mixture.k < 2 or not mixture.holds_up:
        return
    names = [words.plain.text(name) for name in mixture.names]
    if any(SOME in own for own in names[:2]) or max(map(len, names)) > _LONGEST_NAME:
        return  # such names would mislead, or could not be read
    if mixture.k == 2 and ", " not in names[0]:
        return  # they are only the two values of one column

    def make() -> Statement:
        codes = source.values(mixture.domain(source.data.domain).metas[-mixture.k - 1])
        shares = [words.fraction(codes == at, ~np.isnan(codes)) for at in range(mixture.k)]
        order = sorted(range(mixture.k), key=lambda at: -shares[at].share)
        largest = order[0]
        traits = (own for at in order for own in traits_of(mixture.against_rest(at))[:2])
        bars = (shares[at].as_bar(names[at], at == largest) for at in order)
        return Statement(
            SEGMENTS,
            SEGMENTS,
            f"{mixture.k} segments of similar rows",
            f"Taking all columns together, the rows fall into {mixture.k} segments, and the "
            f"largest, “{names[largest]}”, holds {shares[largest].of('of them')}.",
            tuple(dict.fromkeys(own.column for own in traits)),
            codes == largest,
            f"the segment is “{names[largest]}”",
            Bars(
                "Share of all rows, by what is typical of each segment",
                tuple(bars),
                has_one_base=True,
            ),
        )

    yield Candidate(SEGMENTS, _WORTH, frozenset(), make)
