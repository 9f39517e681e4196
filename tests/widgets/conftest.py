import pytest

from tests.widgets.driver import Driver


@pytest.fixture
def place(qt):
    """Puts a widget on an imaginary canvas, and deletes it after the test."""
    drivers = []

    def make(cls, settings=None):
        drivers.append(Driver(cls, settings))
        return drivers[-1]

    yield make
    for driver in drivers:
        driver.delete()
