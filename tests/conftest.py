import pytest
from hypothesis import settings

from moidviz.gui import app

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=150, database=None
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def qapp():
    return app.application()
