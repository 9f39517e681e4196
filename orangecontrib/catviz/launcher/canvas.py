"""Orange Canvas, opened on a workflow."""

import os
from pathlib import Path

from ..workflows import DEFAULT_EXAMPLE


def open_canvas(workflow: Path) -> int:
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # or help and reports would not open
        os.environ.setdefault("QTWEBENGINE_CHROMIUM_FLAGS", "--no-sandbox")
    from Orange.canvas.__main__ import OMain

    class Canvas(OMain):
        def open_files(self, paths: list[str]) -> None:
            if workflow.resolve().parent != DEFAULT_EXAMPLE.resolve().parent:
                super().open_files(paths)
                return
            # Opened untitled, so that saving cannot overwrite it, and with no window over it.
            self.window.open_example_scheme(paths[0])

    return Canvas().run(["catviz", str(workflow.absolute())]) or 0
