"""Giving freed memory back to the system."""

import ctypes
import platform


def give_back() -> None:
    """glibc keeps what was freed below a block still in use: hundreds of MB after a few screens."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
