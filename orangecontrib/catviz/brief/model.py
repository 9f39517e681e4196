"""Briefs for scripts."""

import os

from Orange.data import Table

from ..columns import Reading, open_rows, open_source
from ..columns.descriptions import standing_for
from ..columns.reading.hints import FULL
from ..progress import Progress, stage
from ..statements.search import Search


class Brief:
    """Chooses and words up to eight things that the other methods find in a table.

    Parameters
    ----------
    data
        Any table. Of one that lies in a database, a random sample is used, and the page says so.
    about
        The name of a column, or a table with some of the rows. None leaves the choice to it.
    reading
        How the columns are to be read, where that is not left to the data.

    Attributes
    ----------
    statements
        The statements, best first. There are none if nothing stands out.

    Examples
    --------
    >>> Brief(Table("titanic"), about="survived").statements[0].columns[:2]
    ('survived', 'sex')
    """

    def __init__(
        self,
        data: Table,
        about: str | Table | None = None,
        *,
        reading: Reading | None = None,
        progress_callback: Progress | None = None,
    ) -> None:
        whole = open_source(data, reading or FULL)
        rows = about if isinstance(about, Table) else None
        source, subset = whole.sample(rows)
        total = len(whole) if len(source) < len(whole) else 0
        search = Search(
            open_rows(source), about if subset is None else standing_for(subset, rows), total
        )
        *_, self._page = search.pages(stage(progress_callback))
        self.statements = list(self._page.statements)

    def __str__(self) -> str:
        page = self._page
        told = (own.sentence for own in self.statements)
        parts = page.title, page.introduction, page.reading, *told, page.verdict, *page.notes
        return "\n\n".join(filter(None, parts))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write one self-contained file, whose name must end in .html or .pdf."""
        from ..views.page.files import save_page  # only this needs Qt

        save_page(self._page, path)
