"""Figures as the frames of an animated picture."""

from collections.abc import Iterator
from pathlib import Path

from PIL import Image
from PyQt6.QtGui import QImage

from moidviz.catalog.storage import replacing
from moidviz.core.errors import InputError
from moidviz.core.progress import Progress
from moidviz.gui import figures
from moidviz.workspace.figures import FILM_FORMATS, Figure

_MOST_PIXELS = 200_000_000  # of all frames, which are held in memory


class Film:
    """Frames are painted on the GUI thread; the file may be written on any."""

    def __init__(self, size: tuple[int, int], count: int, seconds: float) -> None:
        if size[0] * size[1] * count > _MOST_PIXELS:
            raise InputError(
                f"at this size there can be at most {_MOST_PIXELS // (size[0] * size[1])} frames"
            )
        self.frames: list[Image.Image] = []
        self._size, self._milliseconds = size, max(round(1000 * seconds / count, -1), 20)

    def add(self, figure: Figure) -> None:
        """Paint the next frame."""
        image = figures.render(figure, self._size).convertToFormat(QImage.Format.Format_RGBX8888)
        self.frames.append(
            Image.frombytes(
                "RGB", self._size, image.constBits().asstring(image.sizeInBytes()), "raw", "RGBX"
            )
        )

    def save(self, path: Path) -> Iterator[Progress[None]]:
        """In the format of the name's ending."""
        kind, frames = FILM_FORMATS[path.suffix.lower()], self.frames
        for number in range(len(frames) if kind == "GIF" else 0):
            frames[number] = frames[number].quantize(
                method=Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE
            )
            yield Progress(0.9 * number / len(frames), None)
        with replacing(path) as file:
            frames[0].save(
                file,
                kind,
                save_all=True,
                append_images=frames[1:],
                duration=self._milliseconds,
                loop=0,
                quality=90,
            )
        yield Progress(1.0, None)
