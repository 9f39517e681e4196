"""Shortening the labels of one picture so that no two different ones look the same."""

import re
from collections.abc import Callable, Sequence
from itertools import takewhile

from ..style.face import Face
from .text import wrap

#: It fits a text into the room of the label at some place, and gives its lines.
Fit = Callable[[int, str], list[str]]


def shortened(texts: Sequence[str], fit: Fit) -> list[list[str]]:
    """Give the lines of each label. Those that would look alike lose the start that they share.

    Any that cannot be told apart even so get no line, as a wrong name is worse than none.
    """
    left = [" ".join(text.split()) for text in texts]
    lines = [fit(at, text) for at, text in enumerate(left)]
    for attempt in range(4):
        alike: dict[str, list[int]] = {}
        for at, own in enumerate(lines):
            alike.setdefault(" ".join(own), []).append(at)
        groups = [
            own for shown, own in alike.items() if shown and len({texts[at] for at in own}) > 1
        ]
        if not groups:
            break
        for group in groups:
            columns = zip(*(left[at] for at in group), strict=False)
            shared = "".join(own[0] for own in takewhile(lambda own: len(set(own)) == 1, columns))
            words = [own.end() for own in re.finditer(r"[ _/-]|[a-z](?=[A-Z])", shared)]
            start = words[-1] if words and attempt < 2 else len(shared)
            for at in group:
                if rest := left[at][start:]:
                    # It keeps its first word too, if there is room for that.
                    headed = f"{left[at][: words[0]].rstrip()}…{rest}" if words[1:] else ""
                    is_whole = headed and not attempt and " ".join(fit(at, headed)) == headed
                    left[at] = headed if is_whole else f"…{rest}"
                    lines[at] = fit(at, left[at]) if attempt < 3 else []
    return lines


def wrap_all(texts: Sequence[str], face: Face, width: float, most: int = 2) -> list[list[str]]:
    return shortened(texts, lambda _, text: wrap(text, face, width, most))


def elide_all(texts: Sequence[str], face: Face, width: float, middle: bool = False) -> list[str]:
    lines = shortened(texts, lambda _, text: [face.elide(text, width, middle)])
    return ["".join(own) for own in lines]
