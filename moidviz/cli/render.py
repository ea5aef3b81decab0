"""``moidviz render``: a figure, with no display needed."""

import os
import re

from moidviz.cli.common import Parser, announce_compiling, follow, tell
from moidviz.cli.orbits import solved
from moidviz.core.errors import InputError
from moidviz.gui import display
from moidviz.workspace.exporting import has_numbers, numbers_of, write_table
from moidviz.workspace.figures import FORMATS, SIDE_RANGE, VIEWS
from moidviz.workspace.state import unit_of


def run(words: list[str]) -> int:
    """Write a figure."""
    parser = Parser(
        "render",
        "Draw a figure of two orbits into a PNG, PDF or SVG file, or write its numbers as CSV.",
    )
    parser.add_pair()
    parser.add_argument(
        "--view",
        choices=VIEWS,
        metavar="VIEW",
        default="scene",
        help=f"{', '.join(VIEWS)}; default: scene",
    )
    parser.add_settings("a setting of the view, such as plane=q-e; an unknown name lists them")
    parser.add_output("its ending chooses the format", required=True)
    parser.add_argument("--size", default="1600x1200", help="in pixels (default: 1600x1200)")
    parser.add_argument("--theme", choices=("light", "dark"), default="light")
    arguments = parser.parse_args(words)
    size, target = _size(arguments.size), arguments.output
    if target.suffix.lower() not in (*FORMATS, ".csv"):
        raise InputError(
            f"cannot write {target}: the name must end in {', '.join(FORMATS)} or .csv"
        )
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: there is no folder {target.parent}")
    view = VIEWS[arguments.view]
    choices, analysis = view.choices(dict(arguments.set)), solved(arguments)
    announce_compiling(view.stage)
    figure = view.make(analysis, choices, unit_of(analysis.pair.centre, choices))
    if target.suffix.lower() == ".csv":
        if not has_numbers(figure.panels):
            raise InputError(f"the view {arguments.view} has no grid or curves to write as CSV")
        follow(write_table(numbers_of(figure.panels), target))
        return 0
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    try:
        from moidviz.gui import app, figures, theme
    except ImportError as error:
        tell(display.missing_library(error))
        return 1
    app.application()
    theme.apply(theme.Theme(arguments.theme))
    figures.save(figure, size, target)
    return 0


def _size(text: str) -> tuple[int, int]:
    match, (low, high) = re.fullmatch(r"(\d{1,9})[xX×](\d{1,9})", text), SIDE_RANGE
    if not match or not all(low <= int(side) <= high for side in match.groups()):
        raise InputError(f"--size takes WIDTHxHEIGHT, each from {low} to {high} (got {text!r})")
    return int(match[1]), int(match[2])
