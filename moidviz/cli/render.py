"""``moidviz render``: a figure, with no display needed."""

import os
import re
from pathlib import Path

from moidviz.cli.common import Parser, announce_compiling, solved, tell
from moidviz.core.errors import InputError
from moidviz.gui import display
from moidviz.workspace.figures import VIEWS
from moidviz.workspace.units import AU

_SIDE_RANGE = (300, 8000)  # pixels


def run(words: list[str]) -> int:
    """Write a figure."""
    parser = Parser("render", "Draw a figure of two orbits into a PNG file.")
    parser.add_pair()
    parser.add_argument(
        "--view",
        choices=VIEWS,
        metavar="VIEW",
        default="scene",
        help=f"{', '.join(VIEWS)}; default: scene",
    )
    parser.add_settings("a setting of the view, such as plane=q-e; an unknown name lists them")
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, required=True, help="a .png")
    parser.add_argument("--size", default="1600x1200", help="in pixels (default: 1600x1200)")
    parser.add_argument("--theme", choices=("light", "dark"), default="light")
    arguments = parser.parse_args(words)
    size, target = _size(arguments.size), arguments.output
    if target.suffix.lower() != ".png":
        raise InputError(f"cannot write {target}: figures are PNG, so the name must end in .png")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: there is no folder {target.parent}")
    view = VIEWS[arguments.view]
    choices, analysis = view.choices(dict(arguments.set)), solved(arguments)
    announce_compiling(view.stage)
    figure = view.make(analysis, choices, AU)
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    try:
        from moidviz.gui import app, figures, theme
    except ImportError as error:
        tell(display.missing_library(error))
        return 1
    app.application()
    theme.apply(theme.Theme(arguments.theme))
    figures.save(figures.render(figure, size), target)
    return 0


def _size(text: str) -> tuple[int, int]:
    match, (low, high) = re.fullmatch(r"(\d{1,9})[xX×](\d{1,9})", text), _SIDE_RANGE
    if not match or not all(low <= int(side) <= high for side in match.groups()):
        raise InputError(f"--size takes WIDTHxHEIGHT, each from {low} to {high} (got {text!r})")
    return int(match[1]), int(match[2])
