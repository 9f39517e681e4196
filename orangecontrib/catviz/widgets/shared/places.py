"""Where a file lies, in a form that survives moving it together with its workflow."""

from __future__ import annotations

import os
from pathlib import Path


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
