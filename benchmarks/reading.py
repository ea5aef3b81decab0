"""Reading a file as large as MPCORB.DAT, and searching it."""

import random
import resource
import sys
import tempfile
from pathlib import Path

import moidviz
from benchmarks.report import Report, best_time
from tests.catalog.formats import mpcorb_line

ROWS = 1_500_000


def write(path):
    rng = random.Random(0)
    with path.open("w") as file:
        for k in range(1, ROWS + 1):
            name = f"({k}) {1990 + k % 35} {chr(65 + k % 8)}{chr(74 + k // 8 % 17)}{k // 136}"
            file.write(
                mpcorb_line(f"{k % 100_000:05d}", name, rng.uniform(1, 5), 360 * rng.random())
            )


def main():
    report = Report()
    with tempfile.TemporaryDirectory() as folder:
        write(path := Path(folder) / "MPCORB.DAT")
        ours = best_time(lambda: moidviz.read(path).prepare_search())
        catalogue = moidviz.read(path)
        search = max(
            best_time(lambda text=text: catalogue.index.complete(text, 20))
            for text in ("1", "2024 J", "1499999", "nothing")
        )
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000

        def read_lines():
            with path.open() as file:
                file.readlines()

        bare = best_time(read_lines)
    assert len(catalogue) == ROWS
    report.at_most("load over Python's readlines", ours / bare, 10, f"{ours:.2f} s / {bare:.2f} s")
    report.at_most("peak memory, MB", peak, 1000)
    report.at_most("slowest search over readlines", search / bare, 0.25, f"{search * 1e3:.0f} ms")
    return report.status


if __name__ == "__main__":
    sys.exit(main())
