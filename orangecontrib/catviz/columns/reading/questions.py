"""Blocks of tick boxes that are one question. Saved tables and models refer to this module."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd
from Orange.data import Instance, StringVariable, Table, Variable

from .cells import LIST, fold
from .converter import cells_of, counterpart, factorized
from .field import CHOSEN, Change, Field
from .hints import IGNORED, SET, Hint
from .profile import MISSING_MARKS, Profile
from .vocabulary import TICKED, TICKS, UNTICKED

SEPARATOR = ";"
#: How REDCap, LimeSurvey, KoboToolbox and SurveyMonkey join a question's name to an option.
_EXPORTED = [
    re.compile(pattern, re.DOTALL)
    for pattern in (
        r"(.+?)___(.+)",
        r"(.+?) ?\(choice=(.+)\)",
        r"(.+?) ?\[(.+)\]",
        r"(.*?[?:)]) (?:[-–] )?(?:Selected Choice - )?(.+)",
        r"(.+?) [-–] (?:Selected Choice - )?(.+)",
        r"(.+)/(.+)",
    )
]
_NUMBERED = re.compile(r"(.+)[_.](\d+|[a-z])")  # as Qualtrics does
_WORDED = re.compile(r"([^_]+)_(.+)")
_UNNAMED = re.compile(r"(?:Feature|Unnamed:) (\d+)")
#: Beginnings that columns share without being a question.
_GENERIC = re.compile(r"\w|is|has|had|was|can|feat(?:ure)?|var|col(?:umn)?|attr|bit|pixel|flag")
_NO = UNTICKED | {"no", "n", "f"}


@dataclass(frozen=True)
class Answers:
    """A `compute_value` that lists the `members` whose `options` are ticked.

    If `is_coded`, a 0 or a no is an answer but no tick. Otherwise anything but a blank is a tick.
    """

    options: tuple[Variable, ...]
    members: tuple[str, ...]
    is_coded: bool

    def __call__(self, data: Table | Instance) -> np.ndarray:
        if isinstance(data, Instance):
            return self(Table.from_list(data.domain, [data]))[0]
        # Each option doubles the distinct answers, which are then renumbered to those that occur.
        answers, texts = np.zeros(len(data), np.intp), [""]
        has_answered = np.zeros(len(data), dtype=bool)
        for option, member in zip(self.options, self.members, strict=True):
            stored = counterpart(option, data.domain)
            codes, cells = factorized(stored, cells_of(data, stored))
            has_answered |= np.array([*map(is_answer, cells), False])[codes]
            is_ticked = np.array([*map(self.is_tick, cells), False])[codes]
            answers, found = pd.factorize(2 * answers + is_ticked)
            texts = [
                texts[own // 2] + (f"{SEPARATOR} {member}" if own % 2 else "") for own in found
            ]
        listed = np.array([*(text[2:] or LIST for text in texts), ""], dtype=object)
        return listed[np.where(has_answered, answers, -1)]

    def is_tick(self, text: str) -> bool:
        return is_answer(text) and not (self.is_coded and fold(text) in _NO)


def is_answer(text: str) -> bool:
    return text.strip() not in MISSING_MARKS


def find_questions(
    profiles: Sequence[Profile], hints: Mapping[str, Hint], taken: set[str]
) -> Iterator[Field]:
    """Find the questions among a table's columns. A new name must not be among those `taken`."""
    joined = defaultdict(list)
    for profile in profiles:
        if question := hints[profile.name].question:
            joined[question].append(profile)
    free = {
        own.name: own
        for own in profiles
        if hints[own.name].question is None
        and hints[own.name].kind is None
        and not (own.is_target or own.is_computed or own.variable.is_time)
    }
    chosen = [(name, options, CHOSEN) for name, options in joined.items()]
    for stem, options, reason in [*chosen, *_named_blocks(free)]:
        # KoboToolbox exports the answers in one cell too, under the name of the question.
        twin = [free.pop(stem)] if stem in free and _lists(free[stem], options) else []
        yield _field(stem, options, twin, hints, taken, reason)
    for name, options in _unnamed_blocks(profiles, free):
        yield _field(name, options, [], hints, taken, "each ticked or left blank")


def _named_blocks(free: dict[str, Profile]) -> Iterator[tuple[str, list[Profile], str]]:
    """Find the columns whose names begin alike, and take them out of the `free` ones."""
    for pattern in (*_EXPORTED, _NUMBERED, _WORDED):
        groups = defaultdict(list)
        for name, profile in free.items():
            match = pattern.fullmatch(name)
            if match and match[1].count("(") == match[1].count(")"):
                groups[match[1].strip()].append(profile)
        for stem, group in groups.items():
            options = [own for own in group if len(group) > 1 and _is_box(own)]
            if reason := _block_evidence(stem, options, len(group), pattern):
                for option in options:
                    del free[option.name]
                yield stem, options, reason


def _values(profile: Profile) -> set[str]:
    if profile.variable.is_continuous:
        return set(factorized(profile.variable, profile.tally.values[:3])[1])
    return {fold(label) for label in profile.labels[:3]}


def _is_box(profile: Profile) -> bool:
    values = _values(profile)
    if len(values) == 1 and profile.tally.missing > 0:
        return not profile.variable.is_continuous or values <= TICKED | UNTICKED
    return (len(values) <= 2 and values <= TICKED | UNTICKED) or _names_itself(profile)


def _names_itself(profile: Profile) -> bool:
    """Tell whether its only value is the option in its name, which everybody may have ticked."""
    values = _values(profile)
    return len(values) == 1 and fold(profile.name).rstrip("])").endswith(values.pop())


def _is_coded(options: Sequence[Profile]) -> bool:
    values = [_values(option) for option in options]
    return any(own & UNTICKED or (len(own) > 1 and own & _NO) for own in values)


def _block_evidence(stem: str, options: list[Profile], alike: int, pattern: re.Pattern) -> str:
    """Give the reason why boxes, among so many columns that begin `alike`, are one question."""
    used = [option for option in options if len(option.tally.values)]
    if len(used) < 2 or len(options) < 0.6 * alike:
        return ""
    if not _is_coded(options):
        is_left_blank = any(option.tally.missing for option in used)
        return "each ticked or left blank" if is_left_blank else ""
    if len({option.tally.missing for option in used}) > 1:
        return ""  # each was answered or skipped by itself
    if pattern not in _EXPORTED:
        ticks = sum(_ticks(option) for option in used)
        is_one_hot = ticks == used[0].tally.counts.sum()
        if _GENERIC.fullmatch(stem.casefold()) or is_one_hot or len(used) < 3:
            return ""
    return "each 0 or 1, under one name"


def _ticks(option: Profile) -> float:
    tally = option.tally
    texts = (
        factorized(option.variable, tally.values)[1]
        if option.variable.is_continuous
        else tally.values
    )
    return float(tally.counts[[fold(text) in TICKED for text in texts]].sum())


def _lists(parent: Profile, options: Sequence[Profile]) -> bool:
    members = [fold(member) for member in _members(parent.name, options)]
    texts = [fold(text) for text in parent.judged]
    return all(any(member in text for member in members) for text in texts) and (
        bool(texts) or not parent.variable.is_continuous
    )


def _unnamed_blocks(
    profiles: Sequence[Profile], free: Mapping[str, Profile]
) -> Iterator[tuple[str, list[Profile]]]:
    """Find boxes that only their neighbourhood joins, as a question over blank headings does."""
    boxes = {
        name
        for name, own in free.items()
        if own.variable.is_discrete and len(own.labels) == 1 and own.tally.missing > 0
    }
    unnamed = sorted((int(m[1]), name) for name in boxes if (m := _UNNAMED.fullmatch(name)))
    is_one_run = bool(unnamed) and unnamed[-1][0] - unnamed[0][0] == len(unnamed) - 1
    if is_one_run and len(boxes) == len(unnamed) + 1:  # then their places are not needed
        (lead,) = boxes - {name for _, name in unnamed}
        yield lead, [free[lead], *(free[name] for _, name in unnamed)]
        return
    for is_box, found in groupby(profiles, lambda own: own.name in boxes):
        run = list(found) if is_box else []
        leads = [at for at, own in enumerate(run) if not _UNNAMED.fullmatch(own.name)]
        if len(leads) == len(run):
            ticks = [own for own in run if _values(own) <= TICKS or _names_itself(own)]
            if len(ticks) > 1:
                names = sorted(own.name for own in ticks)
                yield ", ".join(names[:3]) + (", …" if len(names) > 3 else ""), ticks
            continue
        for start, stop in zip(leads, [*leads[1:], len(run)], strict=False):
            if stop - start > 1:
                yield run[start].name, run[start:stop]


def _members(stem: str, options: Sequence[Profile]) -> list[str]:
    """Name each option by its tick if the ticks differ, and else by the end of its own name."""
    ticks = [own.labels[0] if len(own.labels) == 1 else "" for own in options]
    are_texts = len(set(filter(None, ticks))) == len(list(filter(None, ticks))) > 1
    names = []
    for option, tick in zip(options, ticks, strict=True):
        ends = (p.fullmatch(option.name) for p in (*_EXPORTED, _NUMBERED, _WORDED))
        end = next((own[2] for own in ends if own and own[1].strip() == stem), option.name)
        is_said = are_texts and tick and fold(tick) not in TICKED | UNTICKED and not tick.isdigit()
        names.append(" ".join((tick if is_said else end).replace(SEPARATOR, ",").split()))
    return names


def _field(
    stem: str,
    options: Sequence[Profile],
    twins: Sequence[Profile],
    hints: Mapping[str, Hint],
    taken: set[str],
    reason: str,
) -> Field:
    stored = tuple(own.variable for own in (*options, *twins))
    name, others = stem, taken - {own.name for own in stored}
    while name in others:
        name += " (answers)"
    taken.add(name)
    pairs = sorted(zip(_members(stem, options), options, strict=True), key=lambda own: own[1].name)
    converter = Answers(
        tuple(option.variable for _, option in pairs),
        tuple(member for member, _ in pairs),
        _is_coded(options),
    )
    given = hints[pairs[0][1].name]
    if given.kind == IGNORED:
        return Field(StringVariable(name, converter), stored, Hint(IGNORED, question=stem), CHOSEN)
    hint = Hint(SET, separator=SEPARATOR, blank_is_none=given.blank_is_none, question=stem)
    change = Change(f"{len(options)} columns as the one question", "")
    return Field(StringVariable(name, converter), stored, hint, reason, (change,))
