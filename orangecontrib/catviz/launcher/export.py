"""The pictures and tables of our widgets, as files."""

import re
from collections.abc import Iterator
from pathlib import Path

from Orange.data import Table
from Orange.misc import DistMatrix
from orangewidget.io import PngFormat, SvgFormat

from ..columns.opening import is_in_memory
from ..views.sheet.figure import Figure
from .runner import Run
from .spreadsheet import write_distances, write_table

_PNG_SCALE = 2  # sharp in print and on dense screens


def export(run: Run, folder: Path) -> Iterator[Path]:
    """Write TITLE.png, TITLE.svg and TITLE.OUTPUT.csv for each widget, and yield their paths."""
    folder.mkdir(parents=True, exist_ok=True)
    taken: set[str] = set()
    for node in run.our_nodes():
        stem = _unique(_slug(node.title) or _slug(node.description.name), taken)
        pictures = run.widget(node).pictures()
        for writer, scale in ((PngFormat, _PNG_SCALE), (SvgFormat, 1)) if pictures else ():
            path = folder / f"{stem}{writer.EXTENSIONS[0]}"
            path.write_bytes(b"")  # Qt would fail silently on a file that cannot be written
            writer.write(str(path), Figure(pictures, scale))
            yield path
        for name, value in run.outputs(node).items():
            path = folder / f"{stem}.{_slug(name)}.csv"
            if isinstance(value, Table | DistMatrix) and is_in_memory(value):
                (write_table if isinstance(value, Table) else write_distances)(value, path)
                yield path


def _slug(title: str) -> str:
    return re.sub(r"[\W_]+", "-", title.casefold())[:60].strip("-")


def _unique(stem: str, taken: set[str]) -> str:
    candidates = (stem, *(f"{stem}-{count}" for count in range(2, len(taken) + 2)))
    free = next(name for name in candidates if name not in taken)
    taken.add(free)
    return free
