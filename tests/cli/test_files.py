"""Files on the command line."""

import json

import pytest

from moidviz.cli.main import main
from tests.catalog.formats import SATELLITE

TABLE = 'name,a,e,i,node,peri\n"=1+1, #2",4,0.5,10,0,0\nring,1,0,0,0,0\nbad,1,x,0,0,0\n'


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {
        "t.csv": TABLE,
        "s.tle": SATELLITE["tle"],
        "u": "q,e,i,om,w\n7e3,0,9,0,0",
    }.items():
        (tmp_path / name).write_text(text)


def test_list(capsys):
    assert main(["list", "t.csv"]) == 0
    out, err = capsys.readouterr()
    assert out.splitlines()[:2] == [
        "name,q,e,i,node,peri,epoch",
        '"\'=1+1, #2",2.0,0.5,10.0,0.0,0.0,',
    ]
    assert "line 4" in err


def test_objects_of_a_file(capsys):
    assert main(["pair", "t.csv#=1+1, #2", "t.csv#ring", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["moid"] == pytest.approx(1, abs=1e-14)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["pair", "s.tle", "Earth"], "one centre"),
        (["pair", "t.csv", "Earth"], "name one"),
        (["pair", "t.csv#none", "Earth"], "no object"),
        (["list", "gone.csv"], "no such file"),
        (["list", "u"], "--assume length=km"),
    ],
)
def test_refusals(capsys, words, cause):
    assert main(words) == 2
    assert cause in capsys.readouterr().err.splitlines()[-1]


def test_a_grid_as_csv(tmp_path):
    assert main(["render", "q=1,e=0", "q=3,e=0,i=20", "--view", "map", "-o", "m.csv"]) == 0
    lines = (tmp_path / "m.csv").read_text("utf-8").splitlines()[1:]
    distances = [float(line.rpartition(",")[2]) for line in lines]
    assert (min(distances), max(distances)) == pytest.approx((2, 4), abs=1e-4)
