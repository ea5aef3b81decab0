import pytest

import moidviz


@pytest.fixture
def read(tmp_path):
    """Reads a text or bytes from a file whose name tells nothing."""

    def from_file(content, **assumptions):
        path = tmp_path / "orbits"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return moidviz.read(path, **assumptions)

    return from_file
