"""What all commands share."""

import argparse
import csv
import sys
import time
from collections.abc import Iterable, Iterator
from typing import NoReturn, TypeVar

from moidviz.catalog.elements_text import EXAMPLE, parse_number
from moidviz.catalog.lookup import find_pair
from moidviz.core import warm
from moidviz.core.errors import InputError
from moidviz.studies.progress import Progress, time_left
from moidviz.workspace.analysis import Analysis, analyse
from moidviz.workspace.pair import Pair

Result = TypeVar("Result")
_BAR = 30
ORBIT_HELP = (
    'An orbit is a name, number or designation (Apophis, 433, "2024 YR4", Earth) or elements '
    f"({EXAMPLE}, or a= for q=), in au and degrees."
)


class Parser(argparse.ArgumentParser):
    """Reports a mistake in one line, and takes no abbreviations that a new flag could break."""

    def __init__(self, command: str, description: str, epilog: str = ORBIT_HELP) -> None:
        super().__init__(
            f"moidviz {command}".strip(), None, description, epilog, allow_abbrev=False
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see '{self.prog} --help')")

    def add_settings(self, meaning: str) -> None:
        """Take any number of ``--set NAME=VALUE``, as pairs of texts."""
        self.add_argument(
            "--set",
            metavar="NAME=VALUE",
            type=_assignment,
            action="append",
            default=[],
            help=meaning,
        )

    def add_pair(self) -> None:
        """Take the two orbits A and B."""
        self.add_argument("first", metavar="A", help="the first orbit")
        self.add_argument("second", metavar="B", help="the second orbit")


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"takes NAME=VALUE (got {text!r})")
    return name, value


def tell(message: str) -> None:
    """Say something that is no result."""
    print("moidviz:", *message.splitlines(), file=sys.stderr)


def number(text: str) -> float:
    """The type of an argument that is a finite number."""
    try:
        return parse_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def follow(job: Iterator[Progress[Result]]) -> Result:
    """Run a job to its end, with a progress bar if standard error is a terminal."""
    start = shown = time.monotonic()
    try:
        for progress in job:
            if sys.stderr.isatty() and time.monotonic() - shown > 0.2:
                shown, bar = time.monotonic(), "#" * int(progress.share * _BAR)
                left = time_left(progress.share, shown - start)
                print(
                    f"\r[{bar:{_BAR}}] {progress.share:4.0%} {left}\x1b[K", end="", file=sys.stderr
                )
    finally:
        if shown != start:
            print("\r\x1b[K", end="", file=sys.stderr)
    return progress.result


def write_csv(header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    """A table on standard output."""
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(rows)


def read_pair(first: str, second: str) -> Pair:
    """The pair that two arguments name, with any warnings told."""
    pair = Pair(*find_pair(first, second))
    for warning in dict.fromkeys(body.warning for body in pair.bodies if body.warning):
        tell(f"warning: {warning}")
    return pair


def announce_compiling(*stages: str) -> None:
    """Explain the wait, if these stages of the kernels are about to be compiled."""
    if any(map(warm.needs_compiling, stages)):
        tell("compiling the kernels, on this first run only")
        for stage in stages:
            warm.load(stage)


def solved(arguments: argparse.Namespace) -> Analysis:
    """The pair of ``add_pair``, solved."""
    pair = read_pair(arguments.first, arguments.second)
    announce_compiling("pair")
    analysis = analyse(pair)
    if not analysis.moid.reliable:
        tell("warning: the result is not verified; a smaller distance may exist")
    return analysis
