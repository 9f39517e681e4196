"""The words with which a selection of rows travels to the next widget."""

from Orange.data import Table

from .opening import extent
from .source import view_in

SELECTED = "the selected rows"  # for those that come without any words
_KEY = "selection"


def described(table: Table, text: str) -> Table:
    """Give the same rows with the condition that picked them, such as "borough is Bronx"."""
    view = view_in(table, table.domain)
    view.attributes = {name: own for name, own in table.attributes.items() if name != _KEY}
    if text:
        view.attributes[_KEY] = {"condition": text, "extent": extent(table)}
    return view


def description_of(table: Table) -> str:
    """Give that condition, or nothing if another widget has narrowed the rows since."""
    found = table.attributes.get(_KEY)
    is_current = isinstance(found, dict) and found.get("extent") == extent(table)
    return str(found.get("condition", "")) if is_current else ""


def name_of(table: Table) -> str:
    return description_of(table) or SELECTED


def standing_for(sample: Table | None, table: Table | None) -> Table | None:
    """Give a sample of a table the description of that table."""
    return (
        sample
        if sample is None or table is None or sample is table
        else described(sample, description_of(table))
    )
