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
        command = COMMANDS.get(words[0]) if words else None
        status = command(words[1:]) if command else window.run(words)
        sys.stdout.flush()
        return status
    except InputError as error:
        tell(str(error))
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if not isinstance(error, BrokenPipeError):  # which only means that the reader has enough
            tell(f"cannot go on: {error}")
        os.dup2(
            os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno()
        )  # or Python complains at exit
        return 1
