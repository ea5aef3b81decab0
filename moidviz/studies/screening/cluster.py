"""Running blocks on a Dask cluster, whose workers have moidviz installed."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from moidviz.core.close_pairs import Block, Found, close_pairs
from moidviz.core.errors import InputError

_CONNECT_S = 10
_AHEAD = 4  # blocks under way for each of the cluster's threads
_RECOUNT = 50  # blocks after which the threads are counted anew


def run_on_cluster(
    address: str, tell: Callable[[str], None], work: Iterable[Block]
) -> Iterator[Found]:
    """A ``Runner``. A block carries its own data, so any worker can redo that of a lost one."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'moidviz[dask]'") from None
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        under_way: deque[Any] = deque()
        try:
            for number, block in enumerate(work):
                if number % _RECOUNT == 0 and not (threads := sum(client.nthreads().values())):
                    tell("waiting for the cluster to have a worker")
                under_way.append(client.submit(close_pairs, block, pure=False, priority=-number))
                while len(under_way) > _AHEAD * max(threads, 1):
                    yield under_way.popleft().result()
            while under_way:
                yield under_way.popleft().result()
        except Exception as error:  # whatever a worker raised, or the loss of the scheduler
            raise InputError(f"the cluster failed: {type(error).__name__}: {error}") from None
