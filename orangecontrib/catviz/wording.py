"""Numbers and lists in words."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from math import isnan

from Orange.data import Variable

from .columns import Source
from .columns.thresholds import holds_dates, threshold_text


def number(value: float) -> str:
    """Three significant digits, or all the whole ones."""
    if isnan(value):
        return "?"
    text = f"{value:,.0f}" if 100 <= abs(value) < 1e15 else f"{value:.3g}"
    return re.sub("^-", "−", text)


def quantity(variable: Variable, value: float) -> str:
    """A value of a column, roughly: a date to the minute, and a year with no comma."""
    if holds_dates(variable, value):
        return threshold_text(variable, value // 60 * 60)
    return number(value).replace(",", "", abs(value) < 1e4)


def compact(value: float) -> str:
    """Write a number as people say it, such as 760M for 760,167,650."""
    rounded = float(f"{value:.3g}")
    for size, letter in ((1e12, "T"), (1e9, "B"), (1e6, "M")):
        if size <= abs(rounded) < 1e3 * size:
            return f"{rounded / size:g}{letter}".replace("-", "−")
    is_year = 1000 <= value < 2200 and value == round(value)
    return f"{value:.0f}" if is_year else number(value)


def percent(share: float) -> str:
    """Never 0% or 100% unless it is exactly that."""
    if isnan(share):
        return "–"
    if 1e-12 < share < 0.0095:
        return f"{share:.1%}" if share >= 0.0005 else "<0.1%"
    if 0.9905 < share < 1 - 1e-12:
        return f"{share:.1%}" if share < 0.9995 else ">99.9%"
    return f"{share:.0%}"


def counted(count: float, singular: str, plural: str = "") -> str:
    return f"{number(count)} {singular if count == 1 else plural or singular + 's'}"


def listed(items: Iterable[str], most: int = 5, separator: str = ", ") -> str:
    """The first few of `items`, and how many more there are."""
    texts = list(items)
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return separator.join(texts[:most]) + rest


def short_names(names: Iterable[str], longest: int = 40) -> dict[str, str]:
    """Shorten long names. One loses the start that it shares with another, or else its middle."""
    ordered, found = sorted(names), {}
    for at, name in enumerate(ordered):
        text = name
        if len(name) > longest:
            others = ordered[max(at - 1, 0) : at] + ordered[at + 1 : at + 2]
            shared = max((_shared_start(name, own) for own in others), key=len, default="")
            ends = [own.end() for own in re.finditer(r"[.?:!\]\[–-]\s+|\[", shared)]
            start = (ends or [shared.rfind(" ") + 1])[-1]
            text = f"…{name[start:]}" if longest // 2 < start < len(name) else name
        if len(text) > 1.5 * longest:
            text = f"{text[: longest // 2].rstrip()}…{text[-longest:].lstrip()}"
        found[name] = text
    counts = Counter(found.values())
    return {name: text if counts[text] == 1 else name for name, text in found.items()}


def _shared_start(one: str, other: str) -> str:
    pairs = enumerate(zip(one, other, strict=False))
    return one[: next((at for at, (a, b) in pairs if a != b), min(len(one), len(other)))]


def omissions(reasons: Mapping[str, str]) -> str:
    """The columns that were left out, each with its reason; "its …" is a part of one."""
    return listed(
        f"the {reason[4:]} of '{name}'" if reason.startswith("its ") else f"'{name}' ({reason})"
        for name, reason in sorted(reasons.items(), key=lambda own: own[1].startswith("its "))
    )


def weight_notes(source: Source) -> list[str]:
    """Give a caption's note if its percentages are by survey weights and its counts are rows."""
    weighting = source.weighting
    if not weighting.shows_rows:
        return []
    return ["weighted" if weighting.column is None else f"weighted by {weighting.column}"]


def out_of(rows: float, base: float, is_weighted: bool) -> str:
    """Give the counts behind a percentage, which under survey weights is not their ratio."""
    text = f"{number(rows)} of {number(base)}"
    return f"by weight; {text} rows" if is_weighted else text


def folding(reasons: Mapping[str, str]) -> str:
    """Name the columns that say nothing new, with each reason once."""
    columns: dict[str, list[str]] = {}
    for name, reason in reasons.items():
        columns.setdefault(reason, []).append(name if len(name) <= 40 else f"…{name[-39:]}")
    texts = (f"{listed(names, 4)} ({why[:160]})" for why, names in columns.items())
    return listed(texts, 3, "; ")
