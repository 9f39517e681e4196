"""Arguments and exit codes. Qt is imported late, after it is known to load."""

import argparse
import sys
from collections.abc import Sequence
from io import TextIOWrapper
from pathlib import Path

from ..workflows import DEFAULT_EXAMPLE
from .errors import LaunchError
from .system import check_qt, has_display

FALLBACK = Path("catviz-export")


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="catviz", description="Open a workflow in Orange Canvas, or export its results."
    )
    parser.add_argument("workflow", nargs="?", type=Path, help="an .ows file (default: an example)")
    parser.add_argument(
        "--export",
        type=Path,
        metavar="DIR",
        help="run with no display; write the CatViz widgets' pictures, tables and briefs to DIR",
    )
    parser.add_argument(
        "--trust",
        action="store_true",
        help="let an export unpickle anything and run Python Script widgets",
    )
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, TextIOWrapper):  # a console's code page may lack a message's signs
            stream.reconfigure(errors="backslashreplace")
    arguments = parser.parse_args(argv)
    try:
        return _launch(arguments.workflow or DEFAULT_EXAMPLE, arguments.export, arguments.trust)
    except (LaunchError, OSError) as error:
        print(f"catviz: {error}", file=sys.stderr)
        return 1


def _launch(workflow: Path, folder: Path | None, trust: bool) -> int:
    if not workflow.is_file():
        raise LaunchError(f"There is no workflow at {workflow}.")
    if folder is None and not has_display():
        folder = FALLBACK
        print(f"There is no display, so the pictures go to {folder}/ instead.")
    check_qt(window=folder is None)
    if folder is None:
        from .canvas import open_canvas

        return open_canvas(workflow)

    from .export import export
    from .runner import run_workflow

    with run_workflow(workflow, trust) as run:
        for path in export(run, folder):
            print(path)
        for title, text in run.warnings():
            print(f"catviz: warning in '{title}': {text}", file=sys.stderr)
        errors = run.errors()
        for title, text in errors:
            print(f"catviz: error in '{title}': {text}", file=sys.stderr)
        if not run.our_nodes():
            print("catviz: the workflow has no CatViz widget to export.", file=sys.stderr)
    return 1 if errors else 0
