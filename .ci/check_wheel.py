"""Run in the folder above an installed wheel: is all there, and does it work from there?"""

import sys
from pathlib import Path

from orangecontrib import catviz
from orangecontrib.catviz.launcher.cli import main

INSTALLED = Path(catviz.__file__).resolve().parent
SOURCE = Path(__file__).resolve().parent.parent / "orangecontrib" / "catviz"


def files(root: Path) -> set[Path]:
    paths = (path for path in root.rglob("*") if "__pycache__" not in path.parts)
    return {path.relative_to(root) for path in paths if path.is_file()}


if INSTALLED == SOURCE:
    sys.exit("The checkout was imported, not the wheel.")
if missing := files(SOURCE) - files(INSTALLED):
    sys.exit(f"The wheel lacks {', '.join(sorted(map(str, missing)))}.")
sys.exit(main(["--export", "export"]))
