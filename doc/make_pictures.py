"""Redraws the help pages' pictures from the example workflows."""

from pathlib import Path

from orangecontrib.catviz.launcher.runner import run_workflow
from orangecontrib.catviz.workflows import DEFAULT_EXAMPLE

IMAGES = Path(__file__).parent / "widgets" / "images"
#: For each example, the widgets that are pictured in it.
PICTURED = {"animal-groups": ("Category Similarity Graph", "Hierarchical Map", "Discriminator")}

for example, names in PICTURED.items():
    with run_workflow(DEFAULT_EXAMPLE.with_stem(example)) as run:
        for node in run.our_nodes():
            if (name := node.description.name) in names:
                widget = run.widget(node)
                widget.show()
                widget.resize(widget.sizeHint())
                run.wait()
                path = IMAGES / f"{name.lower().replace(' ', '-')}.png"
                if not widget.grab().save(str(path), quality=0):  # for PNG, the smallest file
                    raise OSError(f"{path} cannot be written.")
