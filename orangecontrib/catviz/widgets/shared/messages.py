"""What a widget says about the way in which its table was read."""

from collections.abc import Mapping
from typing import Any

from Orange.widgets.widget import Msg

from ...wording import counted, listed, omissions
from .opened import Opened
from .picture import HOW_TO_CHANGE, OWPictureWidget


class ReadingWarnings(OWPictureWidget.Warning):
    doubt = Msg("{}")
    lost = Msg("No longer there, and so not selected: {}.")
    repeated_ids = Msg(
        "The Data Subset has {}, but marks {} more: rows of Data share their ids, "
        "as after Concatenate."
    )


class ReadingInformation(OWPictureWidget.Information):
    sampled = Msg("Works on a random {} of the table's {} rows.")
    reading = Msg("{}" + HOW_TO_CHANGE)
    left_out = Msg("{}")
    advice = Msg("{}")
    weights = Msg("{}" + HOW_TO_CHANGE)


def describe(
    widget: OWPictureWidget, opened: Opened, left_out: Mapping[str, str], omission: str
) -> None:
    """Set both kinds of message. `omission` is the sentence for the columns that play no part."""
    warning: Any = widget.Warning
    information: Any = widget.Information
    doubts = [doubt.text for doubt in opened.source.schema.doubts]
    warning.doubt(listed(doubts, 3, "\n"), shown=bool(doubts))
    in_subset = counted(len(opened.subset), "row") if opened.repeated and opened.subset else ""
    warning.repeated_ids(in_subset, f"{opened.repeated:,}", shown=bool(opened.repeated))
    information.reading(opened.changes, shown=bool(opened.changes))
    information.left_out(omission.format(omissions(left_out)), shown=bool(left_out))
    information.advice(opened.advice, shown=bool(opened.advice))
    information.weights(opened.weights, shown=bool(opened.weights))
    rows = f"{len(opened.source):,}", f"{opened.total_rows:,}"
    information.sampled(*rows, shown=bool(opened.total_rows))
