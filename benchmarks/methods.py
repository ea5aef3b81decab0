"""The table of methods in docs/methods.md: speed, and wrong and flagged answers for each family."""

import time
from contextlib import suppress
from functools import partial

from benchmarks.report import machine
from moidviz.core import warm
from moidviz.core.methods.method import NotApplicable
from moidviz.core.methods.registry import METHODS, try_method
from moidviz.core.solve import solve
from moidviz.studies.families import FAMILIES, draw

PAIRS = 1000


def percent(count, total):
    return f"{100 * count / total:.1f}".removesuffix(".0")


def rates(method, pairs, truths):
    trials = []
    for pair, truth in zip(pairs, truths, strict=True):
        with suppress(NotApplicable):
            trials.append(try_method(method, {}, *pair, truth))
    if not trials:
        return "–"
    wrong = percent(sum(trial.verdict.grade == "wrong" for trial in trials), len(trials))
    if trials[0].outcome.flag is None:
        return wrong
    silent = sum(trial.verdict.grade == "wrong" and not trial.outcome.flag for trial in trials)
    flagged = sum(bool(trial.outcome.flag) for trial in trials)
    return f"{wrong} ({percent(silent, len(trials))}) / {percent(flagged, len(trials))}"


def microseconds(call, pairs):
    start = time.perf_counter()
    for pair in pairs:
        call(*pair)
    return f"{(time.perf_counter() - start) / len(pairs) * 1e6:.0f}"


def print_row(*cells):
    print("| " + " | ".join(cells) + " |", flush=True)


def main():
    print(machine())
    for stage in warm.STAGES:
        warm.load(stage)
    print_row("", "auto", *METHODS)
    pairs = draw("main-belt", PAIRS)
    calls = [partial(method.solve, **method.options({})) for method in METHODS.values()]
    print_row("µs a call", *(microseconds(call, pairs) for call in (solve, *calls)))
    for family in FAMILIES:
        pairs = draw(family, PAIRS)
        truths = [solve(*pair) for pair in pairs]
        flagged = percent(sum(not truth.moid.reliable for truth in truths), PAIRS)
        print_row(family, f"/ {flagged}", *(rates(m, pairs, truths) for m in METHODS.values()))


if __name__ == "__main__":
    main()
