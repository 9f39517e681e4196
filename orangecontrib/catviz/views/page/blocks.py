"""The parts of a page, each laid out for a width and painted from its own top left corner."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Protocol

from AnyQt.QtCore import QLineF
from AnyQt.QtGui import QPainter

from ...statements.page import Page
from ...statements.statement import Statement
from ..labels.text import Label, paragraph
from ..style.face import Face
from ..style.theme import Theme, pen
from .plots import lay_out_plot

PLOT_SHARE, _GUTTER, _PADDING = 0.49, 24, 11
_LEADING = 1.15


class Block(Protocol):
    height: float

    def paint(self, painter: QPainter) -> None: ...


class Text:
    """Paragraphs one under another."""

    def __init__(self, paragraphs: Iterable[tuple[str, Face]], width: float) -> None:
        runs, y = [], 0.0
        for text, face in paragraphs:
            for line in paragraph(text, face, width):
                runs.append((line, face, 0.0, y + face.ascent))
                y += _LEADING * face.height
            y += 4 if text else 0
        self._label, self.height = Label(tuple(runs), width, y), y

    def paint(self, painter: QPainter) -> None:
        self._label.paint(painter, 0, 0)


class Ruled:
    """A block under a thin line."""

    def __init__(self, inner: Block, width: float, theme: Theme) -> None:
        self._inner, self._width, self._color = inner, width, theme.grey(0.16)
        self.height = inner.height + 2 * _PADDING

    def paint(self, painter: QPainter) -> None:
        painter.setPen(pen(self._color))
        painter.drawLine(QLineF(0, 0.5, self._width, 0.5))
        painter.translate(0, _PADDING)
        self._inner.paint(painter)
        painter.translate(0, -_PADDING)


class Told:
    """A statement's title and sentence, with its picture to the right and its notes below."""

    def __init__(self, statement: Statement, width: float, theme: Theme) -> None:
        left = width * (1 - PLOT_SHARE)
        paragraphs = (statement.title, theme.strong), (statement.sentence, theme.text)
        text = Text(paragraphs, left - _GUTTER)
        plot = lay_out_plot(statement.picture, width - left, theme)
        self._parts: list[tuple[float, float, Block]] = [(0, 0, text), (left, 0, plot)]
        self.height = max(text.height - 4, plot.height)
        if statement.notes:
            notes = Text(((note, theme.small) for note in statement.notes), width)
            self._parts.append((0, self.height + 4, notes))
            self.height += notes.height

    def paint(self, painter: QPainter) -> None:
        for x, y, part in self._parts:
            painter.translate(x, y)
            part.paint(painter)
            painter.translate(-x, -y)


def blocks_of(page: Page, width: float, theme: Theme) -> list[Block]:
    """Give the heading, a block for each statement, and the small print."""
    large = Face(theme.text.font, theme.text.color, 1.6, bold=True)
    heading = (page.title, large), (page.introduction, theme.text), (page.reading, theme.small)
    ending = (page.verdict, theme.strong), *((note, theme.small) for note in page.notes)
    told: list[Block] = [Told(own, width, theme) for own in page.printed()]
    head = Text(heading, width)
    head.height += 8
    return [head, *(Ruled(own, width, theme) for own in [*told, Text(ending, width)])]
