"""Latent Classes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

from AnyQt.QtCore import QSize
from AnyQt.QtGui import QColor
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg, Output

from ..categories import LatentClasses, Mixture
from ..categories.latent import MOST_CLASSES, MOST_ROWS, Fitter
from ..categories.naming import phrase, telling
from ..columns import open_rows
from ..columns.reading.schema import TARGET
from ..progress import Progress, stage
from ..views.caption import Caption
from ..views.picture import Picture
from ..views.segments import CLASS, Segment, Segments, SegmentsPicture
from ..wording import counted, listed
from .shared.controls import form, setting_choice
from .shared.pictorial import prompt
from .shared.reading import OWReadingWidget

NO_DATA = prompt("Connect a table of visits, answers or the like, to find the segments in it.")
WAYS = ((False, "Best, up to", "The number with the lowest BIC"), (True, "Exactly"))
_TRAITS = 8
_FAINT = 0.01  # of the best trait's score


@dataclass(frozen=True)
class Outcome:
    fitter: Fitter
    mixture: Mixture
    data: Table
    profiles: Table
    segments: list[Segment]


class OWLatentClasses(OWReadingWidget):
    name = "Latent Classes"
    description = "Find and name segments in categorical or multi-valued data."
    icon = "icons/LatentClasses.svg"
    priority = 5
    keywords = "latent classes, lca, clustering, segments, mixture, em, survey, baskets, catviz"
    needs_rows = True

    class Outputs:
        data = Output("Data", Table, default=True)
        profiles = Output("Profiles", Table)

    class Warning(OWReadingWidget.Warning):
        one_class = Msg("One class fits best: the attributes show no groups beyond chance.")

    class Information(OWReadingWidget.Information):
        at_limit = Msg("The best number is the highest that was tried. More may fit better.")
        sample = Msg(f"Fitted on a random {MOST_ROWS:,} rows. All rows get a class.")

    is_fixed: bool = Setting(False)
    k: int = Setting(5)
    max_k: int = Setting(12)
    restarts: int = Setting(5)
    seed: int = Setting(0)

    def __init__(self) -> None:
        super().__init__()
        self.outcome: Outcome | None = None
        self._fitter: Fitter | None = None
        self.way_choice = setting_choice(self, "is_fixed", WAYS, self.refresh)
        box = form(self.controlArea, "Number of Classes")
        box.addRow(self.way_choice)
        for setting in ("max_k", "k"):
            box.addRow(gui.spin(None, self, setting, 1, MOST_CLASSES, callback=self.refresh))
        box = form(self.controlArea, "Search")
        spin = partial(gui.spin, None, self, callback=self.refresh)
        tip = "More starts are slower, and surer to find the best fit"
        box.addRow("Starts:", spin("restarts", 1, 100, tooltip=tip))
        box.addRow("Seed:", spin("seed", 0, 9999, tooltip="The same seed gives the same classes"))
        gui.rubber(self.controlArea)

        self.picture = SegmentsPicture()
        self.picture.count_clicked.connect(self._fix)
        self.give_menu(self.picture)
        self.mainArea.layout().addWidget(self.picture)
        self.refresh()

    def sizeHint(self) -> QSize:
        return QSize(1160, 680)

    def forget_reading(self) -> None:
        self._fitter = None

    def refresh(self) -> None:
        self.controls.k.setVisible(self.is_fixed)
        self.controls.max_k.setVisible(not self.is_fixed)
        source, kept = self.source, self._fitter
        if source is None:
            self.give_up(NO_DATA)
            return
        wanted = LatentClasses(
            self.k if self.is_fixed else None, self.restarts, self.seed, max_k=self.max_k
        )

        def job(progress: Progress) -> Outcome:
            fitter = kept or Fitter(source, stage(progress, 0, 0.05))
            mixture = fitter.fit(wanted, stage(progress, 0.05, 0.95))
            labelled = mixture(source.data)
            segments = _segments(mixture, labelled)
            return Outcome(fitter, mixture, labelled, mixture.profiles(), segments)

        self.run(job)

    def on_done(self, outcome: Outcome) -> None:
        self.outcome, self._fitter = outcome, outcome.fitter
        mixture = outcome.mixture
        is_free = not self.is_fixed and self.max_k > 1
        self.Warning.one_class(shown=is_free and mixture.k == 1)
        self.Information.at_limit(shown=is_free and mixture.k == self.max_k)
        self.Information.sample(shown=outcome.fitter.is_sample)
        targets = {variable.name: TARGET for variable in self.schema.domain.class_vars}
        self.announce(self.schema.left_out() | outcome.fitter.left_out | targets)
        notes = (
            counted(sum(segment.size for segment in outcome.segments), "row"),
            *self.sample_notes(),
            counted(len(mixture.attributes.starts), "attribute"),
            f"log-likelihood {mixture.log_likelihood:.3f} a row".replace(" -", " −"),
        )
        title = counted(mixture.k, "latent class", "latent classes")
        self.picture.show_content(Segments(outcome.segments, mixture.curve), Caption(title, notes))
        self.publish()

    def clear(self, message: str) -> None:
        self.outcome = None
        self.picture.show_message(message)

    def _fix(self, count: int) -> None:
        self.is_fixed, self.k = True, count
        self.way_choice.offer(WAYS, True)
        self.refresh()

    def column_at(self, keys: list[tuple[str, int]]) -> str | None:
        """Take the column that most sets the class apart."""
        kind, place = keys[0]
        if self.outcome is None or kind != CLASS:
            return None
        attributes = self.outcome.mixture.attributes
        values = telling(self.outcome.mixture.against_rest(place))
        return attributes.columns[attributes.column[values[0]]].name if len(values) else None

    def send_outputs(self) -> None:
        self.Outputs.data.send(self.outcome and self.outcome.data)
        self.Outputs.profiles.send(self.outcome and self.outcome.profiles)

    def pictures(self) -> list[Picture]:
        return [self.picture]

    def report_settings(self) -> list[tuple[str, str]]:
        assert self.data is not None
        return [
            ("Classes", f"exactly {self.k}" if self.is_fixed else f"by BIC, up to {self.max_k}"),
            ("Search", f"{counted(self.restarts, 'start')}, seed {self.seed}"),
            ("Target, not used", listed(own.name for own in self.data.domain.class_vars)),
        ]


def _segments(mixture: Mixture, labelled: Table) -> list[Segment]:
    source, category = open_rows(labelled), labelled.domain.metas[-1 - mixture.k]
    segments, sizes = [], source.sizes(source.texts(category))
    for at, (name, color) in enumerate(zip(mixture.names, category.colors.tolist(), strict=True)):
        comparison = mixture.against_rest(at)
        values, strengths = telling(comparison), comparison.strengths
        values = values[strengths[values] >= _FAINT * strengths[values[:1]].sum()]
        here, elsewhere = (own.shares.round(5) for own in (comparison.first, comparison.second))
        traits = [
            (phrase(mixture.attributes, value), here[value], elsewhere[value])
            for value in (values if len(values) else comparison.typical())[:_TRAITS]
        ]
        segments.append(Segment(name, QColor(*color), sizes[at], traits))
    return segments
