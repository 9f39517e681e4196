"""Scores for the steps of a rating scale, from how words are strengthened and negated."""

import re
from collections import Counter

_NEUTRAL = re.compile(
    r"\b(?:neither|neutral|neutre|neutro|indifferent|undecided|mixed|same|unchanged|no change"
    r"|about right|just right|appropriate|maybe|might|weder|teils|ni|mittel|moyen)\b"
)
#: Words that are a step by themselves.
_GRADES = {
    word: grade
    for grade, words in {
        -4: "terrible awful xxs none",
        -3: "xs tiny lowest worst",
        -1: "poor bad low small s short less fewer worse hard difficult weak slow cold cheap "
        "negative oppose opposed mild minor beginner novice basic early decrease decreased "
        "schlecht niedrig klein mauvais faible malo mala bajo baja ruim",
        0: "fair average ok okay medium med m normal moderate middle intermediate adequate regular "
        "acceptable warm medio media",
        1: "good high large big l long more better easy strong fast hot expensive positive support "
        "favor favour severe major advanced late increase increased yes "
        "gut hoch gross bon bien eleve bueno buena alto alta bom",
        3: "excellent great xl huge highest best expert critical ausgezeichnet excelente",
        4: "outstanding exceptional xxl",
    }.items()
    for word in words.split()
}
#: Words that strengthen or weaken another. The first that occurs counts.
_STRENGTHS = (
    (3, r"extremely|completely|totally|entirely|absolutely|voll\w*|tout a fait|totalmente"),
    (0.3, r"slightly|little|a bit|etwas|un peu|peu|poco|kaum"),
    (2, r"very|strongly|highly|definitely|much|far|great deal|a lot|too|sehr|tres|muy|muito|molto"),
    (0.5, r"somewhat|some|partly|partially|probably|tend to|eher|plutot|algo"),
    (0.7, r"moderately|fairly|rather|ziemlich|assez"),
    (0.8, r"quite|mostly|bastante"),
)
_NEGATION = re.compile(r"\b(?:not|no|non|nicht|pas|nao|niet|nada|poco|peu)\b|n't")
_NOT_AT_ALL = re.compile(r"\b(?:at all|gar|uberhaupt|du tout|nada|definitely not)\b")
_HARDLY = re.compile(r"\bnot (?:very|really|so|too|that|much)\b")
_PREFIX = re.compile(r"(?:un|dis|in|im|ir|non|des|de|on)-?(\w{3,})")
_FILLERS = frozenset(
    "i am a an the it is to of at all not no or nor and have do "
    "very really so too that en de du below above".split()
)


def rating_scores(texts: list[str]) -> list[float | None]:
    """Score each of the plain texts, with 0 for neutral and None for what is not understood.

    Any word can be rated if other labels have it too: "happy" beside "very happy" or "unhappy".
    """
    words = [set(re.findall(r"\w+", _without_strengths(text))) - _FILLERS for text in texts]
    present = set().union(*words)
    opposites = {
        word: match[1]
        for word in present
        if (match := _PREFIX.fullmatch(word)) and (match[1] in present or match[1] in _GRADES)
    }
    uses = Counter(opposites.get(word, word) for own in words for word in own)
    scores = []
    for text, own in zip(texts, words, strict=True):
        is_shared = not own or any(uses[opposites.get(word, word)] > 1 for word in own)
        # Another word may be what tells the labels apart, as in "high school" and "high street".
        strangers = [w for w in own if uses[opposites.get(w, w)] == 1 and w not in _GRADES]
        score = _score(text, own, not own.isdisjoint(opposites), is_shared)
        scores.append(None if score and strangers and own.isdisjoint(opposites) else score)
    return scores


def _without_strengths(text: str) -> str:
    for _, pattern in _STRENGTHS:
        text = re.sub(rf"\b(?:{pattern})\b", " ", text)
    return _NEGATION.sub(" ", _NOT_AT_ALL.sub(" ", text))


def _score(text: str, words: set[str], is_opposite: bool, is_shared: bool) -> float | None:
    if _NEUTRAL.search(text):
        return 0
    grades = [_GRADES[word] for word in sorted(words) if word in _GRADES]
    if len(grades) > 1 or not (grades or is_shared or is_opposite):
        return None
    grade: float = grades[0] if grades else -1 if is_opposite else 1
    strength = next((own for own, said in _STRENGTHS if re.search(rf"\b(?:{said})\b", text)), 1)
    if _NOT_AT_ALL.search(text):
        return -5 * grade
    if _HARDLY.search(text):
        return -0.4 * grade
    if _NEGATION.search(text):
        return -grade * strength
    if re.search(r"\b(?:below|above)\b", text):
        return strength * (-0.6 if "below" in text else 0.6)
    return grade * strength
