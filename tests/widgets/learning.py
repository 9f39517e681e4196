"""Spares the tests of the widgets from learning the same rules again and again.

The learner itself is tested in tests/rules, where none of this applies.
"""

import hashlib
import pickle
from dataclasses import fields

from orangecontrib.catviz.rules import ranking
from orangecontrib.catviz.rules.simple.ruleset import RuleSet

_LEARN, _MORE = RuleSet.learn, RuleSet.more
_LEARNT = {}


def _remembered(rule_set, question, learn):
    """The rules depend only on the binned rows, the limits and the question."""
    data = [getattr(rule_set._data, own.name) for own in fields(rule_set._data)]
    digest = hashlib.sha256(pickle.dumps((data, rule_set._limits, rule_set._negations))).digest()
    if (key := (digest, question)) not in _LEARNT:
        _LEARNT[key] = learn()
    return list(_LEARNT[key])


def _learn(self, progress, gives_up=False):
    return _remembered(self, gives_up, lambda: _LEARN(self, progress, gives_up))


def _more(self, drafts, count, progress):
    return _remembered(self, (*drafts, count), lambda: _MORE(self, drafts, count, progress))


def shorten(monkeypatch):
    """Learn each set of rules once, and test it on one fold, as that of a large table is."""
    monkeypatch.setattr(RuleSet, "learn", _learn)
    monkeypatch.setattr(RuleSet, "more", _more)
    monkeypatch.setattr(ranking, "_AMPLE", 1)
