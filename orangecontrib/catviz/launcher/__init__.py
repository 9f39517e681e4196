"""The `catviz` command: open a workflow in Orange Canvas, or run it and export its results."""
