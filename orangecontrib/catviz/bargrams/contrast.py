"""Cells in which the selected rows are much commoner, or rarer, than the other rows."""

from collections.abc import Collection, Mapping

import numpy as np
from scipy.stats import false_discovery_control

from ..columns import Rows, Source
from ..columns.arrays import Ints
from ..fisher import FALSE_DISCOVERY_RATE, fisher
from .board import Board, Tally
from .choices import Choices, Line

ODDS_RATIO = 3
_LEAST_SHARE = 0.002  # of a bargram's width; a narrower cell is not drawn, and so not tested


def contrasts(
    board: Board, tally: Tally, choices: Choices, lines: Collection[Line]
) -> Mapping[Line, Ints]:
    """For each cell, 1 if the selection is over-represented in it, -1 if under, and else 0.

    What follows from the choices themselves is no news: in a chosen column only the other
    members of a set are judged, and the columns that restate it are not judged at all.
    """
    marks = {line: np.zeros(len(tally.counts[line]), dtype=np.intp) for line in lines}
    tested, chosen = {}, {name for name, _ in choices.lines}
    obvious = board.relations.obvious(chosen)
    for line in lines:
        bargram = board.bargrams[line]
        is_tested = bargram.totals >= _LEAST_SHARE * bargram.totals.sum()
        is_tested &= line[0] not in obvious
        if line[0] in chosen:
            own = [value for *at, value in choices.picks if tuple(at) == line]
            is_tested &= bargram.is_set and bool(own)
            is_tested[[*bargram.cells(own), bargram.blank]] = False
        tested[line] = np.flatnonzero(is_tested)
    if not any(map(len, tested.values())):
        return marks
    inside = np.concatenate([tally.counts[line][cells] for line, cells in tested.items()])
    totals = np.concatenate([board.bargrams[line].totals[cells] for line, cells in tested.items()])
    # The members of a set are compared among those who answered, and the blank cell among all.
    chosen_bases, bases = [], []
    for line, cells in tested.items():
        bargram = board.bargrams[line]
        is_member = cells != bargram.blank
        chosen_bases.append(tally.weight - is_member * tally.unanswered[line])
        bases.append(board.source.weigh(board.everything) - is_member * bargram.all_unanswered)
    base = np.concatenate(chosen_bases)
    others = np.concatenate(bases) - base
    a, b, c, d = np.clip(
        [inside, base - inside, totals - inside, others - totals + inside], 0, None
    )
    signs = (a * d > ODDS_RATIO * b * c).astype(np.intp) - (b * c > ODDS_RATIO * a * d)
    ours, rest = (_certainty(board.source, rows) for rows in (tally.rows, ~tally.rows))
    p_values = fisher(a * ours, b * ours, c * rest, d * rest)
    signs *= false_discovery_control(p_values) <= FALSE_DISCOVERY_RATE
    ends = np.cumsum([len(cells) for cells in tested.values()])
    for (line, cells), own_signs in zip(tested.items(), np.split(signs, ends[:-1]), strict=True):
        marks[line][cells] = own_signs
    return marks


def _certainty(source: Source, rows: Rows) -> float:
    """Give what scales the weights of some rows to their effective size."""
    if not source.weighting.is_survey:
        return 1
    return source.effective_size(rows) / (source.weigh(rows) or 1)
