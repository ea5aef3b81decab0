"""Real files that may lie beside the checkout, in ../shared/data, but are not part of it."""

from pathlib import Path

import pytest

_DATA = Path(__file__).parents[2] / "shared" / "data"


def outside_file(name):
    if not (_DATA / name).exists():
        pytest.skip(f"../shared/data/{name} is not here")
    return _DATA / name
