"""The ``moidviz`` command."""

import io
import os
import sys
from collections.abc import Sequence

from moidviz.cli import listing, pair, render, screen, surface, track, window
from moidviz.cli.common import tell
from moidviz.core.errors import InputError

COMMANDS = {
    "pair": pair.run,
    "render": render.run,
    "surface": surface.run,
    "list": listing.run,
    "screen": screen.run,
    "track": track.run,
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, or open the window if none is named."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a name must not fail in a narrow locale
            stream.reconfigure(errors="backslashreplace")
    try:
        if words and words[0] in COMMANDS:
            return COMMANDS[words[0]](words[1:])
        return window.run(words)
    except InputError as error:
        tell(str(error))
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader has had enough; keep Python from complaining at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
