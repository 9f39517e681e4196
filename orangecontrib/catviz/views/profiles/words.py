"""What the pictures of profiles say about a cell."""

from collections.abc import Sequence

from ...categories.profiles import Cell, Profiles
from ...wording import counted, listed, out_of, percent
from ..labels.text import tooltip

ALL_ROWS = "All rows"


def cell_tooltip(profiles: Profiles, cells: Sequence[Cell]) -> str:
    """Several cells are values that are drawn as one."""
    found = [own for own in map(profiles.find, cells) if own is not None]
    place, values = found[0][0], [value for _, value in found if value is not None]
    name, size = cells[0][0] or ALL_ROWS, profiles.sizes[place]
    if not values:
        rows = counted(profiles.n_rows[place], "row")
        return tooltip(name, f"{rows}, {percent(size / profiles.sizes[-1])} of all")
    title = " ".join(profiles.attributes.statement(values[0]))
    if len(values) > 1:
        title = f"{cells[0][1]}: {listed(str(cell[2]) for cell in cells)}"
    known = profiles.attributes.known(profiles.rows)
    is_weighted = profiles.model.source.weighting.shows_rows
    lines = [
        f"in {percent(profiles.shares[at, values].sum())} of {owner} "
        f"({out_of(profiles.rows[at, values].sum(), known[at, values[0]], is_weighted)})"
        for at, owner in {place: name, len(profiles.names): ALL_ROWS.lower()}.items()
    ]
    return tooltip(title, *lines)
