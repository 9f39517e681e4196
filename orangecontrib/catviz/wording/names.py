"""Short forms of long names: what several share is dropped, and what differs is kept."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import takewhile

_SHARED = 24  # characters that names must have in common to be parts of one question
_WORDS = re.compile(r"(?<=[\s_\[])(?=\S)")
_ENDS_CLAUSE = re.compile(r"[.?:!\]–-]\s+$|\[$")
_EDGES = " _-–:.[]"


def short_names(names: Iterable[str]) -> dict[str, str]:
    """Give each name without the question that it shares with others. No two come out the same."""
    parts = split_questions(names)
    short = {name: own for name, (_, own) in parts.items()}
    for count in (2, 4, 8, None):  # the same item of two questions gets their first words
        uses = Counter(short.values())
        for name, (question, own) in parts.items():
            if question and uses[short[name]] > 1:
                words = question.split()
                is_cut = count is not None and count < len(words)
                short[name] = f"{' '.join(words[:count])}… {own}" if is_cut else name
    return short


def file_stem(title: str) -> str:
    """Give a name for a file that any system allows, in lower case and without an ending."""
    return re.sub(r"[\W_]+", "-", title.casefold())[:60].strip("-")


def split_questions(names: Iterable[str]) -> dict[str, tuple[str, str]]:
    """Give for each name the question that it shares, if any, and its own part."""
    parts = {name: ("", name) for name in names}
    for from_end in (False, True):
        whole = [name for name, (question, _) in parts.items() if not question]
        for name, count in _shared_counts(whole, from_end).items():
            words = _WORDS.split(name)
            at = len(words) - count if from_end else count
            question, own = ("".join(words[:at]), "".join(words[at:]))[:: -1 if from_end else 1]
            if not from_end and "?" in own and not _ENDS_CLAUSE.search(question):
                own = "…" + "".join(words[max(at - 3, 1) :])  # a sentence is cut less closely
            if own := own.strip(_EDGES if from_end or "[" not in own else " "):
                parts[name] = question.strip(" _-–:["), own
    return parts


class Questions:
    """Knows which of some columns are items of one question."""

    def __init__(self, names: Iterable[str]) -> None:
        parts = split_questions(names).items()
        self._of = {name: question for name, (question, own) in parts if not own.startswith("…")}

    def of(self, name: str) -> str:
        """Give the question of which a column is one item, if it is."""
        return self._of.get(name, "")

    def are_items(self, one: str, other: str) -> bool:
        """Tell whether two columns are items of one question, which go together by design."""
        return self.of(one) == self.of(other) != ""


def without_shared_start(labels: Sequence[str]) -> list[str]:
    """Drop a heading such as "Star Wars: " if all the labels begin with it."""
    start = "".join(_common([_WORDS.split(label) for label in labels])) if labels[1:] else ""
    length = max((found.end() for found in re.finditer(r"[:?]\s+| [-–] ", start)), default=0)
    return [label[length:] for label in labels]


def _shared_counts(names: Iterable[str], from_end: bool, skipped: int = 0) -> dict[str, int]:
    """Count the words that each name shares. Within a question, a longer one is looked for."""
    groups: dict[str, dict[str, list[str]]] = {}
    for name in names:
        words = _WORDS.split(name)[:: -1 if from_end else 1][skipped:]
        if len(text := "".join(words)) > _SHARED:
            groups.setdefault(text[:_SHARED], {})[name] = words
    counts: dict[str, int] = {}
    for group in groups.values():
        shared = _common(list(group.values())) if len(group) > 1 else []
        clauses = [at + 1 for at, word in enumerate(shared) if _ENDS_CLAUSE.search(word)]
        if clauses and not from_end and len("".join(shared[: clauses[-1]])) >= _SHARED:
            count = clauses[-1]
        elif len(group) > 2 and len("".join(shared)) >= _SHARED / 2:
            count = len(shared)  # two questions may begin alike by accident, but hardly three
        else:
            continue
        counts |= dict.fromkeys(group, skipped + count)
        counts |= _shared_counts(group, from_end, skipped + count)
    return counts


def _common(texts: Sequence[Sequence[str]]) -> list[str]:
    """Give the words with which all begin, and leave each at least one of its own."""
    columns = zip(*(words[:-1] for words in texts), strict=False)
    return [words[0] for words in takewhile(lambda words: len(set(words)) == 1, columns)]
