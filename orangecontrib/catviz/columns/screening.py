"""Which columns, and which of a set's members, can tell rows apart; and why the others cannot."""

import numpy as np

from .column import Column, SetColumn

NO_VALUES, CONSTANT, DIFFERENT = "no values", "the same in every row", "different in every row"
_FEWEST_IDS = 50


def commonest(column: Column, most: int, left_out: dict[str, str]) -> Column:
    """A set with no more than `most` members; the loss of any is noted in `left_out`."""
    if isinstance(column, SetColumn) and len(column.labels) > most:
        left_out[column.name] = f"its {len(column.labels) - most:,} rarest members"
        return column.first(most)
    return column


def fault(totals: np.ndarray, may_be_identifier: bool = True) -> str:
    """What makes a plain column with these rows for each label useless, if anything."""
    used = totals[totals > 0]
    if len(used) < 2:
        return CONSTANT if len(used) else NO_VALUES
    is_identifier = may_be_identifier and len(used) >= _FEWEST_IDS and np.all(used == 1)
    return DIFFERENT if is_identifier else ""
