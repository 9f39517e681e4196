"""A value as a row of a comparison states it."""

from __future__ import annotations

from ...categories.attributes import Attributes
from ...columns import SetColumn
from ...wording import label_words
from ..style.theme import Theme


def statement(
    attributes: Attributes, value: int, theme: Theme, is_grouped: bool
) -> tuple[str, str]:
    """Give a value as subject and predicate. Members of the only set go by their own names."""
    column, code = attributes.columns[attributes.column[value]], attributes.code[value]
    name = theme.phrasing.name(column.name)
    if not isinstance(column, SetColumn):
        return name, theme.phrasing.text(" ".join(attributes.statement(value))).removeprefix(
            name
        ).strip()
    label, is_negated = label_words(column)[code], attributes.negated[value]
    if (
        not is_grouped
        and len(name) < 30
        and sum(isinstance(own, SetColumn) for own in attributes.columns) == 1
    ):
        return "", f"no {label}" if is_negated else label
    if name.endswith("?"):
        return name, f"not {label}" if is_negated else label
    return name, f"{'lacks' if is_negated else 'has'} {label}"
