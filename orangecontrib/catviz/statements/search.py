"""Running the methods on a table, one after another, and making a page of what they find."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from Orange.data import Table

from ..categories.features import read_attributes
from ..columns import MemorySource
from ..columns.descriptions import SELECTED, description_of
from ..progress import Progress, stage
from ..summaries.buttons import Buttons
from ..summaries.opening import Axes, telling_axes, usual_value
from . import framing
from .choosing import choose
from .contrasts import Contrasts
from .page import Page
from .rules import rule_candidates
from .segments import segment_candidates
from .statement import Candidate, Statement
from .subjects import (
    Subject,
    check_askable,
    likely_columns,
    subject_of_rows,
    subjects_of,
    too_many_groups,
)
from .ties import Ties
from .trends import Trend
from .words import Words, capitalised

#: The chance of a false statement of each kind. The first chart's own test takes another 1%.
_CONTRASTS, _RULES = 0.02, 0.005
_MOST_CHARTS = 3  # along an ordered column, and as many by groups


class Search:
    """`about` is a column, some rows, or None to try the likely columns.

    `total_rows` is the size of the table that `source` is a sample of, or 0.
    """

    def __init__(
        self, source: MemorySource, about: str | Table | None, total_rows: int = 0
    ) -> None:
        source.require_rows()
        if isinstance(about, str):
            check_askable(source, about)
        self._source, self._about, self._total_rows = source, about, total_rows
        self._words, self._ties = Words(source), Ties(source)
        self._found: list[Candidate] = []
        self._subjects: list[Subject] = []
        self._tried, self._left_out = 0, source.schema.left_out()

    def pages(self, progress: Progress) -> Iterator[Page]:
        """Yield the page as soon as it has a statement, and again after each slower method."""
        is_shown = False
        for subject, level in self._to_explain(stage(progress, 0, 0.3)):
            contrasts = Contrasts(subject, level)
            self._subjects.append(subject)
            self._found += contrasts.candidates()
            self._tried += contrasts.tried
            if self._found and not is_shown:
                is_shown = True
                yield self._page(is_done=False)
        self._find_trends(stage(progress, 0.3, 0.55))
        if self._found:
            yield self._page(is_done=False)
        for subject in self._subjects[:1] if self._tried else ():
            self._found += rule_candidates(subject, self._ties, _RULES, stage(progress, 0.55, 0.8))
        # Segments are made of columns that go together, so none are sought where none do.
        if self._about is None and (self._found or not self._tried):
            self._found += segment_candidates(self._source, self._words, stage(progress, 0.8))
        *_, left_out = read_attributes(self._source, None, False, lambda _: progress(1))
        used = {name for own in self._subjects for name in own.names}
        self._left_out = {n: why for n, why in (self._left_out | left_out).items() if n not in used}
        yield self._page(is_done=True)

    def _to_explain(self, progress: Progress) -> Iterator[tuple[Subject, float]]:
        source, about, words = self._source, self._about, self._words
        if isinstance(about, Table):
            yield subject_of_rows(source, about, self._description, words), _CONTRASTS
            return
        names = likely_columns(source) if about is None else [about]
        for at, name in enumerate(names):
            progress(at / len(names))
            if why := too_many_groups(source, name):
                self._left_out[name] = why
                continue
            subjects = list(subjects_of(source, name, words))
            yield from ((own, _CONTRASTS / len(names) / len(subjects)) for own in subjects)

    @property
    def _description(self) -> str:
        assert isinstance(self._about, Table)
        return self._words.plain.text(description_of(self._about))

    def _find_trends(self, progress: Progress) -> None:
        if isinstance(self._about, Table):
            return
        buttons = Buttons(self._source, stage(progress, 0, 0.3))
        scores = telling_axes(buttons, self._given_axes(buttons))
        self._tried += len(scores)
        passed = sorted((own for own in scores if scores[own]), key=lambda own: -scores[own])
        ordered = [own for own in passed if self._is_ordered(own.x)]
        # The share of a value in groups is what a difference tells.
        grouped = [own for own in passed if own not in ordered and own.value is None]
        charts = [*self._varied(ordered), *self._varied(grouped)]
        for at, axes in enumerate(charts):
            progress(0.3 + 0.7 * at / len(charts))
            trend = Trend(buttons, axes, scores[axes], self._words, self._ties)
            self._found += trend.candidates()
            self._tried += trend.tried

    def _varied(self, charts: list[Axes]) -> list[Axes]:
        """Give the first few charts with a new y, or with a new partner of the chosen column."""
        taken, used = list[Axes](), set[str]()
        for axes in charts:
            x, y = (self._source.schema.field(str(own)).stored[0].name for own in axes[:2])
            fresh = {y} if self._about is None else {x, y} - {self._about}
            if len(taken) < _MOST_CHARTS and not fresh & used:
                taken.append(axes)
                used |= {x, y}
        return taken

    def _is_ordered(self, name: str | None) -> bool:
        assert name is not None
        return bool(self._source.variable(name).is_continuous or self._source.plain(name).is_scale)

    def _given_axes(self, buttons: Buttons) -> list[Axes]:
        """Give the parts that the column can play: as x, or as y unless it holds dates."""
        name = self._about
        if not isinstance(name, str):
            return [Axes(None, None)]
        variable = self._source.variable(name)
        given = [] if self._source.sets(name) else [Axes(name, None)]
        if variable.is_continuous and not variable.is_time:
            return [Axes(None, name)]
        if buttons.values.get(name):
            given.append(Axes(None, name, usual_value(buttons, name)))
        return given

    def _finished(self, statement: Statement) -> Statement:
        notes = (*statement.notes, *self._words.plain.questions(statement.columns))
        return replace(statement, title=capitalised(statement.title), notes=notes)

    def _page(self, is_done: bool) -> Page:
        source, words, about = self._source, self._words, self._about
        shared = [about] if isinstance(about, str) else []
        chosen = choose(self._found, shared, self._ties, words.questions.are_items, source.weights)
        told = tuple(self._finished(own.statement) for own in chosen)
        if isinstance(about, Table):
            subject = f"“{self._description}”" if self._description else SELECTED
        else:
            subject = "" if about is None else words.name(about)
        names = (words.name(name) for own in self._subjects for name in own.names)
        explained = list(dict.fromkeys(names)) if about is None else []
        assurance = framing.assurance(len(told), self._tried, explained, self._left_out)
        introduction = [framing.introduction(source, self._total_rows, words)]
        introduction += [] if about is None else map(framing.sizes, self._subjects)
        rows = source.powered(0).weights
        return Page(
            framing.title_of(source, subject),
            " ".join(introduction),
            framing.reading(source, words),
            told,
            {own.key: float(rows @ own.rows) for own in told},
            "" if told else framing.nothing(self._tried),
            (assurance,),
            self._left_out,
            is_done,
        )
