"""The two views of learnt rules: a grid, and a list above parallel axes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from AnyQt.QtCore import Qt, Signal
from AnyQt.QtWidgets import QSplitter, QStackedWidget

from ...coordinates.fit import Fit
from ...coordinates.picks import RULE, Pick
from ...coordinates.plot import Plot
from ...rules import Rule
from ...rules.model import VotingModel
from ...views.coordinates.picture import AxesPicture
from ...views.rules.grid import RuleGrid
from ...views.rules.picture import GridPicture
from ...views.rules.table import RuleTable
from ...views.sheet.caption import Caption
from ...views.sheet.picture import Picture
from ...wording import counted
from .ruleview import content, to_draw
from .tasks import Worker

GRID, AXES = "grid", "axes"
VIEWS = (
    (GRID, "Grid", "All rules, and the part of each column that they ask for"),
    (AXES, "List and axes", "A list to sort, and the picked rules drawn over the rows"),
)


class RulePictures(QStackedWidget):
    picked = Signal(list)  # the texts of rules
    failed = Signal(Exception)

    def __init__(self) -> None:
        super().__init__()
        self.grid, self.table = GridPicture(), RuleTable()
        self.axes = AxesPicture(editable=False, height=440)
        self._fit: Fit | None = None
        self._plot: Plot | None = None
        self._content: RuleGrid | None = None
        self._caption = Caption()
        self._plotter = Worker(self)
        self._plotter.done.connect(self._accept_plot)
        self._plotter.failed.connect(self.failed)
        self.table.picked.connect(self.picked)
        for picture in (self.grid, self.axes):
            picture.picked.connect(self._pick_in_picture)
        splitter = QSplitter(Qt.Vertical)
        splitter.addWidget(self.table)
        splitter.addWidget(self.axes)
        self.addWidget(self.grid)
        self.addWidget(splitter)

    @property
    def picture(self) -> Picture:
        return self.axes if self.currentIndex() else self.grid

    def set_view(self, view: str) -> None:
        self.setCurrentIndex(view == AXES)
        self.draw(self._caption)

    def show_message(self, message: str) -> None:
        self._plotter.cancel()
        self._fit = self._plot = self._content = None
        self.table.show_rules([], [])
        for picture in (self.grid, self.axes):
            picture.show_message(message)

    def set_rules(self, fit: Fit, rows: Sequence[tuple[int, Rule]], picked: Sequence[str]) -> None:
        """Take the rules to show, each with its position in the model. `draw` shows them."""
        self._fit, model, otherwise = fit, fit.model, None
        if isinstance(model, VotingModel) and len(rows) == len(model.rules) and fit.uncovered:
            target, counts = model.domain.class_var, model.otherwise
            n_rows = tuple(own * fit.uncovered / sum(counts) for own in counts)
            label = target.values[model.default_class]
            otherwise = Rule(
                (), target, label, counts, model.totals, n_rows, luck=model.rules[0].luck
            )
        self._content = RuleGrid(rows, fit.tracks, otherwise)
        self.table.model().phrasing = self.grid.theme.phrasing
        self.table.show_rules(rows, picked)

    def draw(self, caption: Caption) -> None:
        self._caption = caption
        if self._content is None:
            return
        picks = [(RULE, text) for text in self.table.selected]
        if set(picks) != set(self.picture.selection):  # the arrow keys go on from the last one
            self.picture.select(picks)
        if self.picture is self.grid:
            self.grid.show_content(
                self._content,
                replace(
                    caption, legend=self._content.legend(), mentions=tuple(self._content.tracks)
                ),
            )
        else:
            self._draw_axes()

    def _draw_axes(self) -> None:
        """The picture has only the axes that its rules need, so it may have to be made first."""
        assert self._fit is not None
        fit, picks, listed = self._fit, self.axes.selection, [rule for _, rule in self.table.rows]
        self._plotter.cancel()
        drawn = to_draw(listed, picks, 1)
        names, plot = fit.axes_for(drawn), self._plot
        if plot is None or plot.frame is not fit.frame or [own.name for own in plot.axes] != names:
            self._plotter.run(lambda progress: fit.plot(names, progress))
            return
        axes = content(plot, fit.model.rules, drawn)
        note = "the widest rule is drawn"
        if picks:
            note = f"{counted(len(axes.paths), 'picked rule')} drawn"
        notes, legend = (*self._caption.notes, note), tuple(axes.legend(bool(picks)))
        self.axes.show_content(axes, Caption(self._caption.title, notes, legend))

    def _accept_plot(self, plot: Plot) -> None:
        self._plot = plot
        self.draw(self._caption)

    def _pick_in_picture(self, picks: list[Pick]) -> None:
        texts = [pick[1] for pick in picks if pick[0] == RULE]
        self.table.mark(texts)
        self.picked.emit(texts)
