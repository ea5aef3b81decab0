"""Each format, from the project's own small files."""

import gzip
import io
import math
import random

import numpy as np
import openpyxl
import pytest
from sgp4.api import Satrec

from moidviz.catalog import source
from moidviz.catalog.centres import EARTH
from moidviz.catalog.readers.rows import Question
from moidviz.core.errors import InputError
from tests import brute_force
from tests.catalog import formats
from tests.catalog.formats import ASTEROID, SATELLITE

CLEAN = "name,q,e,i,node,peri\nBéla,1.25,0.5,10.5,20.5,30.5\nZoë,2.5,1.5,100.25,200.25,300.25\n"


@pytest.mark.parametrize("pack", [str, lambda text: gzip.compress(text.encode())], ids=["", "gz"])
@pytest.mark.parametrize("kind", ASTEROID)
def test_every_format_gives_the_same_asteroid(read, kind, pack):
    catalogue = read(pack(ASTEROID[kind]))
    (body,), digits = catalogue, 1e-4 if kind == "comet elements" else 1e-9
    assert body.orbit.elements == pytest.approx(formats.ORBIT.elements, abs=digits)
    assert body.anomaly == pytest.approx(math.degrees(formats.true_anomaly()), abs=10 * digits)
    assert (body.epoch, body.centre.name, body.frame) == (formats.EPOCH, "Sun", "ecliptic J2000")
    assert not catalogue.problems


@pytest.mark.parametrize("kind", SATELLITE)
def test_a_satellite_osculates_where_sgp4_puts_it(read, kind):
    body = read(SATELLITE[kind], at="2025-11-22T12:00")["101234"]
    _, position, _ = Satrec.twoline2rv(*formats.tle().splitlines()).sgp4_tsince(1440)
    assert body.centre == EARTH and abs(body.orbit.e - 0.0012) > 1e-5
    found = brute_force.position(body.orbit, math.radians(body.anomaly))
    assert np.linalg.norm(found - position) < 3e-4  # km, in the 40 µs that a Julian date resolves


def test_covariances_come_in_the_order_of_their_coordinates(read):
    jpl = read(ASTEROID["sbdb object"])[0].covariance
    assert np.diag(jpl.matrix) * 1e12 == pytest.approx([2, 1, 6, 4, 5, 3])
    lines = " COV " + " ".join(map(str, range(28))) + "\n"
    matrix = np.array(read(ASTEROID["oef keplerian"] + lines)[0].covariance.matrix)
    assert np.diag(matrix).tolist() == [0, 7, 13, 18, 22, 25] and matrix[2, 1] == 8


@pytest.mark.parametrize(
    ("packed", "query"), [("A0345", "100345"), ("~0000", "620000"), ("K07Tf8A", "2007 TA418")]
)
def test_packed_names(read, packed, query):
    assert read(formats.mpcorb_line(packed, "") + formats.mpcorb_line("00001", "")).named(query)


def workbook():
    book, content = openpyxl.Workbook(), io.BytesIO()
    for line in ["My orbits", "", *CLEAN.splitlines()]:
        book.active.append([float(c) if c[:1].isdigit() else c for c in line.split(",")])
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "  "),
        CLEAN.replace("\n", "\r\n\r\n"),
        "Orbits for my paper\n\n" + CLEAN,
        CLEAN.replace("name,q,e,i,node,peri", "NAME,q (au),Eccentricity,INC [deg],Node,Peri"),
        "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        workbook(),
    ],
    ids=lambda content: "",
)
def test_an_untidy_table_gives_the_clean_result(read, content):
    assert [(body.name, body.orbit.elements) for body in read(content)] == [
        ("Béla", (1.25, 0.5, 10.5, 20.5, 30.5)),
        ("Zoë", (2.5, 1.5, 100.25, 200.25, 300.25)),
    ]


@pytest.mark.parametrize(
    ("text", "answer", "elements"),
    [
        ("q,e,i,node,peri\n7000,0,50,0,0", {"length": "km"}, (7000, 0, 50, 0, 0)),
        ("q,e,i,node,peri\n1,0,0.5,0,0", {"angles": "rad"}, (1, 0, math.degrees(0.5), 0, 0)),
        ("q,e,i,foo,peri\n1,0,50,7,0", {"node": "foo"}, (1, 0, 50, 7, 0)),
        ("Q,e,i,node,peri\n3,0.5,50,0,0", {"q": "Q"}, (3, 0.5, 50, 0, 0)),
    ],
)
def test_what_is_unclear_is_asked(read, text, answer, elements):
    with pytest.raises(Question) as caught:
        read(text)
    assert caught.value.key in answer
    assert read(text, **answer)[0].orbit.elements == pytest.approx(elements)


def test_bad_rows_are_reported_by_line_and_the_rest_loads(read):
    table = read(CLEAN + "x,1,oops,0,0,0\ny,-1,0,0,0,0\n")
    assert len(table) == 2 and [p[:7] for p in table.problems] == ["line 4:", "line 5:"]
    line = formats.mpcorb_line()
    fixed = read(line + line.replace("12.34567", "12.3x567") + line[:60] + "\n" + line)
    assert len(fixed) == 2 and [p[:7] for p in fixed.problems] == ["line 2:", "line 3:"]
    sets = read(formats.tle() + formats.tle("00002").replace("53.0", "54.0"))
    assert len(sets) == 1 and "checksum" in sets.problems[0]


def test_a_and_q_must_agree_within_their_digits(read):
    table = read("a,q,e,i,node,peri\n2,1,0.1,50,0,0\n2,1.8,0.1,50,0,0\n900,1.2,0.999,50,0,0\n")
    assert table.elements[:, 0].tolist() == [1.8, 1.2] and "is not a(1 − e)" in table.problems[0]


def test_an_object_s_epochs_go_by_date(read):
    table = read("name,q,e,i,node,peri,epoch\nx,1,0,50,0,0,2026-01-01\nx,2,0,50,0,0,2027-01-01\n")
    assert "x" in table and "nearest" not in table["2027-01-01"].warning
    assert (
        table["2026-12-01"].orbit.q == 2 and "nearest, of 2027-01-01" in table["2026-12-01"].warning
    )
    with pytest.raises(InputError, match="run from 2026-01-01 to 2027-01-01"):
        table.named("2030-01-01")


def test_few_digits_earn_a_warning(read):
    assert "few digits" in read(CLEAN)[0].warning
    assert not read(ASTEROID["own states"])[0].warning.count("few digits")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("hello\n", "no known format"),
        ("x" * 200_000, "line longer"),
        ("[" * 10_000, "nest"),
        ("<?xml version='1.0'?><ndm><omm>" + "<a>" * 10_000, "nest"),
        (gzip.compress(b"q,e,i,node,peri\n" + b"1,0,50,0,0\n" * 200_000), "limit of 1 MB"),
        (gzip.compress(CLEAN.encode())[:-12], "gzip"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "gz",
)
def test_refusals_name_their_cause(read, monkeypatch, content, cause):
    monkeypatch.setattr(source, "MOST_BYTES", 1_000_000)
    with pytest.raises(InputError, match=cause):
        read(content)


def damaged(content, rng):
    content = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content) + 1)
        junk = rng.choice(
            [b"", b"\n", b"-", b"9" * 30, b"e999", b"nan", b"null", b",", b"0", b"[]"]
        )
        content[at : at + rng.choice([0, 1, 1, 8, 60])] = rng.choice([junk, rng.randbytes(1)])
    return bytes(content)


@pytest.mark.parametrize("kind", [*ASTEROID, *SATELLITE, "xlsx"])
def test_a_damaged_file_is_read_or_refused(read, kind):
    rng, refused = random.Random(kind), 0
    content = workbook() if kind == "xlsx" else (ASTEROID | SATELLITE)[kind].encode()
    for _ in range(150):
        try:
            bodies = list(read(damaged(content, rng)))
        except InputError:
            refused += 1
        else:
            assert all(body.orbit.q > 0 and body.name for body in bodies)
    assert refused
