"""The controls that show what was guessed about a file, and overrule it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from AnyQt.QtCore import Signal
from AnyQt.QtWidgets import QFormLayout, QGroupBox

from ...sources.delimited import NO_SEPARATOR, SEPARATORS
from ...sources.encodings import ENCODINGS
from ...sources.options import Log
from .controls import Choice

_COUNTED = 30  # rows that can be chosen in any case


def _counts(counts: Iterable[int]) -> dict[Any, str]:
    return {count: str(count) for count in counts}


_OPTIONS: dict[str, tuple[str, Mapping[Any, str]]] = {
    "sheet": ("Sheet:", {}),
    "encoding": ("Encoding:", ENCODINGS),
    "separator": ("Separator:", {**SEPARATORS, " ": "Space", NO_SEPARATOR: "None"}),
    "skip_rows": ("Rows above:", _counts(range(_COUNTED + 1))),
    "header_rows": ("Heading rows:", _counts(range(4))),
    "footer_rows": ("Rows below:", _counts(range(_COUNTED + 1))),
    "decimal": ("Decimal mark:", {".": "Point", ",": "Comma"}),
    "day_first": ("Dates:", {True: "Day first", False: "Month first"}),
    "in_memory": ("Keep the rows:", {True: "In memory", False: "Where they are"}),
}


class OptionsForm(QGroupBox):
    """It shows only the options that apply to the file."""

    chosen = Signal(str, object)  # an option, and its value or None

    def __init__(self) -> None:
        super().__init__("How It Is Read")
        self._form = QFormLayout(self, fieldGrowthPolicy=QFormLayout.AllNonFixedFieldsGrow)
        self._form.setVerticalSpacing(4)
        self.choices = {name: Choice(partial(self._choose, name)) for name in _OPTIONS}
        for name, (label, _) in _OPTIONS.items():
            self._form.addRow(label, self.choices[name])

    def _choose(self, name: str, value: object) -> None:
        self.chosen.emit(name, value)

    def show_options(self, settled: Mapping[str, Any], log: Log) -> None:
        applying = {*log.guesses, *settled, *(["sheet"] if log.sheets else [])}
        for name, (_, labels) in _OPTIONS.items():
            labels = {own: own for own in log.sheets} if name == "sheet" else labels
            guess, value, choice = log.guesses.get(name), settled.get(name), self.choices[name]
            is_guessed = value is None and guess is not None
            automatic = f"Auto: {labels.get(guess, guess)}" if is_guessed else "Automatic"
            if value is not None and value not in labels:
                labels = {**labels, value: str(value)}
            choice.offer([(None, automatic), *labels.items()], value)
            for part in (choice, self._form.labelForField(choice)):
                part.setVisible(name in applying)
        self.setVisible(bool(applying))
