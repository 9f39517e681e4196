"""Lists of names and reasons in words."""

from collections.abc import Iterable, Mapping

from ..columns import Source


def listed(items: Iterable[str], most: int = 5, separator: str = ", ") -> str:
    """The first few of `items`, and how many more there are."""
    texts = list(items)
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return separator.join(texts[:most]) + rest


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


def folding(reasons: Mapping[str, str]) -> str:
    """Name the columns that say nothing new, with each reason once."""
    columns: dict[str, list[str]] = {}
    for name, reason in reasons.items():
        columns.setdefault(reason, []).append(name)
    texts = (f"{listed(names, 4)} ({why[:300]})" for why, names in columns.items())
    return listed(texts, 3, "; ")
