"""Readable classification rules, learnt by ELEM2."""

from .conditions import Condition
from .foreign import rules_of
from .learner import ELEM2Learner
from .model import ELEM2Model, Explanation
from .rule import Rule

__all__ = ["Condition", "ELEM2Learner", "ELEM2Model", "Explanation", "Rule", "rules_of"]
