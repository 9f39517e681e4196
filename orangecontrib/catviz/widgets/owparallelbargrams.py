"""Parallel Bargrams."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from AnyQt.QtCore import Qt
from AnyQt.QtGui import QKeySequence
from AnyQt.QtWidgets import QDialog, QMenu
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg, Output
from orangewidget.utils.signals import LazyValue

from ..bargrams.bargram import AS_DEFINED, AUTOMATIC, BY_COUNT, BY_SIMILARITY, BY_VALUE
from ..bargrams.board import Tally
from ..bargrams.catalogue import RANGES, Catalogue
from ..bargrams.choices import COMBINATIONS, VALUES, Choices, Clause, Gesture, Line, Pick, Trail
from ..bargrams.scene import COUNTS, Options, Scene, colorable, compose
from ..columns import Source
from ..columns.opening import is_in_memory
from ..columns.roles import USUAL
from ..views.bargrams.drawing import NAME, SWITCH, TAIL, BargramContent, Part, PickedRow
from ..views.bargrams.picture import BargramPicture
from ..views.bargrams.search import ValueDialog
from ..views.bargrams.strip import ItemStrip
from ..views.sheet.picture import Picture
from ..views.style.colors import label_qcolors
from ..wording import listed
from .shared.columnlist import ColumnList
from .shared.controls import (
    Choice,
    action,
    add_options,
    beside,
    button_row,
    form,
    named,
    setting_choice,
)
from .shared.inputs import TableInput
from .shared.opened import Opened
from .shared.picture import prompt
from .shared.previews import Previews
from .shared.reading import OWReadingWidget
from .shared.selection import Selection, SelectionOutputs
from .shared.tasks import Job

NO_DATA = prompt(
    "Connect a table to see each column as a row of bars, and click to narrow it down."
)
SORTS = (
    (AUTOMATIC, "Automatic", "Ranges and short lists in their own order, the rest by count"),
    (BY_COUNT, "By count"),
    (BY_VALUE, "By value"),
    (AS_DEFINED, "Variable's order"),
    (
        BY_SIMILARITY,
        "Similar together",
        "By what the values occur with in the bargrams beside them",
    ),
)
RANGE_COUNTS = tuple((count, f"About {count}") for count in (3, 5, RANGES, 20, 40))


class OWParallelBargrams(OWReadingWidget):
    name = "Parallel Bargrams"
    description = "Filter a table by clicking its values, multi-valued columns included."
    icon = "icons/ParallelBargrams.svg"
    priority = 210
    keywords = "parallel bargrams, filter, facets, crossfilter, sets, multi-select, tags, catviz"

    class Inputs(OWReadingWidget.Inputs):
        subset = TableInput("Data Subset")

    class Outputs(SelectionOutputs):
        counts = Output("Counts", Table)

    class Warning(OWReadingWidget.Warning):
        set_aside = Msg("Ignored the choices in {}, which do not apply to this table.")

    omission = "Left out {}. Tick a column to show it."
    picking_settings = ("steps",)

    # The filters, then the present choices, as `Trail.stored` gives them.
    steps: list[dict[str, Any]] = Setting([], schema_only=True)
    # The fields of `Options`.
    order: list[str] = Setting([], schema_only=True)
    shown: dict[str, bool] = Setting({}, schema_only=True)
    expanded: dict[str, bool] = Setting({}, schema_only=True)
    sort: str = Setting(AUTOMATIC)
    sorts: dict[str, str] = Setting({}, schema_only=True)
    ranges: int = Setting(RANGES)
    rebinned: dict[str, int] = Setting({}, schema_only=True)
    color: str | None = Setting(USUAL, schema_only=True)
    naming: str | None = Setting(USUAL, schema_only=True)

    def __init__(self) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.trail = Trail()  # ahead of the scene's while that is being worked out
        self._catalogues: dict[Source, Catalogue] = {}
        self.previews = Previews(self)

        self.filter_action = action(
            self,
            "Filter",
            lambda: self._go(self.trail.filtered()),
            "Drop the other rows, and rescale",
        )
        self.back_action = action(
            self, "Back", lambda: self._go(self.trail.retraced()), "Drop the last choice or filter"
        )
        self.back_action.setShortcut(QKeySequence.Back)
        self.reset_action = action(
            self, "Reset", lambda: self._go(Trail()), "Drop all choices and filters"
        )
        buttons = button_row(self.filter_action, self.back_action, self.reset_action)
        gui.vBox(self.controlArea, "Rows").layout().addLayout(buttons)

        self.column_list = ColumnList()
        self.column_list.toggled.connect(partial(self._set_for, "shown"))
        self.column_list.reordered.connect(partial(self.change_setting, "order"))
        self.column_list.menu_requested.connect(self.open_column_menu)
        gui.vBox(self.controlArea, "Columns").layout().addWidget(self.column_list)

        self.color_choice = Choice(partial(self.change_setting, "color"))
        self.naming_choice = Choice(partial(self.change_setting, "naming"))
        self.ranges_choice = setting_choice(self, "ranges", RANGE_COUNTS, self.refresh)
        box = form(self.controlArea, "Display")
        box.addRow("Sort cells:", setting_choice(self, "sort", SORTS, self.refresh))
        box.addRow("Ranges:", self.ranges_choice)
        box.addRow("Colour:", self.color_choice)
        box.addRow("Row names:", self.naming_choice)

        self.picture, self.strip = BargramPicture(), ItemStrip()
        self.picture.aimed.connect(self._preview)
        self.picture.acted.connect(self._act)
        self.picture.picked.connect(lambda: self._choose(Choices(all_of=self.trail.choices.all_of)))
        self.picture.part_clicked.connect(self._use_part)
        self.picture.chip_clicked.connect(lambda key: self._go(self.trail.without(*key)))
        self.picture.moved.connect(self._move)
        self.give_menu(self.picture)
        self.previews.counted.connect(self._show_preview)
        self.previews.failed.connect(self.on_exception)
        self.strip.picked.connect(self._draw)
        self.strip.dropped.connect(self._drop)
        self.mainArea.layout().addWidget(beside(Qt.Vertical, self.picture, self.strip))
        self.clear(NO_DATA)

    @Inputs.subset
    def set_subset(self, subset: Table | None) -> None:
        self.take_subset(subset)

    # Computing

    def refresh(self) -> None:
        if self.source is None:
            self.give_up(NO_DATA)
            return
        trail = Trail.restored(self.steps)
        self.previews.make_way(trail.choices)

        def plan(opened: Opened) -> Job:
            work = self._composer(opened, trail)
            return self.previews.reusing(work) if opened is self.opened else work

        self.count(plan)

    def _composer(self, opened: Opened, trail: Trail) -> partial[Scene]:
        if opened.source not in self._catalogues:
            self._catalogues[opened.source] = Catalogue(opened.source)
        return partial(
            compose,
            self._catalogues[opened.source],
            self.settings_as(Options),
            trail,
            opened.subset,
        )

    def forget_reading(self) -> None:
        super().forget_reading()
        self._catalogues = {}

    def on_done(self, scene: Scene) -> None:
        self.scene, self.trail, catalogue = scene, scene.trail, scene.catalogue
        variables = [catalogue.variables[name] for name in scene.order]
        self.column_list.offer(variables, {name for name, _ in scene.lines})
        coloring, naming = scene.coloring, scene.items.naming
        self.color_choice.offer(
            named(colorable(catalogue), "(one colour)"), coloring and coloring.name
        )
        # Rows that have only numbers for names are not listed unless that is asked for.
        is_named = naming is not None and scene.items.has_names
        is_listed = is_named or self.naming != USUAL
        namings = [
            *([] if is_named and self.naming == USUAL else [(USUAL, "(automatic)")]),
            *named(scene.namings, "(row number)"),
        ]
        self.naming_choice.offer(namings, (naming and naming.name) if is_listed else USUAL)
        self.strip.setVisible(is_listed or not scene.items)
        self.ranges_choice.setEnabled(any(own.ranges for own in scene.board.bargrams.values()))
        ignored = listed(f"'{name}'" for name in dict.fromkeys(p[0] for p in scene.set_aside))
        self.Warning.set_aside(ignored, shown=bool(ignored))
        unticked = {
            name: why for name, why in self.schema.unfit().items() if name not in scene.order
        }
        self.announce({**scene.left_out, **unticked})
        self._draw(None)
        self.strip.show_scene(scene)
        self._enable()
        self.publish()
        if self.task is None and not is_in_memory(self.data):
            self.previews.count_ahead(scene)

    def _draw(self, item: int | None) -> None:
        scene = self.scene
        if scene is None:
            return
        picked = None if item is None else PickedRow.of(scene, item)
        content = BargramContent(scene, label_qcolors(scene.coloring), picked)
        if self.task is None:  # else this is an estimate, and the exact counts may come from there
            self.previews.previewer.cancel()
        self.picture.show_content(content, content.caption())
        self.picture.select(scene.choices.picks)

    def clear(self, message: str) -> None:
        self.scene, self.trail = None, Trail()
        self.previews.cancel()
        self.picture.show_message(message)
        self.strip.show_scene(None)
        self.strip.hide()
        self.column_list.offer([], ())
        for choice in (self.color_choice, self.naming_choice):
            choice.offer([], None)
        self._enable()

    def _enable(self) -> None:
        scene = self.scene
        can_filter = scene is not None and scene.marked is not None and scene.marked.weight > 0
        self.filter_action.setEnabled(can_filter and bool(self.trail.choices))
        self.back_action.setEnabled(bool(self.trail))
        self.reset_action.setEnabled(bool(self.trail or (scene and scene.set_aside)))

    # Choosing

    def _preview(self, gesture: Gesture, picks: list[Pick]) -> None:
        if self.task is None:
            self.previews.previewer.cancel()
        choices = self.trail.choices.after(gesture, picks) if picks else self.trail.choices
        if self.scene is None or self.task is not None or choices == self.trail.choices:
            self.picture.show_preview(None)
            return
        assert self.opened is not None
        ahead = self._composer(self.opened, replace(self.trail, choices=choices))
        lines = self.picture.lines_in_view()
        self.previews.start(
            self.scene, choices, picks[0][0], lines, ahead if is_in_memory(self.data) else None
        )

    def _show_preview(self, tally: Tally) -> None:
        if self.task is None:  # else the picture has moved on
            self.picture.show_preview(tally)

    def _act(self, gesture: Gesture, picks: list[Pick]) -> None:
        self.previews.column = picks[0][0] if picks else None
        self._choose(self.trail.choices.after(gesture, picks))

    def _drop(self, clause: Clause) -> None:
        self._choose(self.trail.choices.without(clause.picks))

    def _choose(self, choices: Choices) -> None:
        self._go(replace(self.trail, choices=choices))

    def _go(self, trail: Trail) -> None:
        if trail != self.trail or (self.scene and self.scene.set_aside):
            self.trail = trail
            self._enable()
            self.change_setting("steps", trail.stored())

    def _search(self, line: Line, is_tail: bool = False) -> None:
        assert self.scene is not None
        bargram = self.scene.board.bargrams[line]
        choices, marked = self.trail.choices, self.scene.marked
        before = [pick for pick in choices.chosen if pick[:2] == line]
        selected = marked.row_counts[line] if marked and choices else None
        folded = self.picture.drawing.layout.by_line[line].widths.folded
        ticked = bargram.cells([pick[2] for pick in before])
        dialog = ValueDialog(self, bargram, selected, ticked, folded if is_tail else folded[:0])
        if dialog.exec() == QDialog.Accepted:
            picks = [bargram.pick(cell) for cell in dialog.ticked]
            if dialog.excludes:
                picks = [pick for pick in picks if pick not in before] or picks
                self._choose(choices.without(picks).after(Gesture.EXCLUDE, picks))
            else:
                self._choose(
                    choices.after(Gesture.CHOOSE, picks) if picks else choices.without(before)
                )
        dialog.deleteLater()

    # Arranging

    def _set_for(self, setting: str, name: str, value: object) -> None:
        """For one column; None leaves it to the setting for all."""
        values = {**getattr(self, setting), name: value}
        self.change_setting(setting, {key: own for key, own in values.items() if own is not None})

    def _use_part(self, part: Part) -> None:
        assert self.scene is not None
        name = part.line[0]
        if part.kind == TAIL:
            self._search(part.line, is_tail=True)
        elif part.kind == SWITCH:
            self._choose(self.trail.choices.switched(name))
        elif part.line[1] == VALUES and name in self.scene.sets:
            self._set_for("expanded", name, (name, COMBINATIONS) not in self.scene.lines)

    def _move(self, name: str, before: str | None) -> None:
        assert self.scene is not None
        if name != before:
            order = [other for other in self.scene.order if other != name]
            order.insert(len(order) if before is None else order.index(before), name)
            self.change_setting("order", order)

    def fill_menu(self, menu: QMenu, keys: list[Pick | Part]) -> None:
        if self.scene is None:
            return
        for key in keys:
            if not isinstance(key, Part):
                text = "Stop Excluding" if key in self.trail.choices.excluded else "Exclude Value"
                menu.addAction(text, partial(self._act, Gesture.EXCLUDE, [key]))
            line = key.line if isinstance(key, Part) else key[:2]
            self._add_column_options(menu, self.scene, line)
            menu.addSeparator()
        menu.addActions([self.filter_action, self.back_action, self.reset_action])

    def _add_column_options(self, menu: QMenu, scene: Scene, line: Line) -> None:
        bargram, (name, facet) = scene.board.bargrams[line], line
        menu.addAction("Find Values…", lambda: self._search(line))
        if bargram.is_set:
            for text, kind, is_on in (
                ("Match All Chosen Values", SWITCH, name in self.trail.choices.all_of),
                ("Show Combinations", NAME, (name, COMBINATIONS) in scene.lines),
            ):
                entry = menu.addAction(text, partial(self._use_part, Part(kind, line)))
                entry.setCheckable(True)
                entry.setChecked(is_on)
        if facet == VALUES:
            submenus = [("Sort Cells", "sorts", SORTS), ("Ranges", "rebinned", RANGE_COUNTS)]
            for title, setting, options in submenus[: 1 + (bargram.ranges is not None)]:
                own = getattr(self, setting).get(name)
                choose = partial(self._set_for, setting, name)
                add_options(menu.addMenu(title), [(None, "Like the others"), *options], own, choose)
            menu.addAction("Hide Column", partial(self._set_for, "shown", name, False))

    def column_at(self, keys: list[Pick | Part]) -> str | None:
        return keys[0].line[0] if isinstance(keys[0], Part) else keys[0][0]

    # Outputs

    def send_outputs(self) -> None:
        scene, counts = self.scene, None
        if scene is not None:
            counts = LazyValue[Table](scene.counts, length=scene.cell_count, domain=COUNTS)
        self.selection_sender.send(
            Selection(scene.catalogue.whole.source, scene.selected, scene.condition)
            if scene
            else None
        )
        self.Outputs.counts.send(counts)

    def pictures(self) -> list[Picture]:
        return [self.picture]

    def as_table(self) -> Table | None:
        return self.scene and self.scene.counts()
