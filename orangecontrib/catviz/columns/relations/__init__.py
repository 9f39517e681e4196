"""How columns relate by definition. doc/reading-methods.md has the rules in words."""

from .finding import relations_of as relations_of
from .relation import Obvious as Obvious
from .relation import Relation as Relation
from .relation import Relations as Relations
from .selections import chosen_by as chosen_by
