"""The entries with which a context menu changes how a column is read."""

from collections.abc import Callable
from functools import partial

from AnyQt.QtWidgets import QMenu

from ...columns.reading.alternatives import (
    AUTOMATICALLY,
    IGNORE,
    is_question,
    kinds_for,
    separators_for,
)
from ...columns.reading.dateparts import parts_of
from ...columns.reading.field import Field
from ...columns.reading.hints import ALONE, DATE, IGNORED, NUMBER, SET, Hint
from ...columns.reading.kinds import KINDS
from ...columns.reading.schema import Schema

Choose = Callable[[Field, Hint], object]
_LONGEST = 48  # characters
_PAGE = 25  # columns in one menu


def entry_text(name: str) -> str:
    """Shorten a user's text for a menu, in which & and a tab would mean something else."""
    text = " ".join(name.split())
    if len(text) > _LONGEST:
        text = f"{text[: _LONGEST // 2 - 1]}…{text[-_LONGEST // 2 :]}"
    return text.replace("&", "&&")


def first_question(schema: Schema, choose: Choose) -> tuple[str, list[tuple[str, Callable]]]:
    """Give the first doubt about the table, and its answers with what each does."""
    doubt, more = schema.doubts[0], len(schema.doubts) - 1
    field = schema.field(doubt.column)
    answers: list[tuple[str, Callable]] = [
        (label, partial(choose, field, hint)) for label, hint in doubt.answers
    ]
    return doubt.text + (f" ({more} more to come)" if more else ""), answers


def add_columns(menu: QMenu, schema: Schema, name: str | None, choose: Choose) -> None:
    """Add the entries of the named column, and a menu that reaches those out of the picture too."""
    if name is not None and schema.knows(name):
        field = schema.field(name)
        if name in schema.date_parts:
            field = schema.field(field.stored[0].name)
        menu.addAction(entry_text(field.name)).setEnabled(False)
        add_column(menu, schema, field, choose)
        menu.addSeparator()
    if fields := [field for own, field in schema.fields.items() if own not in schema.date_parts]:
        _when_opened(menu.addMenu("Columns"), partial(_add_columns, schema, fields, choose))


def _when_opened(menu: QMenu, fill: Callable[[QMenu], None]) -> None:
    """Put off filling a menu, as a table may have thousands of columns."""
    menu.aboutToShow.connect(lambda: fill(menu) if menu.isEmpty() else None)


def _add_columns(schema: Schema, fields: list[Field], choose: Choose, menu: QMenu) -> None:
    if len(fields) > _PAGE:
        size = max(_PAGE, -(-len(fields) // _PAGE))
        for page in (fields[start : start + size] for start in range(0, len(fields), size)):
            title = f"{entry_text(page[0].name[:20])} … {entry_text(page[-1].name[:20])}"
            _when_opened(menu.addMenu(title), partial(_add_columns, schema, page, choose))
        return
    for field in fields:
        own = menu.addMenu(f"{entry_text(field.name)}\t{KINDS[field.kind].title.lower()}")
        _when_opened(own, partial(add_column, schema=schema, field=field, choose=choose))


def add_column(menu: QMenu, schema: Schema, field: Field, choose: Choose) -> None:
    """Add "Ignore" and "Read as", and whatever else there is to settle about this kind."""

    def add(parent: QMenu, text: str, hint: Hint, is_on: bool | None = None) -> None:
        entry = parent.addAction(text, partial(choose, field, hint))
        entry.setCheckable(is_on is not None)
        entry.setChecked(bool(is_on))

    is_ignored, hint, stored = field.kind == IGNORED, field.hint, field.stored[0]
    add(menu, "Ignore", AUTOMATICALLY if is_ignored else IGNORE, is_ignored)
    kinds = menu.addMenu("Read as")
    add(kinds, "Whatever is detected", AUTOMATICALLY)
    kinds.addSeparator()
    for title, own in kinds_for(schema, field):
        add(kinds, title, own, own.kind == field.kind)
    kinds.addSeparator()
    if field.kind == SET:
        is_none = schema.is_blank_none(field)
        add(kinds, "A blank means none", Hint(blank_is_none=not is_none), is_none)
        marks = [] if is_question(field) else separators_for(schema, field)
        for mark, name in marks if len(marks) > 1 else ():
            add(kinds, f"Parted by {name}", Hint(SET, separator=mark), mark == hint.separator)
    if field.kind == NUMBER and hint.missing:
        add(kinds, "Numbers, with no code for missing", Hint(NUMBER, missing=()))
    if field.kind == NUMBER and hint.decimal:
        is_comma = hint.decimal == ","
        add(kinds, "Decimal comma", Hint(NUMBER, decimal="." if is_comma else ","), is_comma)
    if field.kind == DATE and not stored.is_continuous:
        add(kinds, "Day before month", Hint(DATE, day_first=not hint.day_first), hint.day_first)
    if schema.reading.hint(stored).question == ALONE:
        add(kinds, "Part of its question", AUTOMATICALLY)
    if field.kind == DATE and (parts := parts_of(field.variable)):
        added, chosen = menu.addMenu("Add Part"), hint.date_parts or ()
        for part in parts:
            toggled = tuple(own for own in parts if (own in chosen) != (own == part))
            add(added, part.title(), Hint(date_parts=toggled), part in chosen)
