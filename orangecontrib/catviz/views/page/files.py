"""A page as one HTML file or as a PDF, always dark on white."""

from __future__ import annotations

import html
import os
from collections.abc import Callable
from functools import cache
from math import ceil
from pathlib import Path

from AnyQt.QtCore import QBuffer, QLocale, QMarginsF
from AnyQt.QtGui import QColor, QFont, QImage, QPageSize, QPainter, QPalette, QPdfWriter
from AnyQt.QtWidgets import QApplication

from ...statements.page import Page
from ...statements.statement import Statement
from ...wording import Phrasing
from ..labels.text import draw_text
from ..sheet.figure import data_url
from ..style.face import in_order, printable
from ..style.theme import Theme
from .blocks import blocks_of
from .plots import lay_out_plot

_PIXELS, _RESOLUTION, _MARGIN = 13, 108, 68  # of text and margins; 13 pixels are then 8.7 points
_PLOT_WIDTH, _DENSITY = 370, 3
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff;
  max-width: 820px; margin: 2.5em auto; padding: 0 1em; overflow-wrap: anywhere; }
h1 { font-size: 1.6em; line-height: 1.2; margin: 0 0 .3em; }
h2 { font-size: 1em; margin: 0 0 .2em; }
p { margin: 0 0 .4em; }
section, footer { border-top: 1px solid #ddd; margin-top: .9em; padding-top: .9em; }
section { display: flex; flex-wrap: wrap; gap: .5em 2em; align-items: start; break-inside: avoid; }
section div { flex: 1 1 280px; }
section > p { flex: 100%; margin: 0; }
img { max-width: 100%; }
.small { font-size: .85em; color: #666; }
"""


def save_page(page: Page, path: str | os.PathLike[str], font_family: str = "") -> None:
    """Write the format that the file's name ends in. Nothing is written if drawing fails."""
    path = Path(path)
    writers: dict[str, Callable[[Page, Theme], bytes]] = {
        ".html": _html,
        ".htm": _html,
        ".pdf": _pdf,
    }
    if (write := writers.get(path.suffix.lower())) is None:
        raise ValueError(f"'{path.name}' must end in .html or .pdf.")
    path.write_bytes(write(page, _paper(font_family)))


@cache
def _application() -> QApplication:
    """Fonts need an application, which a script may not have. It needs no display."""
    return QApplication.instance() or QApplication(["catviz", "-platform", _platform()])


def _platform() -> str:
    return "windows" if os.name == "nt" else "offscreen"  # which would find no fonts on Windows


def _paper(font_family: str) -> Theme:
    _application()
    font, palette = QFont(QApplication.font()), QPalette()
    font.setFamily(font_family or font.family())
    if hasattr(QFont, "Tag"):  # from Qt 6.7; a search may miss "tariff" with its ligature
        font.setFeature(QFont.Tag("liga"), 0)
    font.setPixelSize(_PIXELS)
    for role, color in (
        (QPalette.Base, "#fff"),
        (QPalette.Text, "#000"),
        (QPalette.Highlight, "#2f7fc1"),
    ):
        palette.setColor(role, QColor(color))
    return Theme.of(palette, font, Phrasing())


def _pdf(page: Page, theme: Theme) -> bytes:
    file = QBuffer()
    file.open(QBuffer.WriteOnly)
    writer = QPdfWriter(file)
    is_american = QLocale.system().name() in ("en_US", "en_CA")
    writer.setPageSize(QPageSize(QPageSize.Letter if is_american else QPageSize.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(_RESOLUTION)
    writer.setTitle(printable(page.title))
    writer.setCreator("Orange3-CatViz")
    width, bottom = writer.width() - 2 * _MARGIN, writer.height() - _MARGIN
    placed, sheet, y = [], 1, float(_MARGIN)
    for block in blocks_of(page, width, theme):
        if y + block.height > bottom and y > _MARGIN:
            sheet, y = sheet + 1, _MARGIN
        placed.append((sheet, y, block))
        y += block.height
    with QPainter(writer) as painter:
        for number in range(1, sheet + 1):
            if number > 1:
                writer.newPage()
            for top, block in (own[1:] for own in placed if own[0] == number):
                painter.translate(_MARGIN, top)
                block.paint(painter)
                painter.translate(-_MARGIN, -top)
            if sheet > 1:
                footing = f"{number} of {sheet}"
                draw_text(painter, footing, theme.small, _MARGIN + width, bottom + _MARGIN / 3, 1)
    return bytes(file.data().data())


def _html(page: Page, theme: Theme) -> bytes:
    ending = [_element("h2", page.verdict), *(_element("p", own, "small") for own in page.notes)]
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"{_element('title', page.title)}<style>{_STYLE}</style></head><body>",
        _element("h1", page.title),
        _element("p", page.introduction),
        _element("p", page.reading, "small"),
        *(_section(own, theme) for own in page.printed()),
        f"<footer>{''.join(ending)}</footer></body></html>\n",
    ]
    return "\n".join(parts).encode()


def _escaped(text: str) -> str:
    return html.escape(in_order(printable(text)))


def _element(tag: str, text: str, style: str = "") -> str:
    start = f'{tag} class="{style}"' if style else tag
    return f"<{start}>{_escaped(text)}</{tag}>" if text else ""


def _section(statement: Statement, theme: Theme) -> str:
    """The picture is a PNG, which looks the same with any fonts and in a mail program."""
    plot = lay_out_plot(statement.picture, _PLOT_WIDTH, theme)
    image = QImage(_PLOT_WIDTH * _DENSITY, ceil(plot.height) * _DENSITY, QImage.Format_RGB32)
    image.fill(theme.background)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.Antialiasing)
        painter.scale(_DENSITY, _DENSITY)
        plot.paint(painter)
    said = [_element("h2", statement.title), _element("p", statement.sentence)]
    notes = "".join(_element("p", own, "small") for own in statement.notes)
    return (
        f"<section><div>{''.join(said)}</div>"
        f'<img width="{_PLOT_WIDTH}" alt="{_escaped(statement.picture.title)}" '
        f'src="{data_url(image, "png")}">{notes}</section>'
    )
