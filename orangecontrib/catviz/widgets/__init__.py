"""The CatViz toolbox. Saved workflows refer to each widget by its module and class name."""

from pathlib import Path

NAME = "CatViz"
DESCRIPTION = "Explain groups, learn readable rules, filter by clicking and question a chart."
ICON = "icons/CatViz.svg"
BACKGROUND = "#A8DCD1"
PRIORITY = 100

# Braces are doubled because Orange treats the location as a format string.
_INDEX = str(Path(__file__).parent.parent / "help" / "index.html")
WIDGET_HELP_PATH = ((_INDEX.replace("{", "{{").replace("}", "}}"), None),)
