import pytest

from macrolab.widgets import live


@pytest.fixture(autouse=True)
def empty_page():
    """Activities that an earlier test showed must not count as being on this test's page."""
    live._on_page.clear()
