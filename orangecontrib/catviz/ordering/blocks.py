"""Selected parts of a grid, by label, as a workflow stores them."""

from collections.abc import Sequence

from ..columns import Column, Rows, Source
from ..wording import either
from .preprocessor import Ordering

#: A column's name, some of its labels, and the (column, label) cells across; none means all.
Block = tuple[str, tuple[str, ...], tuple[tuple[str, str], ...]]


def applicable(blocks: Sequence[Block], ordering: Ordering, column: Column) -> list[Block]:
    """The blocks of `column`, less the labels and cells that are gone, and with some of each."""
    own = [block for block in blocks if block[0] == column.name]
    if not own:
        return []
    labels, sections = set(column.labels), ordering.occurrences.plan[column]
    cells = {(section.name, label) for section in sections for label in section.labels}
    kept = []
    for name, down, across in own:
        block = (
            name,
            tuple(filter(labels.__contains__, down)),
            tuple(filter(cells.__contains__, across)),
        )
        if block[1] and (block[2] or not across):
            kept.append(block)
    return kept


def rows_in(blocks: Sequence[Block], ordering: Ordering, column: Column) -> Rows:
    """The rows that count towards any cell of the blocks."""
    source = ordering.source
    labels_by_cells: dict[tuple[tuple[str, str], ...], set[str]] = {}
    for _, labels, cells in blocks:
        labels_by_cells.setdefault(cells, set()).update(labels)
    rows = nothing = ~source.everything()
    for cells, wanted in labels_by_cells.items():
        in_cells = nothing if cells else ~nothing
        for section in ordering.occurrences.plan[column]:
            if own := {label for name, label in cells if name == section.name}:
                in_cells |= _having(source, section, own)
        rows |= in_cells & _having(source, column, wanted)
    return rows


def in_words(blocks: Sequence[Block]) -> str:
    """Give the condition that picks the rows of the blocks."""
    conditions = []
    for name, labels, cells in blocks:
        across = either(f"{column} is {label}" for column, label in cells)
        across = f" and ({across})" if cells[1:] else across and f" and {across}"
        conditions.append(f"{name} is {either(labels)}{across}")
    return either(conditions)


def _having(source: Source, column: Column, labels: set[str]) -> Rows:
    return source.select(column, [at for at, label in enumerate(column.labels) if label in labels])
