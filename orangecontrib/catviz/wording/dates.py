"""Dates and ranges of dates in words, from their ISO texts."""

import re

_MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()
_ISO = re.compile(r"(\d{4})-(0[1-9]|1[0-2])(?:-(\d\d))?(?: (\S+))?")


def date_words(text: str) -> str:
    """Write 2019-03-04 as 4 Mar 2019. Any other text stays as it is."""
    if (found := _ISO.fullmatch(text)) is None:
        return text
    year, month, day, time = found.groups()
    parts = day and day.lstrip("0"), _MONTHS[int(month) - 1], year, time != "00:00" and time
    return " ".join(part for part in parts if part)


def date_range(first: str, last: str) -> str:
    """Say once what both ends share, as in 4–10 Mar 2019."""
    if len(first) == len(last) == 7 and (first[5:], last[5:]) == ("01", "12"):
        return "–".join(dict.fromkeys((first[:4], last[:4])))
    start, end = date_words(first).split(), date_words(last).split()
    if len(start) == len(end) == 4 and start[:3] == end[:3]:
        return f"{' '.join(start)}–{end[3]}"
    if len(start) == len(end) < 4:
        for word in end[:0:-1]:
            if start[-1] != word:
                break
            start.pop()
    return ("–" if len(start) == 1 else " – ").join((" ".join(start), " ".join(end)))
