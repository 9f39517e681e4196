"""Brief."""

from __future__ import annotations

import html
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from AnyQt.QtCore import QSize, Qt
from AnyQt.QtWidgets import QFileDialog, QLabel, QMenu, QSizePolicy
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg, Output

from ..columns import open_rows
from ..columns.descriptions import name_of
from ..columns.memory.index import BitRows
from ..rules.questions import askable
from ..statements.page import Page
from ..statements.search import Search
from ..statements.statement import Statement
from ..views.page.drawing import PageContent, PagePicture
from ..views.page.files import save_page
from ..views.sheet.caption import Caption
from ..views.sheet.picture import Picture
from ..wording import either, file_stem
from .shared.controls import Choice, action, ask_text, button, button_row, form, named
from .shared.inputs import TableInput
from .shared.picture import WINDOW, prompt
from .shared.places import usual_folder
from .shared.reading import OWReadingWidget
from .shared.selection import Selection
from .shared.viewoptions import options_of

NO_DATA = prompt("Connect a table, to get a page of what is most worth knowing about it.")
ANYTHING, SUBSET = "", None  # what it can be about, beside the name of a column
_EDITS = {"removed", "order", "titles", "picked"}
_FORMATS = {".pdf": "PDF", ".html": "Web Page"}


def _label() -> QLabel:
    label = QLabel(wordWrap=True, textFormat=Qt.PlainText)
    label.setSizePolicy(QSizePolicy.Ignored, QSizePolicy.Preferred)
    return label


class OWBrief(OWReadingWidget):
    name = "Brief"
    description = "Get a page of what is most worth knowing about a table, ready to send."
    icon = "icons/Brief.svg"
    priority = 3
    keywords = "brief, report, summary, overview, findings, pdf, html, page, catviz"

    class Inputs(OWReadingWidget.Inputs):
        subset = TableInput("Data Subset")

    class Outputs:
        statements = Output("Statements", Table)
        selected_data = Output("Selected Data", Table, default=True)

    class Error(OWReadingWidget.Error):
        unsaved = Msg("'{}' was not saved: {}.")

    class Warning(OWReadingWidget.Warning):
        other_subject = Msg("This table has no column '{}' to be about, so the choice is free.")

    about: str = Setting(ANYTHING, schema_only=True)
    explains_subset: bool = Setting(True, schema_only=True)  # if there is one
    #: These four know a statement by its key.
    removed: list[str] = Setting([], schema_only=True)
    order: list[str] = Setting([], schema_only=True)
    titles: dict[str, str] = Setting({}, schema_only=True)
    picked: list[str] = Setting([], schema_only=True)

    needs_rows = True

    def __init__(self) -> None:
        super().__init__()
        self.found: Page | None = None  # before the user's changes
        self._folder = ""  # where it was last saved

        self.about_choice = Choice(self._choose)
        self.about_choice.setToolTip("A column to explain, or leave the choice to the widget")
        self.about_choice.setMinimumContentsLength(24)
        form(self.controlArea, "About").addRow(self.about_choice)

        box = form(self.controlArea, "Page")
        self._page_actions = [
            *(
                action(self, f"Save as {kind}…", partial(self._ask_file, suffix))
                for suffix, kind in _FORMATS.items()
            ),
            action(self, "Edit Title…", self.edit_title),
        ]
        for own in self._page_actions:
            box.addRow(button(own))
        self.saved_label, self.explore_label = _label(), _label()
        box.addRow(self.saved_label)

        box = form(self.controlArea, "Statement")
        self._up = action(self, "Move Up", partial(self._move, -1))
        self._down = action(self, "Move Down", partial(self._move, 1))
        self._retitle = action(self, "Retitle…", self._ask_title)
        self._remove = action(self, "Remove", self._remove_picked)
        self._bring_back = action(
            self, "Bring Back Removed", partial(self._edit, "removed", []), "Show them all again"
        )
        box.addRow(button_row(self._up, self._down))
        box.addRow(button_row(self._retitle, self._remove))
        box.addRow(button(self._bring_back))
        box.addRow(self.explore_label)
        gui.rubber(self.controlArea)

        self.picture = PagePicture()
        self.picture.picked.connect(lambda keys: self._edit("picked", [key for (key,) in keys]))
        self.give_menu(self.picture)
        self.mainArea.layout().addWidget(self.picture)
        self.clear(NO_DATA)

    def sizeHint(self) -> QSize:
        return QSize(1140, WINDOW.height())

    @Inputs.subset
    def set_subset(self, subset: Table | None) -> None:
        self.take_subset(subset)

    # Finding

    def refresh(self) -> None:
        if self.opened is None:
            self.about_choice.offer([], None)
            self.give_up(NO_DATA)
            return
        source, subset, total = open_rows(self.opened.source), self.subset, self.opened.total_rows
        names = askable(source)
        is_gone = self.about not in (ANYTHING, *names)
        about = SUBSET if subset is not None and self.explains_subset else self.about
        about = ANYTHING if is_gone and about is not SUBSET else about
        options = [] if subset is None else [(SUBSET, self.phrasing.text(name_of(subset)))]
        self.about_choice.offer([(ANYTHING, "Whatever stands out"), *options, *named(names)], about)
        self.clear("Working…")
        self.Warning.other_subject(self.about, shown=is_gone and about is not SUBSET)
        subject = subset if about is SUBSET else about or None
        self.stream(lambda progress: Search(source, subject, total).pages(progress))

    def on_partial_result(self, page: Page) -> None:
        if not page.is_done:
            self.found = page
            self._show()
            self.mark_estimate("Still looking…")

    def on_done(self, page: Page) -> None:
        self.found = page
        self.announce(page.left_out)
        self._show()
        self.publish()

    def clear(self, message: str) -> None:
        self.found = None
        self.saved_label.hide()
        self.picture.show_message(message)
        self._enable()

    def _choose(self, about: str | None) -> None:
        if self.subset is not None:
            self.explains_subset = about is SUBSET
        self.picked = []
        self.change_setting("about", self.about if about is SUBSET else about)

    # Showing and editing

    @property
    def page(self) -> Page | None:
        """The page as the user has arranged it."""
        title = options_of(self.visual_settings).title
        return self.found and self.found.edited(title, self.removed, self.order, self.titles)

    def _selected(self) -> list[Statement]:
        return [own for own in self.page.statements if own.key in self.picked] if self.page else []

    def _show(self) -> None:
        if (page := self.page) is None:
            return
        self.picture.show_content(PageContent(page), Caption())
        told = {own.key for own in page.statements}
        self.picture.select((key,) for key in self.picked if key in told)
        if page.is_done:
            self.announce_lost(
                key.partition(": ")[2] or key for key in self.picked if key not in told
            )
        self._enable()

    def _enable(self) -> None:
        told, selected = self.page.statements if self.page else (), self._selected()
        keys = [own.key for own in selected]
        for own in self._page_actions:
            own.setEnabled(self.found is not None)
        self._up.setEnabled(len(keys) == 1 and told[0].key not in keys)
        self._down.setEnabled(len(keys) == 1 and told[-1].key not in keys)
        self._retitle.setEnabled(len(keys) == 1)
        self._remove.setEnabled(bool(keys))
        self._bring_back.setEnabled(bool(self.found and len(self.found.statements) > len(told)))
        advice = "Click a statement to change it, or to pass its rows on." if told else ""
        widgets = " or ".join(dict.fromkeys(own.widget for own in selected))
        further = f"To explore it further, connect your table to the widget {widgets}."
        self.explore_label.setText(further if keys else advice)

    def _edit(self, name: str, value: object) -> None:
        setattr(self, name, value)
        self.saved_label.hide()
        self._show()
        self.publish()

    def restyle(self, *arguments: Any) -> None:
        super().restyle(*arguments)
        self._show()

    def restore(self, changed: set[str]) -> None:
        if changed <= _EDITS:
            self._edit("picked", self.picked)
        else:
            super().restore(changed)

    def _move(self, step: int) -> None:
        assert self.page is not None
        keys, key = [own.key for own in self.page.statements], self._selected()[0].key
        at = keys.index(key)
        keys.insert(at + step, keys.pop(at))
        self._edit("order", [*keys, *(own for own in self.order if own not in keys)])
        self.picture.reveal((key,))

    def _remove_picked(self) -> None:
        self.removed = [*self.removed, *(own.key for own in self._selected())]
        self._edit("picked", [])

    def _ask_title(self) -> None:
        told = self._selected()[0]
        text = ask_text(self, "Retitle", "Title of this statement:", told.title)
        if text is not None:
            others = {key: own for key, own in self.titles.items() if key != told.key}
            self._edit("titles", {**others, told.key: text} if text.strip() else others)

    def current_title(self) -> str:
        return self.page.title if self.page else ""

    def fill_menu(self, menu: QMenu, keys: list[Any]) -> None:
        menu.addActions([self._up, self._down, self._retitle, self._remove] if keys else [])

    # Saving and sending

    def _ask_file(self, suffix: str) -> None:
        folder = self._folder or usual_folder(getattr(self.inputs_given["data"], "__file__", ""))
        usual = Path(folder, file_stem(self.current_title()) + suffix)
        kind = _FORMATS[suffix]
        name, _ = QFileDialog.getSaveFileName(
            self, f"Save as {kind}", str(usual), f"{kind} (*{suffix})"
        )
        if name:
            path = Path(name if name.lower().endswith(suffix) else name + suffix)
            self._when_exact(partial(self._save, path))

    def _save(self, path: Path) -> None:
        self.Error.unsaved.clear()
        self.saved_label.hide()
        try:
            self.write(path)
        except OSError as error:
            self.Error.unsaved(path.name, error.strerror or error)
        else:
            self._folder = str(path.parent)
            folder = path.parent.name or path.parent
            self.saved_label.setText(f"Saved {path.name} in the folder {folder}.")
            self.saved_label.setToolTip(html.escape(str(path)))
            self.saved_label.show()

    def write(self, path: Path) -> None:
        """Write the page in the format that the file's name ends in."""
        if (page := self.page) is None:
            raise OSError("there is no page")
        save_page(page, path, options_of(self.visual_settings).font_family)

    def send_outputs(self) -> None:
        selection = None
        if self.source is not None and (selected := self._selected()):
            rows = BitRows.of(np.logical_or.reduce([own.rows for own in selected]))
            selection = Selection(self.source, rows, either(own.description for own in selected))
        self.selection_sender.send(selection)
        self.Outputs.statements.send(self.as_table())

    def as_table(self) -> Table | None:
        return self.page and self.page.table()

    def pictures(self) -> list[Picture]:
        return [self.picture]

    def report_notes(self) -> list[str]:
        """The page says all that itself."""
        return []
