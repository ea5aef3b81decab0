"""``moidviz [A [B]]``: the window."""

import moidviz
from moidviz.cli.common import ORBIT_HELP, Parser, read_pair, tell
from moidviz.gui import display

_DESCRIPTION = (
    "See how close two orbits come. With no command, this opens the window. The commands "
    "pair (numbers), render (figures) and surface (bounds on a grid) need no display; each has "
    "its own --help."
)


def run(words: list[str]) -> int:
    """Open the window."""
    parser = Parser("", _DESCRIPTION, ORBIT_HELP)
    parser.add_argument("first", metavar="A", nargs="?", default="Apophis", help="default: Apophis")
    parser.add_argument("second", metavar="B", nargs="?", default="Earth", help="default: Earth")
    parser.add_argument("--no-opengl", action="store_true", help="paint the 3D scene in software")
    parser.add_argument("--version", action="version", version=f"moidviz {moidviz.__version__}")
    arguments = parser.parse_args(words)
    pair = read_pair(arguments.first, arguments.second)
    if obstacle := display.obstacle():
        tell(obstacle)
        return 1
    try:
        from moidviz.gui import app
    except ImportError as error:
        tell(display.missing_library(error))
        return 1
    return app.run(pair, use_opengl=not arguments.no_opengl)
