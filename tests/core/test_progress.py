import pytest

from moidviz.core import progress


@pytest.mark.parametrize("seconds_each", [1e-6, 1e-3, 0.02])
def test_parts_cover_every_item_once_and_none_takes_long(monkeypatch, seconds_each):
    clock, done, sizes = [0.0], [], []
    monkeypatch.setattr(progress.time, "monotonic", lambda: clock[0])
    for part in progress.paced(5000, 1500):
        done += range(part.start, part.stop)
        sizes.append(part.stop - part.start)
        clock[0] += sizes[-1] * seconds_each
    assert done == list(range(5000))
    assert max(sizes) == pytest.approx(min(0.5 / seconds_each, 1500), abs=1)
