"""The pictures and tables of our widgets, as files."""

from collections.abc import Iterator
from pathlib import Path

from Orange.data import Table
from Orange.misc import DistMatrix
from orangewidget.io import PngFormat, SvgFormat

from ..columns.opening import is_in_memory
from ..spreadsheet import write_distances, write_table
from ..views.sheet.figure import Figure
from ..widgets.owbrief import OWBrief
from ..wording import file_stem
from .runner import Run

_PNG_SCALE = 2  # sharp in print and on dense screens


def export(run: Run, folder: Path) -> Iterator[Path]:
    """Write TITLE.png, TITLE.svg and TITLE.OUTPUT.csv for each widget, and yield their paths.

    A brief is also written as TITLE.pdf and TITLE.html.
    """
    folder.mkdir(parents=True, exist_ok=True)
    taken: set[str] = set()
    for node in run.our_nodes():
        stem = _unique(file_stem(node.title) or file_stem(node.description.name), taken)
        widget = run.widget(node)
        pictures = widget.pictures()
        for writer, scale in ((PngFormat, _PNG_SCALE), (SvgFormat, 1)) if pictures else ():
            path = folder / f"{stem}{writer.EXTENSIONS[0]}"
            path.write_bytes(b"")  # Qt would fail silently on a file that cannot be written
            writer.write(str(path), Figure(pictures[0], scale))
            yield path
        if isinstance(widget, OWBrief) and widget.page is not None:
            for path in (folder / f"{stem}.pdf", folder / f"{stem}.html"):
                widget.write(path)
                yield path
        for name, value in run.outputs(node).items():
            path = folder / f"{stem}.{file_stem(name)}.csv"
            if isinstance(value, Table | DistMatrix) and is_in_memory(value):
                (write_table if isinstance(value, Table) else write_distances)(value, path)
                yield path


def _unique(stem: str, taken: set[str]) -> str:
    candidates = (stem, *(f"{stem}-{count}" for count in range(2, len(taken) + 2)))
    free = next(name for name in candidates if name not in taken)
    taken.add(free)
    return free
