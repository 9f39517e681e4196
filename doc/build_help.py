"""Turns doc/widgets/*.md into the pages that Orange shows on F1."""

import html
import re
import shutil
from pathlib import Path

import markdown

PAGE = """<!DOCTYPE html>
<html lang="en">
<head><meta charset="utf-8"/><title>{title}</title>
<style>
body {{ font: 15px/1.5 sans-serif; max-width: 52em; margin: 1.5em auto; padding: 0 1em; }}
img {{ max-width: 100%; }}
table {{ border-collapse: collapse; }}
th, td {{ border-bottom: 1px solid #ccc; padding: .3em .8em .3em 0; text-align: left; }}
td {{ vertical-align: top; }}
</style></head>
<body>{body}</body>
</html>
"""


def build_help(source: Path, target: Path) -> None:
    """Orange finds a widget's page by its name, which must be the page's first heading."""
    shutil.rmtree(target, ignore_errors=True)
    shutil.copytree(source / "images", target / "images")
    links = []
    for page in sorted(source.glob("*.md")):
        text = page.read_text(encoding="utf-8")
        title = html.escape(text.partition("\n")[0].removeprefix("# "))
        body = re.sub(
            r'\.md(?=["#])', ".html", markdown.markdown(text, extensions=["tables", "toc"])
        )
        _write(target / f"{page.stem}.html", title, body)
        links.append(f'<li><a href="{page.stem}.html">{title}</a></li>')
    _write(
        target / "index.html", "CatViz", f'<h1>CatViz</h1><ul id="widgets">{"".join(links)}</ul>'
    )


def _write(path: Path, title: str, body: str) -> None:
    path.write_text(PAGE.format(title=title, body=body), encoding="utf-8")
