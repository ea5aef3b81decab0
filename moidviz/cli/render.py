"""``moidviz render``: a figure, with no display needed."""

import os
import re
from pathlib import Path

from moidviz.cli.common import Parser, solved, tell
from moidviz.core.errors import InputError
from moidviz.gui import display

_SIDE_RANGE = (300, 8000)  # pixels


def run(words: list[str]) -> int:
    """Write a figure."""
    parser = Parser("render", "Draw a figure of two orbits into a PNG file.")
    parser.add_pair()
    parser.add_argument(
        "--view",
        choices=("scene", "moid", "map"),
        default="scene",
        help="the 3D scene (default), the scene zoomed to the MOID, or the distance map",
    )
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, required=True, help="a .png")
    parser.add_argument("--size", default="1600x1200", help="in pixels (default: 1600x1200)")
    parser.add_argument("--theme", choices=("light", "dark"), default="light")
    arguments = parser.parse_args(words)
    size, target = _size(arguments.size), arguments.output
    if target.suffix.lower() != ".png":
        raise InputError(f"cannot write {target}: figures are PNG, so the name must end in .png")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: there is no folder {target.parent}")
    analysis = solved(arguments)
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    try:
        from moidviz.gui import app, figures, theme
    except ImportError as error:
        tell(display.missing_library(error))
        return 1
    app.application()
    theme.apply(theme.Theme(arguments.theme))
    figures.save(figures.render(analysis, arguments.view, size), target)
    return 0


def _size(text: str) -> tuple[int, int]:
    match, (low, high) = re.fullmatch(r"(\d{1,9})[xX×](\d{1,9})", text), _SIDE_RANGE
    if not match or not all(low <= int(side) <= high for side in match.groups()):
        raise InputError(f"--size takes WIDTHxHEIGHT, each from {low} to {high} (got {text!r})")
    return int(match[1]), int(match[2])
