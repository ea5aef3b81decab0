"""What all commands share."""

import argparse
import sys
from typing import NoReturn

from moidviz.catalog.elements_text import EXAMPLE
from moidviz.catalog.lookup import find_pair
from moidviz.core import warm
from moidviz.core.errors import InputError
from moidviz.workspace.analysis import Analysis, analyse
from moidviz.workspace.pair import Pair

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

    def add_pair(self) -> None:
        """Take the two orbits A and B."""
        self.add_argument("first", metavar="A", help="the first orbit")
        self.add_argument("second", metavar="B", help="the second orbit")


def tell(message: str) -> None:
    """Say something that is no result."""
    print("moidviz:", *message.splitlines(), file=sys.stderr)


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
