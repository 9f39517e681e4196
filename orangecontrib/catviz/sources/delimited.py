"""The rows of a text file whose cells are parted by one character."""

from __future__ import annotations

import csv
import re
from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from . import limits
from .options import Line

NO_SEPARATOR = ""
#: Of those that fit equally well, the earlier wins, as it is the less likely within a cell.
SEPARATORS = {"\t": "Tab", ";": "Semicolon", "|": "Bar", ",": "Comma"}
_JUDGED, _JUDGED_CHARACTERS = 300, 1 << 21  # lines
_UNUSED = "\x1f"
_PIECE, _LONGEST_CELL = 1 << 22, 1_000  # characters; lines


@dataclass
class Delimited:
    """A file in UTF-8. It keeps the numbers of the lines in which it had to mend a quote."""

    path: Path
    separator: str
    escapes: bool = False  # whether a quote within a cell follows a backslash
    mended: set[int] = field(default_factory=set)
    first_number: int = 1  # of its first line, which is another if it is a piece of a file

    def lines(self) -> Iterator[Line]:
        """Give the rows. A quote that is not properly closed does not swallow the lines below."""
        csv.field_size_limit(max(csv.field_size_limit(), limits.MOST_CHARACTERS))
        returned, taken, number = deque[str](), list[str](), self.first_number
        with self.path.open(encoding="utf-8-sig", newline="") as file:

            def feed() -> Iterator[str]:
                while (
                    text := returned.popleft() if returned else file.readline(limits.LONGEST_LINE)
                ):
                    if len(text) >= limits.LONGEST_LINE:
                        raise limits.too_long(number + len(taken))
                    taken.append(text)
                    yield text.replace("\0", "")  # with which some programs pad a text

            reader = self._reader(feed(), strict=True)
            while True:
                try:
                    cells = next(reader)
                except StopIteration:
                    return
                except csv.Error:
                    returned.extendleft(reversed(taken[1:]))
                    del taken[1:]
                    cells, reader = self._mend(taken[0], number), self._reader(feed(), strict=True)
                if len(taken[0]) > limits.MOST_CHARACTERS < max(map(len, cells), default=0):
                    raise limits.too_long(number)
                yield Line(number, [] if cells == ["\x1a"] else cells)  # DOS ends a file so
                number += len(taken)
                taken.clear()

    def pieces(self, skipped_lines: int, path: Path) -> Iterator[Delimited]:
        """Write the file to `path` piece by piece, each cut where its quotes seem to be closed."""
        number = skipped_lines + 1
        with self.path.open(encoding="utf-8-sig", newline="") as file:
            deque(islice(file, skipped_lines), maxlen=0)
            while text := file.read(_PIECE) + file.readline(limits.LONGEST_LINE):
                parts, quotes = [text], text.count('"')
                while quotes % 2 and len(parts) < _LONGEST_CELL:
                    parts.append(file.readline(limits.LONGEST_LINE))
                    quotes += parts[-1].count('"')
                text = "".join(parts)
                path.write_text(text, "utf-8", newline="")
                yield replace(self, path=path, mended=set(), first_number=number)
                number += text.count("\n") + text.count("\r") - text.count("\r\n")

    def _reader(self, texts: Iterator[str], strict: bool) -> Iterator[list[str]]:
        return csv.reader(
            texts,
            delimiter=self.separator or _UNUSED,
            escapechar="\\" if self.escapes else None,
            skipinitialspace=True,
            strict=strict,
        )

    def _mend(self, text: str, number: int) -> list[str]:
        """Read one line alone, in which only a quote around a whole cell has a meaning."""
        mark, text = re.escape(self.separator or _UNUSED), text.rstrip("\r\n")
        if len(text) > limits.MOST_CHARACTERS:
            raise limits.too_long(number)
        cell = rf'{mark}(?: *"((?:[^"]|"")*+)" *(?={mark}|$)|([^{mark}]*))'
        found = re.findall(cell, (self.separator or _UNUSED) + text)
        if any(bare.lstrip().startswith('"') and bare.count('"') % 2 for _, bare in found):
            self.mended.add(number)
        return [bare or quoted.replace('""', '"') for quoted, bare in found]


def open_delimited(path: Path, separator: str | None) -> Delimited:
    """Find the separator that gives the most rows one length, unless it is given or declared."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        start = file.read(_JUDGED_CHARACTERS)
    if re.match(r'\s*(?:<(?:!doctype|html|\?xml|table)|[\[{]\s*[{"])', start, re.IGNORECASE):
        raise ValueError("The file holds HTML, XML or JSON. Save its table as CSV or Excel.")
    if separator is None and (declared := re.match(r'"?sep=([^"\r\n])"?[\r\n]', start)):
        separator = declared[1]
    escapes = bool(re.search(r'\\"[^,;\t|\r\n"]', start)) and not re.search(
        r'[^\\,;\t|\n]""', start
    )
    if separator is None:
        fits = {own: _fit(Delimited(path, own, escapes)) for own in SEPARATORS if own in start}
        best = max(fits, key=fits.__getitem__, default=NO_SEPARATOR)
        separator = best if fits.get(best) else NO_SEPARATOR
    return Delimited(path, separator, escapes)


def _fit(file: Delimited) -> float:
    """Give the share of the rows that have the usual length, or 0 if they seem to be one column."""
    rows = [own.cells for own in islice(file.lines(), _JUDGED) if any(own.cells)]
    lengths = Counter(len(row) for row in rows if len(row) > 1)
    if not lengths:
        return 0
    length, count = lengths.most_common(1)[0]
    if len(rows[0]) == 1:  # a title, or else the heading of a single column
        first = next(at for at, row in enumerate(rows) if len(row) > 1)
        are_decimals = file.separator == "," and all(
            own.strip("-").isdigit() for own in rows[first]
        )
        is_steady = sum(len(row) == length for row in rows[first:]) >= 0.6 * len(rows[first:])
        if are_decimals or not is_steady or count < min(first, 3):
            return 0
    elif len(rows[0]) > length or count < len(rows) / 2:  # short rows may lack their last blanks
        count = max(count, sum(1 < len(row) <= len(rows[0]) for row in rows) - 1)
    return count / len(rows)
