"""The column that a person would pick for a role, before the user has picked one."""

import re
from collections import Counter
from collections.abc import Container, Iterable

from Orange.data import Domain, Variable

USUAL = ""  # stands for that column in a setting; no name is empty
CATEGORY = "Category"  # how the names of the group columns that we make begin
MOST_CATEGORIES = 500
_BATTERY = 3  # columns
_CLUSTER = re.compile(r"Cluster( \(\d+\))?")


def default_category(
    domain: Domain, unfit: Container[str] = (), items_last: bool = False
) -> Variable | None:
    """Take the newest clusters, else the class, else any groups that are not `unfit`.

    With `items_last`, one of many questions with the same answers is the last resort.
    """
    variables = domain.class_vars + domain.attributes + domain.metas
    categorical = [
        v for v in variables if v.is_discrete and (v.name not in unfit or v in domain.class_vars)
    ]
    usable = [v for v in categorical if 2 <= len(v.values) <= MOST_CATEGORIES]
    classes = [v for v in categorical if v in domain.class_vars and v.name != "Selected"]
    # With two groups there is no graph or tree to speak of.
    several = [v for v in usable if 3 <= len(v.values) <= 30]
    if items_last:
        uses = Counter(frozenset(v.values) for v in several)
        several.sort(key=lambda v: uses[frozenset(v.values)] >= _BATTERY)
    return next(iter(_clusters(domain) + classes + several + usable + categorical), None)


def color_column(
    wish: str | None, offered: Container[str], domain: Domain, targets: Iterable[Variable]
) -> str | None:
    """The `wish` if it can be met, else the newest clusters, else one of `targets`."""
    usual = (variable.name for variable in (*_clusters(domain), *targets))
    return next((name for name in (wish, *usual) if name is None or name in offered), None)


def _clusters(domain: Domain) -> list[Variable]:
    """Orange's and ours, the newest first."""
    return [own for own in reversed(domain.metas + domain.class_vars) if is_cluster(own)]


def is_cluster(variable: Variable) -> bool:
    is_ours = variable.name.startswith(CATEGORY) and variable.compute_value is not None
    return bool(variable.is_discrete and (is_ours or _CLUSTER.fullmatch(variable.name)))


def is_selection(variable: Variable) -> bool:
    """Tell whether it is the column with which a widget marks the selected rows."""
    is_yes_no = getattr(variable, "values", ()) == ("No", "Yes")
    return is_yes_no and bool(re.fullmatch(r"Selected( \(\d+\))?", variable.name))
