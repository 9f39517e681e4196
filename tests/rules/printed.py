"""Classifies a row from the text of the rules, as a person with the printout would."""

import operator
import re

_COMPARE = {"<": operator.lt, "≤": operator.le, ">": operator.gt, "≥": operator.ge}


def holds(text, row):
    """`row` maps each column to its label, number or set; None is missing."""
    if text.startswith("("):
        return any(holds(part, row) for part in text[1:-1].split(" or "))
    if found := re.fullmatch(r"(.+) (has|lacks) (.+)", text):
        members = row[found[1]]
        return bool(members) and (found[3] in members) == (found[2] == "has")
    if found := re.fullmatch(r"(.+?) is (not )?(.+)", text):
        if isinstance(row[found[1]], float) and found[3] != "known":
            return row[found[1]] == float(found[3])
        value, named = row[found[1]], re.split(", | or ", found[3])
        return value is not None and (named == ["known"] or (value in named) != bool(found[2]))
    parts = re.split(" ([<≤>≥]) ", text)
    terms = [row[part] if part in row else float(part) for part in parts[::2]]
    return None not in terms and all(
        _COMPARE[sign](a, b) for a, sign, b in zip(terms, parts[1::2], terms[1:], strict=False)
    )


def conditions(rule):
    return re.fullmatch(r"IF (.+) THEN .+", str(rule))[1].split(" and ")


def classify(rules, row, commonest_first):
    """The class, and the kind of match."""
    shares = [[holds(text, row) for text in conditions(rule)] for rule in rules]
    is_matched = any(map(all, shares))
    scores = {}
    for rule, met in zip(rules, shares, strict=True):
        if all(met) if is_matched else any(met):
            scores[rule.target] = scores.get(rule.target, 0) + rule.quality * sum(met) / len(met)
    if not scores:
        return commonest_first[0], "none"
    best = max(
        (label for label in commonest_first if label in scores), key=lambda c: round(scores[c], 9)
    )
    return best, "partial" if not is_matched else "single" if len(scores) == 1 else "multiple"


def vote(model, row, commonest_first):
    """The same for rules with votes, and the last line of their printout."""
    scores = {}
    for rule in model.rules:
        if all(holds(text, row) for text in conditions(rule)):
            scores[rule.target] = scores.get(rule.target, 0) + rule.vote
    if not scores:
        return str(model).rpartition(" is ")[2], "none"
    best = max((c for c in commonest_first if c in scores), key=lambda c: round(scores[c], 9))
    return best, "single" if len(scores) == 1 else "multiple"


def as_rows(data):
    def cell(variable, value):
        if variable.is_string:
            return set(value.split("|")) - {""}
        if value != value:
            return None
        return variable.values[int(value)] if variable.is_discrete else value

    columns = {v.name: [cell(v, value) for value in data.get_column(v)] for v in data.domain}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
