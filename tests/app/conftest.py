import pytest
from browser import serving
from small_course import write_course


@pytest.fixture(scope="session")
def small_course(tmp_path_factory):
    return write_course(tmp_path_factory.mktemp("site") / "lessons")


@pytest.fixture(scope="session")
def server(small_course):
    with serving(small_course, "--no-preheat") as running:
        yield running
