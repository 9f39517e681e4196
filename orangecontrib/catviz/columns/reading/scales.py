"""The order of a scale: ratings, frequencies, bands of money or age, weekdays and months."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from math import inf
from typing import Any

from .ratings import rating_scores
from .vocabulary import MONTHS, WEEKDAYS, place_in, plain

Score = Any  # a number, or a pair of them for a band
Scores = Sequence[Score | None]

_MOST_LABELS, _LONGEST = 40, 150
_OFF_SCALE = re.compile(
    r"(?:don'?t|do not|can'?t|cannot) (?:know|say|remember|recall|tell|understand)|not sure|unsure"
    r"|prefer not|rather not|no (?:opinion|answer|response)|not applicable|does not apply|refuse"
    r"|decline|\bn/a\b|^(?:na|dk|others?|unknown|missing)\b|weiss nicht|keine angabe|ne sai[st] pas"
    r"|sans opinion|^no se$|no sabe|prefiero no|non so$|nao sei|weet niet"
)
_DAYS = {
    "second": 1 / 86_400, "min": 1 / 1_440, "hour": 1 / 24, "hr": 1 / 24, "day": 1, "week": 7,
    "fortnight": 14, "month": 30.4, "quarter": 91, "year": 365, "yr": 365,
}  # fmt: skip
_SPAN = "|".join(_DAYS)
_ADVERBS = {
    "hourly": 24, "daily": 1, "biweekly": 1 / 14, "weekly": 1 / 7, "fortnightly": 1 / 14,
    "monthly": 1 / 30.4, "quarterly": 1 / 91, "yearly": 1 / 365, "annually": 1 / 365,
    "taglich": 1, "wochentlich": 1 / 7, "monatlich": 1 / 30.4, "jahrlich": 1 / 365,
}  # fmt: skip
_TIMES = {
    "once": 1, "one": 1, "twice": 2, "two": 2, "couple": 2, "three": 3, "few": 3, "four": 4,
    "several": 4, "multiple": 4, "mehrmals": 4, "five": 5, "many": 6,
}  # fmt: skip
#: Words for how often, from never to always.
_VAGUE = (
    r"(?:almost|nearly|hardly|fast|casi|presque) (?:n?ever|nie|nunca|jamais)"
    r"|very (?:rarely|seldom)",
    r"rarely|seldom|selten|rarement|rara vez|raramente|zelden|less often",
    r"occasionally|gelegentlich|ocasionalmente|now and then",
    r"sometimes|some of the time|manchmal|parfois|a veces|as vezes|a volte|soms",
    r"half (?:of )?the time",
    r"(?<!very )(?<!sehr )(?:often|frequently|regularly|oft|haufig|souvent|a menudo|spesso|vaak)",
    r"very (?:often|frequently)|sehr oft|usually|most of the time|mostly|meistens",
    r"(?:almost|nearly|fast|casi|presque) (?:always|immer|siempre|toujours)",
    r"always|all (?:of )?the time|every time|immer|toujours|siempre|sempre|altijd",
)
_NEVER = re.compile(r"\b(?:never|nie|niemals|jamais|nunca|nooit|none of the time)\b|^mai$")
_NOTHING = re.compile(r"^(?:no|none|nothing|never|zero|free|just|only|kein\w*)\b")
_BELOW = re.compile(r"[<≤]|\b(?:under|less|fewer|below|up to|younger|unter|bis zu|moins|menos)\b")
_ABOVE = re.compile(r"[>≥+]|\b(?:over|more|above|up$|older|greater|uber|mehr|plus|mas)\b")
_AMOUNT = re.compile(
    r"(?P<minus>^[-−])?(?P<whole>\d{1,3}(?:[,. ']\d{3})+(?!\d)|\d+)(?:[.,](?P<part>\d+))?"
    r" ?(?P<size>(?:k|thousand|million|billion)\b)?"
)
_SIZES = {None: 1, "k": 1e3, "thousand": 1e3, "million": 1e6, "billion": 1e9}
_RANGE = re.compile(r"\d\D{0,12}?(?:[-–—~]|\b(?:to|and|bis|a)\b)\D{0,12}\d")


def scale_order(labels: Sequence[str]) -> list[str] | None:
    """Give the labels from the lowest to the highest, or None if they are no scale.

    Answers such as "don't know" come last. So does one label in five that is not understood.
    """
    if not 3 <= len(labels) <= _MOST_LABELS or max(map(len, labels)) > _LONGEST:
        return None
    texts = {label: plain(label) for label in labels}
    off_scale = [label for label in labels if is_off_scale(label)]
    steps = [label for label in labels if label not in off_scale]
    readers: tuple[Callable[[list[str]], Scores], ...] = (
        _calendar,
        _frequencies,
        _bands,
        rating_scores,
    )
    for reader in readers if len(steps) >= 2 else ():
        scores = dict(zip(steps, reader([texts[label] for label in steps]), strict=True))
        known = {label: score for label, score in scores.items() if score is not None}
        if len(set(known.values())) == len(known) >= max(2, 0.8 * len(steps)):
            unknown = [label for label in steps if label not in known]
            return [*sorted(known, key=known.__getitem__), *unknown, *off_scale]
    return None


def is_off_scale(label: str) -> bool:
    """Tell whether an answer is such as "don't know", which is no step of a scale."""
    return bool(_OFF_SCALE.search(plain(label)))


def _calendar(texts: list[str]) -> Scores:
    found = ([place_in(names, text) for text in texts] for names in (*WEEKDAYS, *MONTHS))
    return min(found, key=lambda places: places.count(None))


def _frequencies(texts: list[str]) -> Scores:
    """Score by the times in a day. Beside such rates, the vague words are taken for the ends."""
    rates = [_rate(text) for text in texts]
    scores: list[float | None] = []
    for text, rate in zip(texts, rates, strict=True):
        step = next(
            (at for at, own in enumerate(_VAGUE) if re.search(rf"\b(?:{own})\b", text)), None
        )
        if rate is None and step is not None:
            rate = 1e-6 * (step + 1) if step < 4 else 1e3 * step
        scores.append(-inf if rate is None and _NEVER.search(text) else rate)
    return scores


def _rate(text: str) -> float | None:
    every = re.search(rf"\bevery (?:(other|few|\d+)\S* )?({_SPAN})", text)
    within = re.search(rf"(?:\ba|\ban|\bper|/) ?({_SPAN})", text)
    adverb = next((rate for word, rate in _ADVERBS.items() if word in text), None)
    count = re.search(rf"\d+|\b(?:{'|'.join(_TIMES)})\b", text)
    times = 1.0 if count is None else float(_TIMES.get(count[0]) or count[0])
    # "2 days a week" is a frequency, but "30 minutes a day" is a band.
    is_length = within and re.search("min|hour|hr", text[: within.start()])
    if every:
        apart = {None: 1, "other": 2, "few": 3}.get(every[1]) or max(int(every[1]), 1)
        rate = 1 / (apart * _DAYS[every[2]])
    elif within and count and not is_length:
        rate = times / _DAYS[within[1]]
    elif adverb is not None and not within:
        rate = times * adverb
    else:
        return None
    is_less = _BELOW.search(text) or re.match("almost|nearly", text)
    return rate * (0.9 if is_less else 1.1 if _ABOVE.search(text) else 1)


def _bands(texts: list[str]) -> Scores:
    """Score by the lower end, if any label is a range or has an open end."""
    has_band = any(
        _RANGE.search(text)
        or (_AMOUNT.search(text) and (_BELOW.search(text) or _ABOVE.search(text)))
        for text in texts
    )
    # A band is numbers with a few common words around them, unlike "PG-13" or "2021-03-04".
    starts = {re.split(r"[\W\d]", text)[0] for text in texts if _RANGE.search(text)}
    if not has_band or len(starts) > 2 or any(len(_AMOUNT.findall(own)) > 2 for own in texts):
        return [None] * len(texts)
    has_spans = all(re.search(_SPAN, text) for text in texts if _AMOUNT.search(text))
    return [_band(text, has_spans) for text in texts]


def _band(text: str, has_spans: bool) -> Score | None:
    amounts = list(_AMOUNT.finditer(text))
    if not amounts:
        return (-inf, 0) if _NOTHING.match(text) else None
    first = amounts[0]
    value = float(re.sub(r"\D", "", first["whole"]) + "." + (first["part"] or "0"))
    value *= _SIZES[first["size"]] * (-1 if first["minus"] else 1)
    last = amounts[-1]
    if first["size"] is None and last["size"] and value < float(re.sub(r"\D", "", last["whole"])):
        value *= _SIZES[last["size"]]  # as in "10-20k"
    if has_spans and (span := re.search(_SPAN, text[first.end() :])):
        value *= _DAYS[span[0]]
    if len(amounts) > 1:
        return value, 0.5
    return value, -1 if _BELOW.search(text) else 1 if _ABOVE.search(text) else 0
