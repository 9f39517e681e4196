"""Redraws the help pages' pictures from the example workflows."""

from pathlib import Path

from orangecontrib.catviz.launcher.runner import run_workflow
from orangecontrib.catviz.workflows import DEFAULT_EXAMPLE

IMAGES = Path(__file__).parent / "widgets" / "images"
#: For each example, the titles of the widgets that are pictured, and the files' names.
PICTURED = {
    "tidy-survey": {"Tidy Columns": "tidy-columns"},
    "animal-groups": {
        "Category Similarity Graph": "category-similarity-graph",
        "Hierarchical Map": "hierarchical-map",
        "Discriminator": "discriminator",
    },
    "five-steps-iris": {
        "See and Reduce": "parallel-coordinates",
        "Discretize": "discretize-eda-db",
        "Learn Rules": "elem2-rules",
    },
    "filter-breaches": {"Parallel Bargrams": "parallel-bargrams"},
    "guided-cars": {"Guided Summary": "guided-summary"},
    "find-segments": {
        "Latent Classes": "latent-classes",
        "Category Profiles": "category-profiles",
        "Category Tree": "category-tree",
    },
    "order-states": {"Order Values": "order-values"},
    "five-steps-concept": {"See the Rules": "parallel-coordinates-rules"},
}

for example, files in PICTURED.items():
    with run_workflow(DEFAULT_EXAMPLE.with_stem(example)) as run:
        for node in run.our_nodes():
            if node.title in files:
                widget = run.widget(node)
                widget.show()
                widget.resize(widget.sizeHint())
                run.wait()
                path = IMAGES / f"{files[node.title]}.png"
                if not widget.grab().save(str(path), quality=0):  # for PNG, the smallest file
                    raise OSError(f"{path} cannot be written.")
