import csv
import json

import pytest

from moidviz.cli.main import main

SPAN = ["--from", "2026-01-01", "--to", "2026-01-01T00:01", "--step", "10s"]


def test_two_circles_about_mars(capsys):
    circles = [
        f"q={q},e=0,i={i},centre=mars,epoch=2026-01-01,f=0" for q, i in ((5000, 0), (5100, 90))
    ]
    assert main(["track", *circles, *SPAN]) == 0
    rows = list(csv.DictReader(capsys.readouterr().out.splitlines()))
    assert [row["time"][14:] for row in rows[::3]] == ["00:00.000", "00:30.000", "01:00.000"]
    assert [float(rows[0][key]) for key in ("moid", "separation")] == pytest.approx([100, 100])
    assert (
        abs(float(rows[6]["signed_moid"])) == pytest.approx(100)
        and float(rows[6]["separation"]) > 200
    )


def test_an_unknown_place_leaves_the_separation_empty(capsys):
    assert main(["track", "q=2,e=0", "Earth", *SPAN]) == 0
    out, err = capsys.readouterr()
    assert out.splitlines()[1].endswith(",") and "a fixed orbit" in err


@pytest.mark.parametrize(
    ("flag", "value", "cause"),
    [("--step", "5", "units"), ("--to", "2020-01-01", "before"), ("--to", "2036-01-01", "limit")],
)
def test_refusals(capsys, flag, value, cause):
    assert main(["track", "Eros", "Earth", *SPAN, flag, value]) == 2
    assert cause in capsys.readouterr().err


def test_moid_sigma_is_there_only_if_known(capsys):
    for extra, sigma in ((",sigma_q=0.01", pytest.approx(0.01)), ("", None)):
        assert main(["pair", "q=2,e=2,i=90" + extra, "q=1,e=0", "--json"]) == 0
        assert json.loads(capsys.readouterr().out).get("moid_sigma") == sigma


def test_3i_passes_mars_as_it_was_seen_to(capsys):
    """On 2025-10-03, at about 29 million km."""
    words = "track 3I Mars --from 2025-09-25 --to 2025-10-10 --step 6h"
    assert main(words.split()) == 0
    rows = [line.split(",") for line in capsys.readouterr().out.splitlines()[1:]]
    time, *_, separation = min(rows, key=lambda row: float(row[3]))
    assert time.startswith("2025-10-03") and float(separation) == pytest.approx(0.194, abs=0.003)
