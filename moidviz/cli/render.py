"""``moidviz render``: a figure, with no display needed."""

import os
import re
from argparse import ArgumentTypeError, Namespace
from collections.abc import Iterator

from moidviz.catalog.elements_text import parse_number
from moidviz.cli.common import Parser, announce_compiling, follow, tell
from moidviz.cli.orbits import solved
from moidviz.core.errors import InputError
from moidviz.core.progress import Progress
from moidviz.gui import display
from moidviz.workspace.animation import ELEMENTS, Animation, film
from moidviz.workspace.exporting import has_numbers, numbers_of, write_table
from moidviz.workspace.figures import FILM_FORMATS, FORMATS, NOTE, SIDE_RANGE, VIEWS, Figure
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
    parser.add_argument(
        "--size", help="in pixels (default: 1600x1200, or 960x720 for an animation)"
    )
    parser.add_argument("--theme", choices=("light", "dark"), default="light")
    parser.add_argument(
        "--animate",
        metavar="ELEMENT=FROM:TO",
        type=_animation,
        help=f"write a GIF, WebP or PNG in which one of these runs: {', '.join(ELEMENTS)}",
    )
    parser.add_argument(
        "--frames",
        metavar="N",
        type=int,
        default=90,
        help="of an animation, at 15 a second (default: 90)",
    )
    arguments = parser.parse_args(words)
    size = _size(arguments.size or ("960x720" if arguments.animate else "1600x1200"))
    target = arguments.output
    endings = [*FILM_FORMATS] if arguments.animate else [*FORMATS, ".csv"]
    if target.suffix.lower() not in endings:
        raise InputError(f"cannot write {target}: the name must end in one of {', '.join(endings)}")
    if not target.parent.is_dir():
        raise InputError(f"cannot write {target}: there is no folder {target.parent}")
    view = VIEWS[arguments.view]
    choices, analysis = view.choices(dict(arguments.set)), solved(arguments)
    announce_compiling(view.stage)
    if arguments.animate:
        figures = film(analysis.pair, arguments.animate, arguments.frames, arguments.view, choices)
    else:
        figure = view.make(analysis, choices, unit_of(analysis.pair.centre, choices))
        if figure.note and (not choices[NOTE] or target.suffix.lower() == ".csv"):
            tell(figure.note)
        figures = iter([figure if choices[NOTE] else figure._replace(note="")])
    if target.suffix.lower() != ".csv":
        return _paint(figures, size, arguments)
    if not has_numbers(figure := next(figures)):
        raise InputError(f"the view {arguments.view} has no grid or curves to write as CSV")
    follow(write_table(numbers_of(figure), target))
    return 0


def _paint(frames: Iterator[Figure], size: tuple[int, int], arguments: Namespace) -> int:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    try:
        from moidviz.gui import app, figures, theme
        from moidviz.gui.film import Film
    except ImportError as error:
        tell(display.missing_library(error))
        return 1
    app.application()
    theme.apply(theme.Theme(arguments.theme))
    if not arguments.animate:
        figures.save(next(frames), size, arguments.output)
        return 0
    reel = Film(size, max(arguments.frames, 1), arguments.frames / 15)

    def shoot() -> Iterator[Progress[None]]:
        for figure in frames:
            reel.add(figure)
            yield Progress(len(reel.frames) / arguments.frames, None)

    follow(shoot())
    follow(reel.save(arguments.output))
    return 0


def _animation(text: str) -> Animation:
    try:
        if not (found := re.fullmatch(r"(\w+)=([^:]+):([^:]+)", text)):
            raise InputError(f"takes ELEMENT=FROM:TO, as in peri=0:360 (got {text!r})")
        return Animation(found[1], parse_number(found[2]), parse_number(found[3]))
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def _size(text: str) -> tuple[int, int]:
    match, (low, high) = re.fullmatch(r"(\d{1,9})[xX×](\d{1,9})", text), SIDE_RANGE
    if not match or not all(low <= int(side) <= high for side in match.groups()):
        raise InputError(f"--size takes WIDTHxHEIGHT, each from {low} to {high} (got {text!r})")
    return int(match[1]), int(match[2])
