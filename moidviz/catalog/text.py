"""From a file's bytes to its text, whatever compressed or encoded it."""

import codecs
import gzip
import io
import zlib
from pathlib import Path

from moidviz.core.errors import InputError

MOST_BYTES = 600_000_000  # after decompression: about twice the full MPCORB.DAT
_CHUNK = 1 << 22
_MARKS = (  # UTF-32 first, as its mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: Path) -> bytes:
    """A file's content, decompressed if it is gzip."""
    content = io.BytesIO()
    try:
        with path.open("rb") as file:
            stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            while chunk := stream.read(_CHUNK):
                if content.tell() + len(chunk) > MOST_BYTES:
                    raise InputError(f"it holds more than the limit of {MOST_BYTES // 10**6} MB")
                content.write(chunk)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"its gzip data is damaged ({error})") from None
    except OSError as error:
        raise InputError((error.strerror or str(error)).lower()) from None
    return content.getvalue()


def decoded(content: bytes) -> str:
    """The text, by its byte-order mark; or as UTF-16, UTF-8 or Windows-1252, whichever fits."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    even, odd = content[0:2000:2], content[1:2000:2]
    if encoding is None and max(even.count(0), odd.count(0)) > len(odd) / 2:
        encoding = "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    try:
        return content.decode(encoding or "utf-8", "replace" if encoding else "strict")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")
