"""Making the kernels ready. ``python -m moidviz.core.warm`` fills their cache and reports steps."""

from collections.abc import Callable

from moidviz.core.kernels.algebraic import attempt
from moidviz.core.kernels.jit import cache_directory, is_cached

_FIRST, _SECOND = (1.0, 0.5, 10.0, 20.0, 30.0), (0.9, 0.1, 0.0, 0.0, 0.0)
ENTRIES: list[tuple[Callable[..., object], tuple[object, ...]]] = [
    (attempt, (_FIRST, _SECOND, -1j)),
]


def needs_compiling() -> bool:
    """Whether a run of this module would save later calls a long wait."""
    return cache_directory() is not None and not all(is_cached(entry) for entry, _ in ENTRIES)


def load(report: Callable[[int], None] = lambda done: None) -> None:
    """Call every kernel once, which loads or compiles it, and report how many are done."""
    for done, (entry, arguments) in enumerate(ENTRIES, start=1):
        entry(*arguments)
        report(done)


if __name__ == "__main__":
    load(lambda done: print(done, flush=True))
