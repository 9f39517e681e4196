"""Where a file lies, in a form that survives moving it together with its workflow."""

from __future__ import annotations

import os
from pathlib import Path

from AnyQt.QtCore import QStandardPaths

_INSTALLED = Path(__file__).resolve().parents[2]


def usual_folder(*places: str | None) -> Path:
    """Give the folder for a file dialog: the first of these places, or else the user's documents.

    A file stands for its folder. The folder of the examples is not the user's, and is passed over.
    """
    documents = QStandardPaths.writableLocation(QStandardPaths.DocumentsLocation)
    paths = (Path(own).resolve() for own in (*places, documents) if own)
    folders = (own.parent if own.is_file() else own for own in paths)
    usable = (own for own in folders if own.is_dir() and not own.is_relative_to(_INSTALLED))
    return next(usable, Path.home())


def relative_to(path: str, folder: str | None) -> str:
    """Give the way from the workflow's folder, or "" if it has none or is on another drive."""
    if not (path and folder) or Path(path).drive != Path(folder).drive:
        return ""
    return Path(os.path.relpath(path, folder)).as_posix()


def locate(path: str, relative: str, folder: str | None) -> Path | None:
    """Look beside the workflow first, and then where the file was."""
    places = [Path(os.path.normpath(Path(folder, relative)))] if folder and relative else []
    places += [Path(path)] if path else []
    return next((own for own in places if own.exists()), None)
