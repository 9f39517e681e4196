"""Order Values."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from Orange.data import Table, Variable
from Orange.data.util import get_unique_names
from Orange.preprocess import Preprocess
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg, Output

from ..ordering import OrderValues
from ..ordering.blocks import Block
from ..ordering.comparison import MOST_COMPARED
from ..ordering.preprocessor import FREQUENCY, MEAN, NATURAL, SIMILARITY
from ..ordering.scene import Options, Scene, SceneBuilder, orderable
from ..results import result_table
from ..views.ordering.drawing import GridContent
from ..views.ordering.picture import GridPicture
from ..views.sheet.caption import Caption
from ..views.sheet.picture import Picture
from ..wording import counted, listed, number, source_notes
from .shared.columnlist import ColumnList
from .shared.controls import Choice, form, named, setting_choice
from .shared.literals import as_tuples
from .shared.opened import Opened
from .shared.picture import prompt
from .shared.reading import OWReadingWidget
from .shared.tasks import Job

NO_DATA = prompt("Connect a table to put the values of its categorical columns in a telling order.")
METHODS = (
    (SIMILARITY, "Similar together", "Multilevel spectral order of the values' Dice similarities"),
    (FREQUENCY, "By frequency", "The commonest first"),
    (MEAN, "By the mean of a number", "The lowest mean first"),
    (NATURAL, "Natural order", "a2 before a10; weekdays and months by the calendar"),
)
VIEWS = ((False, "Rows with each value"), (True, "Similarity of values"))


class OWOrderValues(OWReadingWidget):
    name = "Order Values"
    description = "Reorder a column's values so that similar ones stand together in every plot."
    icon = "icons/OrderValues.svg"
    priority = 230
    keywords = "order values, reorder, sort, seriation, spectral, natural, frequency, catviz"

    class Outputs:
        data = Output("Data", Table, default=True)
        preprocessor = Output("Preprocessor", Preprocess, dynamic=False)
        selected_data = Output("Selected Data", Table)

    class Information(OWReadingWidget.Information):
        scale = Msg("'{}' is a scale, and keeps its own order unless you choose a method.")

    omission = "Not used unless ticked: {}."
    picking_settings = ("selection",)

    # None leaves a choice to the data.
    columns: list[str] | None = Setting(None, schema_only=True)
    by: list[str] | None = Setting(None, schema_only=True)
    mean_of: str | None = Setting(None, schema_only=True)
    shown: str | None = Setting(None, schema_only=True)
    method: str = Setting(SIMILARITY, schema_only=True)
    reverse: bool = Setting(False, schema_only=True)
    as_similarity: bool = Setting(False)
    selection: list[Block] = Setting([], schema_only=True)

    def __init__(self) -> None:
        self.selection = list(as_tuples(self.selection))
        super().__init__()
        self.scene: Scene | None = None
        self._builder = SceneBuilder(None, self.reading)

        self.column_list, self.by_list = ColumnList(movable=False), ColumnList(movable=False)
        self.column_list.toggled.connect(partial(self._tick, "columns"))
        self.by_list.toggled.connect(partial(self._tick, "by"))
        for own in (self.column_list, self.by_list):
            own.menu_requested.connect(self.open_column_menu)
        self.mean_choice = Choice(partial(self.change_setting, "mean_of"))
        self.shown_choice = Choice(partial(self.change_setting, "shown"))
        gui.vBox(self.controlArea, "Order the Values of").layout().addWidget(self.column_list)
        box = gui.vBox(self.controlArea, "Method")
        self.method_choice = Choice(self._choose_method)
        self.method_choice.offer(METHODS, self.method)
        box.layout().addWidget(self.method_choice)
        box.layout().addWidget(self.mean_choice)
        gui.checkBox(box, self, "reverse", "Reverse", callback=self.refresh)
        gui.vBox(self.controlArea, "Compare Them by").layout().addWidget(self.by_list)
        box = form(self.controlArea, "Picture")
        box.addRow(self.shown_choice)
        box.addRow(setting_choice(self, "as_similarity", VIEWS, self.refresh))

        self.picture = GridPicture()
        self.picture.picked.connect(partial(self.change_setting, "selection"))
        self.give_menu(self.picture)
        self.mainArea.layout().addWidget(self.picture)
        self.clear(NO_DATA)
        self.commit.now()

    def forget_reading(self) -> None:
        self._builder = SceneBuilder(self.source, self.reading)

    def begin(self) -> None:
        self.forget_reading()
        super().begin()

    # Choices

    @property
    def variables(self) -> list[Variable]:
        return [] if self.data is None else list(self.schema.offered.values())

    def _preprocessor(self) -> OrderValues:
        return self._builder.preprocessor(self.settings_as(Options))

    def _choose_method(self, method: str) -> None:
        if self._builder.keeps_scale(replace(self.settings_as(Options), method=method)):
            self.columns = list(self._preprocessor().columns or ())
        self.change_setting("method", method)

    def column_at(self, keys: list[Block]) -> str | None:
        name, _, cells = keys[0]
        return cells[0][0] if cells else name

    def _tick(self, setting: str, name: str, is_ticked: bool) -> None:
        others = [own for own in getattr(self._preprocessor(), setting) or () if own != name]
        self.change_setting(setting, [*others, name] if is_ticked else others)

    def _offer(self) -> None:
        chosen, variables = self._preprocessor(), self.variables
        columns, by = chosen.columns or (), chosen.by or ()
        labelled = [] if self.data is None else orderable(self.schema)
        self.column_list.offer([v for v in variables if v.name in labelled], columns)
        self.by_list.offer([v for v in variables if v.name not in columns], by)
        self.by_list.setEnabled(self.method != MEAN)
        numbers = named(v.name for v in variables if v.is_continuous)
        self.mean_choice.offer(numbers, next(iter(by), None))
        self.mean_choice.setVisible(self.method == MEAN)
        shown = self.scene and self.scene.comparison.column.name
        self.shown_choice.offer(named(columns), shown)
        self.shown_choice.setVisible(bool(shown) and len(columns) > 1)

    # Computing

    def refresh(self) -> None:
        if self.data is None:
            self.give_up(NO_DATA)
        elif self.columns == []:
            self.give_up("Tick a column to order its values.")
        else:
            self._offer()
            self.count(self._job)

    def _job(self, opened: Opened) -> Job:
        builder = (
            self._builder if opened is self.opened else SceneBuilder(opened.source, self.reading)
        )
        return partial(builder.compose, self.settings_as(Options))

    def on_done(self, result: Scene) -> None:
        self.scene, outcome = result, result.outcome
        self.announce(outcome.left_out)
        is_kept = self._builder.keeps_scale(self.settings_as(Options))
        self.Information.scale(result.comparison.column.name, shown=is_kept)
        shown = result.comparison.column.name
        lost = (own for own in self.selection if own[0] == shown and own not in result.blocks)
        self.announce_lost(f"{name}: {listed(labels)}" for name, labels, _ in lost)
        self.method_choice.offer(METHODS, outcome.preprocessor.method)
        content = GridContent(result.comparison)
        self.picture.show_grids(
            content,
            Caption(
                *_heading(result),
                content.legend(),
                mentions=tuple(own.name for own in result.comparison.sections),
            ),
        )
        self.picture.select(result.blocks)
        self._offer()
        self.publish()

    def clear(self, message: str) -> None:
        self.scene = None
        self.picture.show_message(message)
        self._offer()

    # Outputs

    def send_outputs(self) -> None:
        """A selection must not set off anew all that hangs on the other two."""
        scene = self.scene
        self.send_if_new("data", scene and scene.outcome.data)
        self.send_if_new("preprocessor", self._preprocessor())
        self.Outputs.selected_data.send(scene and scene.selected)

    def pictures(self) -> list[Picture]:
        return [self.picture]

    def as_table(self) -> Table | None:
        if self.scene is None:
            return None
        labels = self.scene.outcome.ordering.labels(column := self.scene.comparison.column)
        place = get_unique_names([column.name], "Place")
        return result_table("Order", {place: range(1, len(labels) + 1)}, {column.name: labels})


def _heading(scene: Scene) -> tuple[str, tuple[str, ...]]:
    comparison, ordering = scene.comparison, scene.outcome.ordering
    column, count = comparison.column, len(comparison.grids[0].down)
    others = [other.name for other in ordering.occurrences.plan[column]]
    source = ordering.source
    rows = (
        source.powered(0).sizes(column).sum()
        if source.weighting.shows_rows
        else comparison.totals.sum()
    )
    notes = [counted(rows, "row"), counted(count, "value"), *source_notes(source)]
    if scene.blocks:
        notes[0] = f"{number(scene.n_selected)} of {notes[0]} selected"
    if (missing := source.count_rows() - rows) > 1e-9 * rows:
        notes.insert(1, f"{number(missing)} more without a value")
    if comparison.is_similarity and count > MOST_COMPARED:
        notes.append(f"{MOST_COMPARED} of them drawn, evenly spaced")
    if others:
        notes.append("a random order costs 1, and less is better")
    by = listed(others, 2) if len(others) < 4 else counted(len(others), "column")
    return column.name + f" by {by}" * bool(others), tuple(notes)
