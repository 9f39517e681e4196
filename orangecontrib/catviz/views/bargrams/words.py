"""What the picture says: its heading, its chips and its tooltips."""

from __future__ import annotations

import numpy as np

from ...bargrams.bargram import Bargram
from ...bargrams.board import Board, Tally
from ...bargrams.choices import COMBINATIONS, SIZES, VALUES
from ...bargrams.scene import Scene
from ...columns.arrays import Floats, Ints
from ...columns.column import MISSING
from ...wording import counted, label_words, number, percent, source_notes
from ..labels.text import tooltip
from ..sheet.chips import Chip

FACETS = {COMBINATIONS: "combinations", SIZES: "set size"}
_MOST_LEADERS = 30
_MOST_IN_TOOLTIP = 40


def title(scene: Scene) -> str:
    """The first number is the length of the output; weights stand beside it."""
    source, scale = scene.board.source, scene.board.source.weighting.scale
    rows = counted(round(scale * len(source)), "row")
    weight = number(source.weigh(scene.board.everything))
    if scene.choices:
        rows = f"{number(round(scale * len(scene.matching)))} of {rows}"
        weight = f"{number(source.weigh(scene.matching))} of {weight}"
    elif scene.trail:
        whole = counted(round(scale * len(scene.catalogue.whole.source)), "row")
        rows = f"{number(round(scale * len(source)))} of {whole}"
    if source.weighting.is_estimate:
        return f"About {rows}" if scene.trail else rows
    if source.weighting.is_survey:
        share = source.weigh(scene.matching) / source.weigh(scene.board.everything)
        return f"{rows} ({percent(share)} by weight)" if scene.choices else rows
    return f"{rows} ({weight} by weight)" if source.weighting.is_weighted else rows


def notes(scene: Scene) -> tuple[str, ...]:
    board = scene.board
    rows = counted(board.source.count_rows(), "row")
    whole = counted(len(scene.catalogue.whole.source), "row")
    said = [f"Widths are shares of the {rows} that the filter leaves of {whole}"] * (
        len(scene.steps) > 1
    )
    said = said or [f"Widths are shares of all {rows}"]
    said += source_notes(board.source)
    said += [] if scene.coloring is None else [f"coloured by {scene.coloring.name}"]
    said += ["No column is shown: tick some in the list"] * (not scene.lines)
    if scene.in_subset is not None:
        inside = number(scene.in_subset)
        said.append(f"{inside} {'of the chosen ' * bool(scene.choices)}marked: {scene.subset_name}")
    return tuple(said)


def chips(scene: Scene) -> tuple[Chip, ...]:
    return tuple(
        Chip(
            (at, clause),
            step.board.in_words(clause),
            tooltip(step.board.in_words(clause, _MOST_IN_TOOLTIP), "Click to drop this choice."),
            is_settled=step is not scene.steps[-1],
        )
        for at, step in enumerate(scene.steps)
        for clause in step.choices.clauses()
    )


def cell_words(bargram: Bargram, cell: int) -> str:
    return bargram.labels[cell] if cell == bargram.blank else label_words(bargram.column)[cell]


def tally_text(bargram: Bargram, cell: int, marked: Floats | None) -> str:
    total = number(bargram.row_totals[cell])
    return total if marked is None else f"{number(marked[cell])} of {total}"


def leaders(bargram: Bargram, cells: Ints, marked: Floats | None) -> list[str]:
    """The commonest of `cells`, among the marked rows if there are any, with their counts."""
    counts = bargram.row_totals if marked is None else marked
    cells = cells[counts[cells] > 0]
    if len(cells) > _MOST_LEADERS:  # spares sorting a hundred thousand
        cells = cells[counts[cells] >= np.partition(counts[cells], -_MOST_LEADERS)[-_MOST_LEADERS]]
    best = cells[np.argsort(-counts[cells], kind="stable")[:_MOST_LEADERS]]
    return [
        f"{cell_words(bargram, cell)[:100]} ({tally_text(bargram, cell, marked)})" for cell in best
    ]


def cell_tooltip(scene: Scene, bargram: Bargram, cell: int) -> str:
    board, total = scene.board, bargram.totals[cell]
    everything = board.source.weigh(board.everything)
    skipped = bargram.all_unanswered
    base = everything if cell == bargram.blank else everything - skipped
    among = "all rows" if base == everything else _answerers(board, base, "")
    rows = counted(bargram.row_totals[cell], "row")
    lines = [f"{rows}: {percent(total / (base or 1))} of {among}{_by_weight(board)}"]
    if cell == bargram.blank and 0 < skipped < total and not _by_weight(board):
        lines.append(f"{number(total - skipped)} chose none, and {number(skipped)} did not answer")
    if bargram.is_set:
        mentions = bargram.totals.sum()
        named = number(bargram.row_totals.sum())
        lines.append(f"{percent(total / mentions)} of the {named} mentions, and so of the width")
    if scene.marked is not None and scene.marked.weight:
        lines += _against_the_rest(scene, scene.marked, bargram, cell, base)
    if scene.coloring is not None and scene.coloring.name != bargram.line[0]:
        parts = np.array([layer.counts[bargram.line][cell] for layer in scene.layers])
        sizes = [layer.row_counts[bargram.line][cell] for layer in scene.layers]
        labels = (*scene.coloring.labels, MISSING)
        lines += [
            f"    {labels[at]}: {number(sizes[at])} ({percent(parts[at] / parts.sum())})"
            for at in np.flatnonzero(parts)
        ]
    return tooltip(f"{bargram.name}: {bargram.labels[cell]}", *lines)


def _by_weight(board: Board) -> str:
    return ", by weight" if board.source.weighting.shows_rows else ""


def _answerers(board: Board, weight: float, where: str) -> str:
    who = "those" if board.source.weighting.shows_rows else f"the {number(weight)}"
    return f"{who}{where} who answered"


def _against_the_rest(
    scene: Scene, marked: Tally, bargram: Bargram, cell: int, base: float
) -> list[str]:
    inside, group = (
        marked.counts[bargram.line][cell],
        "selection" if scene.choices else "marked rows",
    )
    own = marked.weight - (0 if cell == bargram.blank else marked.unanswered[bargram.line])
    among = f"the {group}" if own == marked.weight else _answerers(scene.board, own, " in it")
    rows = number(marked.row_counts[bargram.line][cell])
    lines = [f"{rows} of them in the {group}: {percent(inside / (own or 1))} of {among}"]
    if sign := scene.contrasts[bargram.line][cell]:
        rest = percent((bargram.totals[cell] - inside) / (base - own))
        lines.append(f"Much {'commoner' if sign > 0 else 'rarer'} than in the other rows ({rest})")
    return lines


def fold_tooltip(bargram: Bargram, folded: Ints) -> str:
    total, whole = bargram.totals[folded].sum(), bargram.totals.sum()
    rows = bargram.row_totals[folded].sum()
    return tooltip(
        f"{bargram.name}: {counted(len(folded), 'rarer value')}",
        f"{counted(rows, 'mention' if bargram.is_set else 'row')} ({percent(total / whole)})",
        "Click to search them.",
    )


def name_tooltip(board: Board, bargram: Bargram) -> str:
    used = int(np.count_nonzero(bargram.totals[:-1]))
    lines = [counted(used, "value" if bargram.ranges is None else "range")]
    if bargram.is_set:
        answered = board.source.weigh(board.everything) - bargram.all_unanswered
        mean = bargram.totals[:-1].sum() / (answered or 1)
        lines[0] += f", {number(mean)} to a row on average"
        lines.append("Click to show or hide their combinations.")
    lines += ["Drag to move it, or right-click for more."] * (bargram.line[1] == VALUES)
    return tooltip(bargram.name, *lines)
