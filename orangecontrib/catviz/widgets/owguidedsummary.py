"""Guided Summary."""

from __future__ import annotations

from functools import partial

from AnyQt.QtCore import Qt
from AnyQt.QtWidgets import QMenu, QProgressBar
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg, Output

from ..columns import Source
from ..columns.roles import USUAL
from ..summaries.axis import MOST_POINTS, plain_names
from ..summaries.buttons import Button, Buttons
from ..summaries.discrepancies import DISCREPANCIES
from ..summaries.finding import Findings
from ..summaries.opening import Axes, shareable
from ..summaries.scene import Options, Scene, SceneBuilder, usable_guides, x_names, y_names
from ..summaries.tables import findings_table, summary_table
from ..views.sheet.picture import Picture
from ..views.style.colors import label_qcolors
from ..views.summary.drawing import SummaryContent
from ..views.summary.findings import FindingsContent, FindingsPicture
from ..views.summary.picture import SummaryPicture
from ..views.summary.state import CONFIDENCE, DEVIATION, NO_BAND
from ..wording import counted, each, listed
from .shared.controls import (
    Choice,
    action,
    beside,
    button,
    check_box,
    form,
    named,
    setting_choice,
)
from .shared.guidelist import GuideList
from .shared.opened import Opened
from .shared.picture import prompt
from .shared.reading import OWReadingWidget
from .shared.selection import Selection, SelectionOutputs
from .shared.tasks import Job, Worker

NO_DATA = prompt(
    "Connect a table to chart one column against another, and see where the chart fails."
)
NO_GUIDE = "Add a guide to say which changes matter to you."
BANDS = ((CONFIDENCE, "95% confidence"), (DEVIATION, "Standard deviation"), (NO_BAND, "None"))
DEPTHS = ((1, "1 button"), (2, "2 buttons"), (3, "3 buttons"))


class OWGuidedSummary(OWReadingWidget):
    name = "Guided Summary"
    description = "Chart one column against another, and learn where the chart stops being true."
    icon = "icons/GuidedSummary.svg"
    priority = 220
    keywords = "guided summary, line chart, trend, exceptions, subgroups, simpson, lids, catviz"

    class Outputs(SelectionOutputs):
        summary = Output("Summary", Table)
        findings = Output("Findings", Table)

    class Warning(OWReadingWidget.Warning):
        unplaced = Msg("Left out {} with {}a missing or infinite {}.")
        set_aside = Msg("Ignored the pressed buttons that this table lacks: {}.")
        too_many = Msg(f"'{{}}' has over {MOST_POINTS:,} values, so they stay grouped.")

    omission = "No buttons for {}."
    picking_settings = ("pressed",)

    # The fields of `Options`.
    x_name: str = Setting(USUAL, schema_only=True)
    y_name: str | None = Setting(USUAL, schema_only=True)
    y_value: str | None = Setting(None, schema_only=True)
    split: str | None = Setting(None, schema_only=True)
    every_value: bool = Setting(False, schema_only=True)
    aggregate: str = Setting("mean", schema_only=True)
    pressed: list[Button] = Setting([], schema_only=True)
    guides: list[str] = Setting(list(DISCREPANCIES))
    guide: str = Setting("value")
    by_size: bool = Setting(True)

    band: str = Setting(CONFIDENCE)
    depth: int = Setting(2)

    def __init__(self) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.findings: Findings | None = None
        self._builders: dict[Source, SceneBuilder] = {}
        self._published: Scene | None = None  # the scene that the outputs are of
        self._searcher = Worker(self)

        self.x_choice, self.y_choice, self.value_choice = (
            Choice(partial(self._choose_axis, setting))
            for setting in ("x_name", "y_name", "y_value")
        )
        self.split_choice = Choice(partial(self.change_setting, "split"))
        tip = "Do not group the values of x"
        self.every_check = check_box(self, "every_value", "Every value", self.refresh, tip)
        self.band_choice = setting_choice(self, "band", BANDS, self._draw)
        box = form(self.controlArea, "Chart")
        for label, control in (
            ("x:", self.x_choice),
            ("", self.every_check),
            ("y:", self.y_choice),
            ("", self.value_choice),
            ("Split:", self.split_choice),
            ("Band:", self.band_choice),
        ):
            box.addRow(label, control)
        self.reset_action = action(
            self, "All Rows", lambda: self._go([], self.split), "Let go of all buttons"
        )
        box.addRow(button(self.reset_action))

        self.guide_list = GuideList()
        self.guide_list.chosen.connect(self._choose_guide)
        self.guide_list.toggled.connect(self._toggle_guide)
        gui.vBox(self.controlArea, "Shade Groups That Change").layout().addWidget(self.guide_list)

        self.stop_action = action(self, "Stop", self._stop_or_search)
        self.search_bar = QProgressBar(textVisible=False, maximumHeight=8)
        box = form(self.controlArea, "Findings")
        box.addRow("Combine up to:", setting_choice(self, "depth", DEPTHS, self._search))
        box.addRow(button(self.stop_action), self.search_bar)
        box.setAlignment(self.search_bar, Qt.AlignVCenter)
        gui.rubber(self.controlArea)

        self.picture, self.findings_picture = SummaryPicture(), FindingsPicture()
        self.picture.picked.connect(lambda pressed: self._go(pressed, self.split))
        self.picture.chip_clicked.connect(self._release)
        self.picture.aggregate_clicked.connect(partial(self.change_setting, "aggregate"))
        self.give_menu(self.picture)
        self.findings_picture.picked.connect(self._apply)
        self._searcher.advanced.connect(self._show_findings)
        self._searcher.done.connect(self._end_search)
        self._searcher.failed.connect(self.on_exception)
        self._searcher.progressed.connect(lambda percent: self.search_bar.setValue(int(percent)))
        self.mainArea.layout().addWidget(beside(Qt.Horizontal, self.picture, self.findings_picture))
        self.clear(NO_DATA)

    def former_texts(self) -> list[str]:
        """Its rows depend on the axes too, which may have been chosen from all the columns."""
        data = self.inputs_given["data"]
        return [own.name for own in data.domain] if self.former_picks and data is not None else []

    # Computing

    def refresh(self) -> None:
        if self.source is None:
            self.give_up(NO_DATA)
            return
        self._searcher.cancel()
        options = self.settings_as(Options)

        def plan(opened: Opened) -> Job:
            if opened.source not in self._builders:
                self._builders[opened.source] = SceneBuilder(opened.source)
            return partial(self._builders[opened.source].compose, options)

        self.count(plan)

    def forget_reading(self) -> None:
        super().forget_reading()
        self._builders = {}

    def on_done(self, scene: Scene) -> None:
        self.scene, self.findings = scene, None
        self._offer(scene)
        self._announce(scene)
        self._draw()
        self._search()
        self.publish()

    def _offer(self, scene: Scene) -> None:
        chart, x = scene.chart, scene.chart.axis.column.name
        splits = [name for name in plain_names(chart.buttons) if name != x]
        self._offer_axes(chart.buttons, Axes(x, chart.y_column, chart.y_value))
        self.split_choice.offer(named(splits, "(one line)"), chart.split and chart.split.name)
        self.every_check.setEnabled(chart.axis.has_many)
        self.band_choice.setEnabled(scene.aggregate == "mean")
        has_lines, active = chart.split is not None, scene.discrepancy
        possible, shown = (
            usable_guides(list(own), has_lines) for own in (DISCREPANCIES, self.guides)
        )
        self.guide_list.offer(shown, possible, active.name if active else "", self.by_size)

    def _offer_axes(self, buttons: Buttons, axes: Axes) -> None:
        names = shareable(buttons)
        shares = [(name, f"% of rows with {self.phrasing.name(name)} …") for name in names]
        self.x_choice.offer(named(x_names(buttons)), axes.x)
        self.y_choice.offer([*named(y_names(buttons), "(count rows)"), *shares], axes.y)
        values = buttons.values[axes.y] if axes.y in names else []
        self.value_choice.offer(named(values), axes.value)
        self.value_choice.setVisible(bool(values))

    def _announce(self, scene: Scene) -> None:
        chart, buttons = scene.chart, scene.chart.buttons
        lost = chart.lost
        drawn = filter(None, (chart.axis.column.name, chart.y_column))
        names = " or ".join(f"'{self.phrasing.name(name)}'" for name in dict.fromkeys(drawn))
        ignored = listed(f"{name}: {label}" for name, label in scene.set_aside)
        weighting = buttons.source.weighting
        weightless = "no weight, or " if weighting.is_weighted and not weighting.is_estimate else ""
        self.Warning.unplaced(counted(lost, "row"), weightless, names, shown=lost > 0)
        self.Warning.set_aside(ignored, shown=bool(ignored))
        self.Warning.too_many(
            chart.axis.column.name, shown=self.every_value and chart.axis.is_grouped
        )
        self.announce(buttons.left_out)
        self.announce_obvious(chart.folded)

    def _draw(self) -> None:
        if self.scene is None:
            return
        colors = label_qcolors(self.scene.chart.split)
        content = SummaryContent.of(self.scene, self.band, colors, self.picture.content)
        self.picture.show_content(content, content.caption())
        self.picture.select(self.scene.buttons)

    def clear(self, message: str) -> None:
        """The lists of columns stay after an error, so that others can be chosen."""
        self._searcher.cancel()
        self.scene = self.findings = None
        builder = None if self.source is None else self._builders.get(self.source)
        if builder is None:
            for choice in (self.x_choice, self.y_choice, self.split_choice):
                choice.offer([], None)
            self.value_choice.hide()
            self.guide_list.offer(usable_guides(self.guides, False), [], self.guide, self.by_size)
        elif builder.buttons is not None:
            self._offer_axes(builder.buttons, Axes(self.x_name, self.y_name, self.y_value))
        self.picture.show_message(message)
        self.findings_picture.show_message("")
        self._enable()

    def _enable(self) -> None:
        scene, is_searching = self.scene, self._searcher.task is not None
        is_complete = self.findings is not None and self.findings.is_done
        self.reset_action.setEnabled(bool(scene and self.pressed))
        self.stop_action.setEnabled(bool(scene and scene.discrepancy) and not is_complete)
        self.stop_action.setIconText(
            "Stop" if is_searching or not self.stop_action.isEnabled() else "Search"
        )
        self.search_bar.setVisible(is_searching)

    # Searching

    def _search(self) -> None:
        scene, self.findings = self.scene, None
        if scene is not None and self.task is None:
            if scene.discrepancy is None:
                self.findings_picture.show_message(NO_GUIDE)
            else:
                self.search_bar.setValue(0)
                self._searcher.stream(partial(scene.search, self.depth))
                self._show_findings(None)
            self._send_findings()
        elif scene is not None:
            self.findings_picture.show_message("Findings follow once all rows are counted.")
        self._enable()

    def _stop_or_search(self) -> None:
        if self._searcher.task is None:
            self._search()
        else:
            self._searcher.cancel()
            self._end_search(self.findings)

    def _show_findings(self, findings: Findings | None) -> None:
        assert isinstance(self.picture.content, SummaryContent)
        self.findings = findings
        content = FindingsContent(
            self.picture.content, findings, self._searcher.task is None, self.show_obvious
        )
        self.findings_picture.show_content(content, content.caption())

    def _end_search(self, findings: Findings | None) -> None:
        self._show_findings(findings)
        self._send_findings()
        self._enable()

    # Choosing

    def _choose_axis(self, setting: str, value: str | None) -> None:
        """The other axis stays as it is, though it was left to the data so far."""
        if self.scene is not None:
            chart = self.scene.chart
            self.x_name, self.y_name = chart.axis.column.name, chart.y_column
            self.y_value = chart.y_value
        self.change_setting(setting, value)

    def _go(self, pressed: list[Button], split: str | None) -> None:
        self.pressed, self.split = pressed, split
        self.refresh()

    def _release(self, name: str) -> None:
        self.picture.pick([own for own in self.picture.selection if own[0] != name])

    def _apply(self, places: list[int]) -> None:
        assert self.findings is not None
        finding = [*self.findings.found, *self.findings.obvious][places[0]]
        pressed = [(name, label) for name, own in finding.constraints.items() for label in own]
        self._go(pressed, finding.split or self.split)

    def _choose_guide(self, name: str, by_size: bool) -> None:
        self.by_size = by_size
        self.change_setting("guide", name)

    def _toggle_guide(self, name: str) -> None:
        """One that is added starts to guide."""
        self.guide = self.guide if name in self.guides else name
        self.change_setting(
            "guides", [own for own in DISCREPANCIES if (own in self.guides) != (own == name)]
        )

    def fill_menu(self, menu: QMenu, keys: list[Button]) -> None:
        menu.addAction(self.reset_action)

    def column_at(self, keys: list[Button]) -> str | None:
        return keys[0][0] if isinstance(keys[0][0], str) else None

    # Outputs

    def send_outputs(self) -> None:
        scene = self._published = self.scene
        self.selection_sender.send(
            Selection(scene.chart.buttons.source, scene.selected, each(scene.conditions))
            if scene
            else None
        )
        self.Outputs.summary.send(self.as_table())
        self._send_findings()

    def _send_findings(self) -> None:
        """They follow the other outputs when the search ends, without holding those up."""
        if self._published is self.scene:
            findings = self.findings if self._searcher.task is None else None
            self.Outputs.findings.send(
                findings and findings_table([*findings.found, *findings.obvious])
            )

    def pictures(self) -> list[Picture]:
        return [self.picture]

    def as_table(self) -> Table | None:
        scene = self.scene
        return scene and summary_table(scene.chart, scene.aggregate, scene.lines)
