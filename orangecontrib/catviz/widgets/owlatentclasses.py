"""Latent Classes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from AnyQt.QtWidgets import QLabel
from Orange.data import Table
from Orange.widgets import gui
from Orange.widgets.settings import Setting
from Orange.widgets.widget import Msg, Output

from ..categories import LatentClasses, Mixture
from ..categories.latent import BIC, MOST_CLASSES, MOST_ROWS, STABILITY, Fitter
from ..categories.plainwords import traits_of, typical_traits
from ..columns import open_rows
from ..columns.arrays import Floats
from ..columns.reading.schema import TARGET
from ..progress import Progress, stage
from ..views.charts.curve import CountCurve, CurvePicture
from ..views.latent.drawing import Segment, Segments, SegmentsPicture
from ..views.sheet.caption import Caption
from ..views.sheet.picture import Picture
from ..views.style.colors import default_colors
from ..wording import counted, number, percent
from .shared.controls import Choice, form
from .shared.picture import prompt
from .shared.reading import OWReadingWidget

NO_DATA = prompt("Connect a table of visits, answers or the like, to find the segments in it.")
FIXED = "fixed"
WAYS = (
    (STABILITY, "A few that hold up", "Classes that come out again on half of the rows"),
    (BIC, "Best fit, up to", "The number with the lowest BIC"),
    (FIXED, "Exactly"),
)
_TRAITS = 14
_FAINT = 0.01  # of the best trait's score


@dataclass(frozen=True)
class Outcome:
    fitter: Fitter
    mixture: Mixture
    segments: list[Segment]
    data: Table | None = None  # None in a first look
    profiles: Table | None = None
    unanswered: float = 0  # rows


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
        unstable = Msg(
            "These classes change when half of the rows are left out. Read them with care."
        )
        unanswered = Msg("No class for {} with no value in any column that was used.")

    class Information(OWReadingWidget.Information):
        at_limit = Msg("The best number is the highest that was tried. More may fit better.")
        sample = Msg(
            f"Fitted on a random {MOST_ROWS:,} rows. The others get their class from those."
        )

    is_fixed: bool = Setting(False)
    choose_by: str = Setting(STABILITY)
    k: int = Setting(5)
    max_k: int = Setting(12)
    restarts: int = Setting(5)
    seed: int = Setting(0)

    def __init__(self) -> None:
        super().__init__()
        self.outcome: Outcome | None = None
        self._fitters: dict[bool, Fitter] = {}  # with and without what is obvious
        self.way_choice = Choice(self._choose_way)
        box = form(self.controlArea, "Number of Classes")
        box.addRow(self.way_choice)
        for setting in ("max_k", "k"):
            box.addRow(gui.spin(None, self, setting, 1, MOST_CLASSES, callback=self.refresh))
        self.curve_picture = CurvePicture(170)
        self.curve_picture.chosen.connect(self._fix)
        box.addRow(self.curve_picture)
        box.addRow(QLabel("Lower fits better. Click a number."))
        box = form(self.controlArea, "Search")
        spin = partial(gui.spin, None, self, callback=self.refresh)
        tip = "More random starts are slower, and surer to find the best fit"
        box.addRow("Attempts:", spin("restarts", 1, 100, tooltip=tip))
        box.addRow(
            "Variant:",
            spin("seed", 0, 9999, tooltip="The random seed. The same one gives the same classes"),
        )
        gui.rubber(self.controlArea)

        self.picture = SegmentsPicture()
        self.give_menu(self.picture)
        self.mainArea.layout().addWidget(self.picture)
        self.refresh()

    @classmethod
    def migrate_settings(cls, settings: dict[str, Any], version: int | None) -> None:
        """A workflow of 0.1 keeps its classes, which were chosen by BIC."""
        super().migrate_settings(settings, version)
        if "former_picks" in settings and "choose_by" not in settings:
            settings["choose_by"] = BIC

    def forget_reading(self) -> None:
        self._fitters = {}

    def refresh(self) -> None:
        self.way_choice.offer(WAYS, FIXED if self.is_fixed else self.choose_by)
        self.controls.k.setVisible(self.is_fixed)
        self.controls.max_k.setVisible(not self.is_fixed and self.choose_by == BIC)
        source, is_new = self.source, self.former_picks is None
        if source is None:
            self.give_up(NO_DATA)
            return
        skips_obvious, kept = is_new and not self.show_obvious, self._fitters.get(self.show_obvious)
        wanted = LatentClasses(
            self.k if self.is_fixed else None,
            self.restarts,
            self.seed,
            max_k=self.max_k if self.choose_by == BIC else MOST_CLASSES,
            choose_by=self.choose_by,
            plain_names=is_new,
        )

        def job(progress: Progress) -> Iterator[Outcome]:
            fitter = kept or Fitter(source, skips_obvious, stage(progress, 0, 0.05))
            if fitter.is_slow:
                first = fitter.first_look(wanted, stage(progress, 0.05, 0.1))
                yield Outcome(fitter, first, _segments(first, first.sizes, None))
            mixture = fitter.fit(wanted, stage(progress, 0.1, 0.95))
            labelled = mixture(source.data)
            rows = open_rows(labelled, source.schema.reading)
            classes = rows.texts(labelled.domain.metas[-1 - mixture.k])
            counts = rows.powered(0).sizes(classes)
            segments = _segments(mixture, rows.sizes(classes), counts)
            unanswered = rows.count_rows() - counts.sum()
            yield Outcome(fitter, mixture, segments, labelled, mixture.profiles(), unanswered)

        self.stream(job)

    def on_partial_result(self, outcome: Outcome) -> None:
        if outcome.data is None:
            self._show(outcome, ["a first look at a sample, still being refined…"])

    def on_done(self, outcome: Outcome) -> None:
        self.outcome = outcome
        mixture, fitter = outcome.mixture, outcome.fitter
        self._fitters[self.show_obvious] = fitter
        by_bic = not self.is_fixed and self.choose_by == BIC
        is_free = self.max_k > 1 if by_bic else not self.is_fixed
        self.Warning.one_class(shown=is_free and mixture.k == 1)
        self.Warning.unstable(shown=not mixture.holds_up)
        self.Warning.unanswered(counted(outcome.unanswered, "row"), shown=outcome.unanswered > 0)
        self.Information.at_limit(shown=by_bic and 1 < mixture.k == self.max_k)
        self.Information.sample(shown=fitter.is_sample)
        targets = {variable.name: TARGET for variable in self.schema.domain.class_vars}
        twins = {n: why for n, why in fitter.repeated.items() if n not in fitter.obvious}
        self.announce(self.schema.left_out() | fitter.left_out | targets | twins)
        self.announce_obvious(fitter.obvious if self.former_picks is None else {})
        rows = counted(sum(segment.rows or 0 for segment in outcome.segments), "row")
        self._show(outcome, [rows, *self.row_notes(), *_quality(mixture)])
        self.publish()

    def _show(self, outcome: Outcome, notes: list[str]) -> None:
        content, curve, k = Segments(outcome.segments), outcome.mixture.curve, outcome.mixture.k
        title = f"{counted(k, 'class', 'classes')} of similar rows"
        mentions = tuple(trait.column for own in outcome.segments for trait in own.traits[:4])
        self.picture.show_content(
            content, Caption(title, tuple(notes), content.legend(), mentions=mentions)
        )
        if len(curve) > 1:
            best = min(curve.values())
            above = {count: score - best for count, score in curve.items()}
            tips = {
                count: (
                    counted(count, "class", "classes"),
                    f"BIC {number(curve[count])}, {number(own)} above the best",
                )
                for count, own in above.items()
            }
            self.curve_picture.show_content(CountCurve(curve, k, tips), Caption())
        else:
            self.curve_picture.show_message("")

    def clear(self, message: str) -> None:
        self.outcome = None
        self.picture.show_message(message)
        self.curve_picture.show_message("")

    def _choose_way(self, way: str) -> None:
        self.is_fixed = way == FIXED
        self.choose_by = self.choose_by if self.is_fixed else way
        self.refresh()

    def _fix(self, count: int) -> None:
        self.k = count
        self._choose_way(FIXED)

    def column_at(self, keys: list[int]) -> str | None:
        """Take the column that most sets the class apart."""
        content = self.picture.content
        traits = content.segments[keys[0]].traits if isinstance(content, Segments) else ()
        return next((trait.column for trait in traits), None)

    def send_outputs(self) -> None:
        self.Outputs.data.send(self.outcome and self.outcome.data)
        self.Outputs.profiles.send(self.outcome and self.outcome.profiles)

    def pictures(self) -> list[Picture]:
        return [self.picture]

    def as_table(self) -> Table | None:
        return self.outcome and self.outcome.profiles


def _quality(mixture: Mixture) -> list[str]:
    """Say how cleanly the classes separate, and how well they hold up."""
    if mixture.k == 1:
        return []
    sure = mixture.certainty
    verdict = "separate cleanly" if sure >= 0.9 else "overlap" + " a little" * (sure >= 0.8)
    notes = [f"they {verdict}: on average a row is {percent(sure)} sure of its class"]
    if mixture.stability is not None:
        notes.append(
            f"{percent(mixture.stability)} keep their class when refitted on half the rows"
        )
    return notes


def _segments(mixture: Mixture, sizes: Floats, rows: Floats | None) -> list[Segment]:
    segments, colors = [], default_colors(mixture.k)
    for at, (name, color) in enumerate(zip(mixture.names, colors, strict=True)):
        comparison = mixture.against_rest(at)
        traits = traits_of(comparison)
        traits = [own for own in traits if own.strength >= _FAINT * traits[0].strength]
        traits = traits or typical_traits(comparison, _TRAITS)
        count = None if rows is None else float(rows[at])
        segments.append(Segment(name, color, sizes[at], count, traits[:_TRAITS]))
    return segments
