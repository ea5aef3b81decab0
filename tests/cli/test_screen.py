"""``moidviz screen``, also when it is killed and when a worker is lost."""

import json
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from moidviz.cli.main import main

BELT = ["screen", "main-belt", "--all-pairs", "--below", "0.1"]


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    path = tmp_path_factory.mktemp("screen") / "whole.csv"
    assert main([*BELT, "-o", str(path)]) == 0
    return path.read_bytes()


def test_circles(tmp_path, capsys):
    (path := tmp_path / "c.csv").write_text(
        'name,q,e,i,node,peri\n"=a,b",1,0,10,0,0\nb,1.5,0,20,0,0\nc,4,0,9,0,0\n'
    )
    assert main(["screen", str(path), "--all-pairs", "--below", "2.6"]) == 0
    header, *rows = (line.rpartition(",") for line in capsys.readouterr().out.splitlines())
    assert header == ("first,second", ",", "moid")
    assert {row[0]: float(row[2]) for row in rows} == pytest.approx({'"\'=a,b",b': 0.5, "b,c": 2.5})
    assert main(["screen", str(path), "--against", "c", "--max-h", "9"]) == 0
    out, err = capsys.readouterr()
    assert out == "first,second,moid\n" and "no H" in err
    assert main(["screen", str(path), "--all-pairs", "-o", str(path)]) == 2
    assert main(["screen", str(path), "--against", "GEO"]) == 2


def test_a_killed_run_resumes(tmp_path, capsys, whole):
    words = [*BELT, "-o", str(tmp_path / "out.csv")]
    with subprocess.Popen([sys.executable, "-m", "moidviz", *words]) as run:
        while not list(tmp_path.glob("*.mark")):
            assert run.poll() is None
            time.sleep(0.005)
        run.kill()
    with next(tmp_path.glob("*.part")).open("a") as part:
        part.write("half a li")
    assert not (tmp_path / "out.csv").exists() and main(words) == 0
    assert (
        "resuming after" in capsys.readouterr().err and (tmp_path / "out.csv").read_bytes() == whole
    )
    assert not list(tmp_path.glob("out.csv.*"))


def test_a_cluster_that_loses_a_worker(tmp_path, whole):
    def start(module, *words):
        command = [sys.executable, "-m", module, *words]
        return stack.enter_context(
            subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL)
        )

    def wait_for(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.005)

    local = (
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        "s.json",
    )
    with ExitStack() as stack:
        processes = [start("distributed.cli.dask_scheduler", *local, "--port", "0")]
        try:
            processes += [
                start("distributed.cli.dask_worker", *local, "--no-nanny", "--nthreads", "1")
                for _ in range(2)
            ]
            wait_for(
                lambda: (
                    (tmp_path / "s.json").exists()
                    and (tmp_path / "s.json").read_text().endswith("}")
                )
            )
            address = json.loads((tmp_path / "s.json").read_text())["address"]
            processes.append(
                run := start("moidviz", *BELT, "--scheduler", address, "-o", "out.csv")
            )
            wait_for(lambda: list(tmp_path.glob("*.mark")))
            processes[1].kill()
            assert run.poll() is None and run.wait(120) == 0
        finally:
            for process in processes:
                process.kill()
    assert (tmp_path / "out.csv").read_bytes() == whole
