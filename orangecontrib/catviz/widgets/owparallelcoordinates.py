"""Parallel Coordinates."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, partial
from typing import Any

from AnyQt.QtWidgets import QMenu
from Orange.base import Model
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Input, Msg, Output
from orangewidget.utils.signals import LazyValue

from ..columns.descriptions import name_of
from ..columns.memory.index import BitRows
from ..columns.roles import USUAL
from ..coordinates.arranging import FEW_AXES, Options, colorable, coloring, telling_axes
from ..coordinates.frame import Frame
from ..coordinates.picks import AXIS, RULE, VALUE, Pick
from ..coordinates.plot import MOST_AXES
from ..coordinates.scene import Scene, rules_and_fault
from ..progress import Progress, stage
from ..rules import Rule
from ..views.coordinates.picture import AxesPicture
from ..views.sheet.caption import Caption
from ..views.sheet.picture import Picture
from ..wording import Phrasing, counted, each
from .shared.columnlist import ColumnList
from .shared.controls import Choice, action, button_row, check_box, form, named
from .shared.inputs import TableInput
from .shared.picture import prompt
from .shared.reading import OWReadingWidget
from .shared.ruleview import MOST_DRAWN, add_rule_limits, content, rules_note, to_draw
from .shared.selection import Selection, SelectionOutputs

NO_DATA = prompt("Connect a table to see each row as a line across its columns.")


class OWParallelCoordinates(OWReadingWidget):
    name = "Parallel Coordinates"
    description = "See rows as lines across many columns, reduce the table, and draw rules."
    icon = "icons/ParallelCoordinates.svg"
    priority = 130
    keywords = "parallel coordinates, parallel sets, brush, multivariate, rules, reduce, catviz"
    needs_rows = True

    class Inputs(OWReadingWidget.Inputs):
        subset = TableInput("Data Subset")
        model = Input("Model", Model)

    class Outputs(SelectionOutputs):
        reduced_data = Output("Reduced Data", Table)

    class Warning(OWReadingWidget.Warning):
        no_rules = Msg("{}")
        not_drawn = Msg("Left out {} whose columns or values are not all in the picture.")
        weightless = Msg("Left out {} with a weight of 0.")

    class Information(OWReadingWidget.Information):
        too_many = Msg(f"{{}} beyond the first {MOST_AXES} not drawn. Drag any up in the list.")

    picking_settings = "picks", "removed"

    order: list[str] = Setting([], schema_only=True)  # none: the table's
    flipped: list[str] = Setting([], schema_only=True)
    removed: list[Pick] = Setting([], schema_only=True)  # in the order of removal
    picks: list[Pick] = Setting([], schema_only=True)
    color: str | None = Setting(USUAL, schema_only=True)
    rule_class: str | None = Setting(None, schema_only=True)
    min_accuracy: int = Setting(0, schema_only=True)  # in percent
    min_quality: float = Setting(0.0, schema_only=True)  # 0 lets all through
    columns: list[str] = Setting([], schema_only=True)  # of the table that all those are for
    untangled: bool = Setting(False, schema_only=True)
    only_telling: bool = Setting(True, schema_only=True)
    added: list[str] = Setting([], schema_only=True)  # drawn beside the most telling
    top: int = Setting(6)

    def __init__(self) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self._read_rules = cache(partial(rules_and_fault, None))
        self._telling: dict[str | None, list[str]] = {}  # for each colouring

        self.axis_list = ColumnList()
        self.axis_list.toggled.connect(self._toggle)
        self.axis_list.reordered.connect(partial(self.change_setting, "order"))
        self.axis_list.menu_requested.connect(
            lambda name, at: self.open_column_menu(self.column_at([(AXIS, name)]) or "", at)
        )
        self.relate_action = action(
            self, "Order", lambda: self.refresh(relate=True), "Put related axes side by side"
        )
        self.restore_action = action(
            self, "Restore", self._bring_back, "Bring back what was removed last"
        )
        self.reset_action = action(
            self, "Reset", self._reset, "Undo all removing, moving, flipping"
        )
        buttons = button_row(self.relate_action, self.restore_action, self.reset_action)
        box = gui.vBox(self.controlArea, "Axes")
        box.layout().addWidget(self.axis_list)
        box.layout().addLayout(buttons)
        tip = "Draw the few that best tell the colours apart. Tick any other to add it."
        box.layout().addWidget(
            check_box(self, "only_telling", "Only the most telling", self.refresh, tip)
        )
        tip = "Order the values on categorical axes so that fewer lines cross"
        box.layout().addWidget(
            check_box(self, "untangled", "Similar values together", self.refresh, tip)
        )

        self.color_choice = Choice(partial(self.change_setting, "color"))
        form(self.controlArea, "Colour").addRow(self.color_choice)

        self.class_choice = Choice(self._choose_class)
        self.rule_box = box = form(self.controlArea, "Rules")
        box.addRow(self.class_choice)
        add_rule_limits(box, self, self._update)
        box.addRow("Show top:", gui.spin(None, self, "top", 1, MOST_DRAWN, callback=self._update))

        self.picture = AxesPicture(editable=True)
        self.picture.picked.connect(self._pick)
        self.picture.removed.connect(lambda pick: self._remove([pick]))
        self.picture.flipped.connect(self._flip)
        self.picture.moved.connect(self._move)
        self.give_menu(self.picture)
        self.mainArea.layout().addWidget(self.picture)
        self.clear(NO_DATA)

    @classmethod
    def migrate_settings(cls, settings: dict[str, Any], version: int | None) -> None:
        super().migrate_settings(settings, version)
        if version == 1 and "former_picks" in settings:
            settings["only_telling"] = False

    def forget_reading(self) -> None:
        super().forget_reading()
        self._telling = {}

    @Inputs.subset
    def set_subset(self, subset: Table | None) -> None:
        self.take_subset(subset)

    @Inputs.model
    def set_model(self, model: Model | None) -> None:
        self._read_rules = cache(partial(rules_and_fault, model))
        self.clear("Working…")

    def begin(self) -> None:
        """An unrelated table starts afresh, even if it shares the name of a column or two."""
        if self.data is not None and (names := [variable.name for variable in self.data.domain]):
            shared = len(set(names).intersection(self.columns))
            if 2 * shared < min(len(names), len(self.columns)):
                self.order, self.flipped, self.removed, self.picks = [], [], [], []
                self.color, self.added = USUAL, []
            self.columns = list(map(str, names))
        super().begin()

    # Computing

    def refresh(self, relate: bool = False) -> None:
        source, subset, read_rules, removed = (
            self.source,
            self.subset,
            self._read_rules,
            self.removed,
        )
        if source is None:
            self.give_up(NO_DATA)
            return
        added = [*self.added, *(pick[1] for pick in self.picks if pick[0] != RULE)]
        chosen = Options(self.order, self.flipped, self.color, self.untangled, added=added)
        known = self._telling if self.only_telling else None

        def job(progress: Progress) -> tuple[Scene | Frame, bool]:
            rules, fault = read_rules()
            frame = Frame(source, removed, rules)
            if frame.removed and not (len(frame) and frame.names):
                return frame, False
            options = chosen
            if known is not None and not rules:
                if (color := coloring(frame, chosen.color)) not in known:
                    known[color] = telling_axes(Frame(source, ()), color, stage(progress, 0, 0))
                options = replace(chosen, telling=known[color])
            own = options.related(frame, rules, stage(progress, 0, 0.4)) if relate else options
            plot = own.plot(frame, rules, stage(progress, 0.4 * relate))
            rows = None if subset is None else frame.among(subset)
            name = "" if subset is None else name_of(subset)
            return Scene(plot, own.whole_order(frame, rules), rows, name, rules, fault), relate

        self.run(job)

    def on_done(self, result: tuple[Scene | Frame, bool]) -> None:
        scene, is_reordered = result
        if isinstance(scene, Frame):
            self.give_up("Everything is removed. Press Restore or Reset.")
            self.restore_action.setEnabled(True)
            self.reset_action.setEnabled(True)
            return
        self.scene, frame = scene, scene.plot.frame
        self.order = scene.order if is_reordered else self.order
        drawn = {axis.name for axis in scene.plot.axes}
        self.axis_list.offer(
            [frame.variables[name] for name in scene.order], drawn, set(frame.names)
        )
        self.restyle(Phrasing(frame.variables.values()))  # with the members of sets
        colors = scene.plot.coloring
        options = named(colorable(frame), "(one colour)")
        self.color_choice.offer(options, colors and colors.name)
        classes = named(dict.fromkeys(rule.target for rule in self.rules), "All classes")
        self.class_choice.offer(classes, self._rule_class)
        beyond = len(frame.names) - len(scene.plot.axes)
        weightless = int(frame.kept.sum()) - len(frame)
        self.Information.too_many(
            counted(beyond, "column"), shown=beyond > 0 and len(drawn) == MOST_AXES
        )
        self.Warning.weightless(counted(weightless, "row"), shown=weightless > 0)
        self.Warning.no_rules(scene.fault, shown=bool(scene.fault))
        self.announce(frame.left_out)
        self._update()

    def clear(self, message: str) -> None:
        self.scene = None
        self.picture.show_message(message)
        self.axis_list.offer([], ())
        for choice in (self.color_choice, self.class_choice):
            choice.offer([], None)
        self._enable()

    def _enable(self) -> None:
        frame = None if self.scene is None else self.scene.plot.frame
        self.relate_action.setEnabled(frame is not None and len(frame.names) > 2)
        has_values = frame is not None and any(frame.variables[n].is_discrete for n in frame.names)
        self.controls.only_telling.setEnabled(
            frame is not None and len(frame.variables) > FEW_AXES + 1 and not self.rules
        )
        self.controls.untangled.setEnabled(has_values)
        self.restore_action.setEnabled(bool(frame and frame.removed))
        self.reset_action.setEnabled(
            bool(frame and (frame.removed or self.order or self.flipped or self.added))
        )
        self.rule_box.parentWidget().setVisible(bool(frame and self.rules))

    # Showing

    @property
    def rules(self) -> list[Rule]:
        return [] if self.scene is None else self.scene.rules

    @property
    def _rule_class(self) -> str | None:
        return self.rule_class if any(r.target == self.rule_class for r in self.rules) else None

    def _passing(self) -> list[Rule]:
        target = self._rule_class
        return [
            rule
            for rule in self.rules
            if target in (None, rule.target)
            and 100 * rule.accuracy >= self.min_accuracy - 1e-9
            and (not self.min_quality or rule.quality >= self.min_quality)
        ]

    def _update(self) -> None:
        if self.scene is None:
            return
        plot, passing = self.scene.plot, self._passing()
        texts, shown = {rule.text for rule in passing}, {axis.name for axis in plot.axes}
        picks = [pick for pick in plot.frame.applicable(self.picks) if pick[1] in shown]
        picks += [pick for pick in self.picks if pick[0] == RULE and pick[1] in texts]
        known = {rule.text for rule in self.rules}
        gone = (own for own in self.picks if own[0] == RULE and self.rules and own[1] not in known)
        self.announce_lost(own[1] for own in gone)
        drawn = to_draw(passing, picks, self.top)
        axes = content(plot, self.rules, drawn, self.scene.subset)
        lost = len(drawn) - len(axes.paths)
        self.Warning.not_drawn(counted(lost, "rule"), shown=lost > 0)
        notes = self._notes(self.scene, picks, len(axes.paths))
        title = f"Rules for {self.rules[0].class_var.name}" if self.rules else "Each row as a line"
        title += f", coloured by {plot.coloring.name}" if plot.coloring and not self.rules else ""
        self.picture.show_content(
            axes,
            Caption(
                title,
                notes,
                tuple(axes.legend(bool(picks))),
                mentions=tuple(axis.name for axis in plot.axes),
            ),
        )
        self.picture.select(picks)
        self._enable()
        self.publish()

    def _notes(self, scene: Scene, picks: list[Pick], n_drawn: int) -> tuple[str, ...]:
        notes = scene.notes(picks)
        notes[1:1] = self.row_notes()
        if self.rules:
            notes.append(rules_note(n_drawn, len(self.rules)))
            notes += [f"for {self._rule_class}"] * (self._rule_class is not None)
            notes += [f"accuracy from {self.min_accuracy}%"] * bool(self.min_accuracy)
            notes += [f"strength from {self.min_quality:g}"] * bool(self.min_quality)
        return tuple(notes)

    # Editing

    def _pick(self, picks: list[Pick]) -> None:
        self.picks = picks
        self._update()

    def _choose_class(self, target: str | None) -> None:
        self.rule_class = target
        self._update()

    def _remove(self, picks: list[Pick]) -> None:
        self.picks = [pick for pick in self.picks if pick not in picks]
        self.change_setting("removed", list(dict.fromkeys(self.removed + picks)))

    def _toggle(self, name: str, is_ticked: bool) -> None:
        others = [pick for pick in self.removed if pick != (AXIS, name)]
        if is_ticked:
            self.added = sorted({*self.added, name})
        self.change_setting("removed", others if is_ticked else [*others, (AXIS, name)])

    def _bring_back(self) -> None:
        """Removals of columns that this table lacks are passed over."""
        last = (self.scene.plot.frame.removed if self.scene else self.removed)[-1]
        self.change_setting("removed", [pick for pick in self.removed if pick != last])

    def _reset(self) -> None:
        self.picture.fit()
        self.order, self.flipped, self.removed, self.added = [], [], [], []
        self.refresh()

    def _flip(self, name: str) -> None:
        self.change_setting("flipped", sorted({*self.flipped} ^ {name}))

    def _move(self, name: str, place: int) -> None:
        assert self.scene is not None
        order = list(self.scene.order)
        goal = order.index(self.scene.plot.axes[place].name)
        order.insert(goal, order.pop(order.index(name)))
        self.change_setting("order", order)

    def fill_menu(self, menu: QMenu, keys: list[Pick]) -> None:
        for key in (key for key in keys if key[0] != RULE):
            menu.addAction("Flip Axis", partial(self._flip, key[1]))
            menu.addAction("Remove Axis", partial(self._remove, [(AXIS, key[1])]))
            if key[0] == VALUE:
                menu.addAction("Remove Value", partial(self._remove, [key]))
        brushed = [pick for pick in self.picture.selection if pick[0] != RULE]
        if len({pick[1] for pick in brushed}) == 1:
            menu.addAction("Remove Selected Values", lambda: self._remove(brushed))
        menu.addActions([self.relate_action, self.restore_action, self.reset_action])

    def column_at(self, keys: list[Pick]) -> str | None:
        if self.scene is None or keys[0][0] == RULE:
            return None
        return self.scene.plot.frame.column_of(keys[0][1])

    # Outputs

    def send_outputs(self) -> None:
        selection = reduced = None
        if self.scene is not None:
            plot, frame = self.scene.plot, self.scene.plot.frame
            rows = frame.in_data(plot.rows(self.picture.selection, self.rules))
            removed = [f"not {frame.in_words(own)}" for own in frame.removed if own[2:]]
            condition = each([frame.selection_in_words(self.picture.selection), *removed])
            selection = Selection(frame.source, BitRows.of(rows), condition)
            reduced = LazyValue[Table](
                frame.reduced, length=int(frame.kept.sum()), domain=frame.domain
            )
        self.selection_sender.send(selection)
        self.Outputs.reduced_data.send(reduced)

    def pictures(self) -> list[Picture]:
        return [self.picture]

    def as_table(self) -> Table | None:
        return self.scene and self.scene.plot.frame.reduced()
