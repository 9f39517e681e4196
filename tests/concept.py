"""The artificial concept of the CViz paper."""

from Orange.data import Table

from orangecontrib.catviz.workflows import DEFAULT_EXAMPLE


def concept():
    return Table.from_file(str(DEFAULT_EXAMPLE.with_name("concept.tab")))
