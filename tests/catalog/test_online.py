import os

import pytest

from moidviz.catalog import online
from moidviz.catalog.storage import home
from moidviz.core.errors import InputError
from tests.catalog.formats import ORBIT
from tests.jpl_server import jpl_server


def look_up(query, address, timeout=5):
    *_, last = online.look_up(query, address, timeout)
    return last.result


def test_a_reply_is_cached_and_stands_in_when_offline():
    with jpl_server() as (address, queries):
        body = look_up("Madeup", address)
        assert body.orbit == ORBIT and body.covariance and look_up("Madeup", address) == body
    assert queries == [{"sstr": "Madeup", "full-prec": "true", "cov": "mat", "phys-par": "true"}]
    os.utime(next((home() / "sbdb").iterdir()), (0, 0))
    assert "days ago" in look_up("Madeup", address).warning
    with pytest.raises(InputError, match="offline"):
        look_up("Other", address)


def test_several_matches_are_offered():
    with jpl_server() as (address, _):
        assert look_up(look_up("Ma*", address)[1], address).orbit == ORBIT


@pytest.mark.parametrize(
    ("query", "cause"),
    [("a&des=b", "no object called"), ("down", "503"), ("page", "address"), ("slow", "within 1 s")],
)
def test_failures_are_told_plainly(query, cause):
    with jpl_server() as (address, queries), pytest.raises(InputError, match=cause):
        look_up(query, address, 1)
    assert queries[0]["sstr"] == query


def test_the_address_must_be_of_the_web(tmp_path):
    with pytest.raises(InputError, match="https://"):
        look_up("Madeup", tmp_path.as_uri())
