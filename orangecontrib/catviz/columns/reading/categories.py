"""Categories, stored as such or not. Saved tables and models refer to this module by name."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from Orange.data import DiscreteVariable, Variable
from Orange.misc.collections import natural_sorted

from ..arrays import Floats
from ..thresholds import exact
from .cells import fold
from .converter import Converter, factorized
from .field import CHOSEN, Change, Doubt, Field, quoted
from .hints import ALONE, CATEGORIES, Hint
from .identifiers import one_off_share
from .natural import sorted_texts
from .profile import Profile
from .scales import scale_order
from .vocabulary import SPREADSHEET_ERROR, TICKS

UNTICKED = "(not ticked)"
_MOST_ONE_OFF = 0.3  # of the rows of a text column that is to explain anything
_SHORT = 2  # letters; the case of a label so short may be all that it says, as in Aa and aa


@dataclass(frozen=True)
class Labels(Converter):
    """Gives each text the position of the label that it spells, and a blank that of `blank`."""

    labels: tuple[str, ...]
    blank: int | None = None

    def from_texts(self, texts: np.ndarray) -> Floats:
        places = self._places
        return np.array(
            [places[own] if own in places else places.get(_key(own), np.nan) for own in texts],
            float,
        )

    @cached_property
    def _places(self) -> dict[str, int]:
        places = {_key(label): at for at, label in enumerate(self.labels)}
        places |= {label: at for at, label in enumerate(self.labels)}
        return places if self.blank is None else {**places, "": self.blank}


def _key(text: str) -> str:
    """A code such as 02134 loses its zero in a file where Orange takes it for a number."""
    return str(int(text)) if text.isdecimal() and len(text) < 20 else fold(text)


def read(profile: Profile, hint: Hint) -> Field:
    """Read any column as categories, with each value in one spelling and scales in their order."""
    stored, name = profile.variable, profile.name
    written = _written(profile)
    absent = _absent(written, hint)
    labels, changes = [label for label in written if label not in absent], []
    if absent:
        changes.append(Change(f"{quoted(sorted(absent))} in", "as missing"))
    doubt = None
    if not stored.is_continuous and (spellings := _spellings(labels)):
        if hint.order == () or set(labels) <= set(hint.order or ()):
            spellings = []  # the user has placed each of them
        elif hint.kind is None and _differ_by_case_alone(labels):
            spellings, doubt = [], _case_doubt(name, labels)
        labels = _merged(profile, labels, spellings)
        changes += [Change(f"{quoted(own)} in", "as one value") for own in spellings[:1]]
        if len(spellings) > 1:
            changes.append(Change(f"{len(spellings) - 1:,} more values in", "in one spelling"))
    ordered, order = _ordered(profile, labels, hint)
    if ordered != labels and hint.order is None:
        changes.append(Change("", "as ordered answers"))
    reason = "values that repeat"
    if order is not None:
        reason = f"in order, {quoted(ordered[:1])} first"
    blank = None
    if len(ordered) == 1:
        reason = "the same in every row that has a value"
    if _is_tick(profile, ordered, hint):
        ordered, blank, reason = [UNTICKED, *ordered], 0, "a box that is ticked or left blank"
        changes.append(Change("a blank in", "as not ticked"))
    variable = stored
    if not (stored.is_discrete and ordered == written):
        variable = DiscreteVariable(name, ordered, Labels(stored, tuple(ordered), blank))
        keep_colors(variable, stored)
    repeats = not stored.is_string or hint.kind == CATEGORIES or _repeats(profile)
    if hint.kind == CATEGORIES or not repeats:
        reason = CHOSEN if repeats else "values that seldom repeat"
    settled = Hint(CATEGORIES, missing=tuple(sorted(absent)), order=order)
    return Field(variable, (stored,), settled, reason, tuple(changes), doubt, repeats)


def keep_colors(variable: DiscreteVariable, source: Variable) -> None:
    """Give each value the colour that it has in `source`, so that it agrees across Orange."""
    colors = getattr(source, "colors", None)  # Orange adds colours once its widgets are imported
    if source.is_discrete and colors is not None and set(variable.values) <= set(source.values):
        places = {label: at for at, label in enumerate(source.values)}
        variable.colors = np.asarray(colors)[[places[label] for label in variable.values]]
    elif isinstance(stored := source.attributes.get("colors"), list | dict) and source.is_discrete:
        pairs = (
            stored.items() if isinstance(stored, dict) else zip(source.values, stored, strict=False)
        )
        variable.attributes["colors"] = dict(pairs)


def _written(profile: Profile) -> list[str]:
    stored = profile.variable
    if stored.is_discrete:
        return profile.labels
    if profile.tally.is_sketch:
        raise ValueError(f"'{profile.name}' has too many values to be read as categories.")
    if stored.is_continuous:
        return list(dict.fromkeys(factorized(stored, profile.tally.values)[1]))
    return sorted_texts(text for text in profile.labels if text.strip())


def _absent(labels: Sequence[str], hint: Hint) -> set[str]:
    if hint.missing is None:
        return {own for own in labels if own[:1] in "#E" and SPREADSHEET_ERROR.fullmatch(own)}
    codes = {fold(own if isinstance(own, str) else exact(own)) for own in hint.missing}
    return {label for label in labels if fold(label) in codes} if codes else set()


def _spellings(labels: Sequence[str]) -> list[list[str]]:
    """Find the groups of labels that differ only in case, spaces or Unicode form."""
    groups = defaultdict(list)
    for label in labels:
        groups[fold(label)].append(label)
    return sorted(sorted(group) for group in groups.values() if len(group) > 1)


def _differ_by_case_alone(labels: Sequence[str]) -> bool:
    is_short = all(len(label) <= _SHORT and label == label.strip() for label in labels)
    return is_short and len({fold(label) for label in labels}) == 1


def _case_doubt(name: str, labels: list[str]) -> Doubt:
    text = f"The values {quoted(labels, 3)} of '{name}' differ only in case. Are they one value?"
    apart = Hint(CATEGORIES, order=tuple(labels))
    return Doubt(name, text, (("They differ", apart), ("They are one", Hint(CATEGORIES))))


def _merged(profile: Profile, labels: list[str], spellings: list[list[str]]) -> list[str]:
    """Keep the commonest spelling in each group."""
    counts = dict(zip(profile.tally.values, profile.tally.counts.tolist(), strict=True))
    dropped = {
        label
        for group in spellings
        for label in sorted(group, key=lambda own: (-counts.get(own, 0), len(own)))[1:]
    }
    return [label for label in labels if label not in dropped]


def _ordered(
    profile: Profile, labels: list[str], hint: Hint
) -> tuple[list[str], tuple[str, ...] | None]:
    """Give the labels in order; and that order once more if it means something."""
    if hint.order is not None:
        places = {fold(label): at for at, label in enumerate(hint.order)}
        places |= {label: at for at, label in enumerate(hint.order)}
        last = len(hint.order)
        ordered = sorted(labels, key=lambda own: places.get(own, places.get(fold(own), last)))
        return ordered, tuple(ordered)
    scale = None if profile.variable.is_continuous else scale_order(labels)
    if scale is None:
        return labels, None
    ordered = scale if _is_alphabetical(profile) else labels
    return ordered, tuple(ordered)


def _is_alphabetical(profile: Profile) -> bool:
    """Tell whether the values were only sorted, and not put in order by anybody."""
    if not profile.variable.is_discrete:
        return True
    labels = profile.labels
    by_letters = sorted(labels, key=lambda label: [own for own in fold(label) if own.isalnum()])
    sortings = natural_sorted(labels), sorted(labels), sorted(labels, key=fold), by_letters
    return not profile.is_computed and labels in sortings


def _is_tick(profile: Profile, labels: list[str], hint: Hint) -> bool:
    if len(labels) != 1 or profile.is_target or profile.variable.is_continuous:
        return False
    is_box = hint.question == ALONE or fold(labels[0]) in {*TICKS, fold(profile.name)}
    return is_box and profile.tally.missing > 0


def _repeats(profile: Profile) -> bool:
    return len(profile.labels) > 0 and one_off_share(profile) <= _MOST_ONE_OFF
