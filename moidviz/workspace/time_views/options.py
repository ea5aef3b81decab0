"""The tab's settings."""

from collections.abc import Iterator
from typing import NamedTuple

from moidviz.catalog.times import parse_time
from moidviz.core.progress import Progress
from moidviz.studies.time.dates import parse_step, sample_dates
from moidviz.studies.time.track import Track, follow_pair
from moidviz.workspace.pair import Pair
from moidviz.workspace.settings import Choices, Setting

_DATE = "A date such as 2029-04-13 21:45, a JD or an MJD"
PAGE = Setting("time.page", "Page", "track", {"track": "Over time", "uncertainty": "Uncertainty"})
START = Setting("time.from", "From", "", meaning=f"{_DATE}; empty for the epoch")
END = Setting("time.to", "to", "", meaning=_DATE)
STEP = Setting(
    "time.step", "every", "", meaning="Such as 10s, 5min, 2h, 1d or 1y; empty for 1440 steps"
)
MINIMA = Setting(
    "time.minima", "Other minima", True, meaning="Every other local minimum, with its own sign"
)
NODES = Setting("time.nodes", "d⁺, d⁻", True, meaning="The signed nodal distances")
COMPRESS = Setting(
    "time.compress",
    "Compress",
    True,
    meaning="An axis that is linear near zero and logarithmic beyond",
)
PLAY_SECONDS = Setting(
    "time.play",
    "Playing time",
    60,
    {10: "in 10 s", 60: "in 1 min", 600: "in 10 min"},
    meaning="How long the whole span plays",
)
CLONES = Setting(
    "time.clones",
    "Clones",
    40_000,
    {n: f"{n:,}" for n in (1000, 10_000, 40_000, 100_000, 1_000_000)},
)
SEED = Setting(
    "time.seed", "Seed", 0, stops=range(100), meaning="The same seed gives the same clones"
)
LOOK = Setting(
    "time.look",
    "Viewpoint",
    "ellipsoid",
    {"ellipsoid": "Zoom to the ellipsoid", "overview": "Overview", "moid": "Zoom to MOID"},
)
TRACK_SETTINGS = (START, END, STEP, MINIMA, NODES, COMPRESS)


class Request(NamedTuple):
    """All that a track depends on."""

    pair: Pair
    start: float | None
    end: float | None
    step: float | None

    @classmethod
    def of(cls, pair: Pair, choices: Choices) -> "Request":
        """For a pair as it was before it moved in time; or InputError."""
        start, end = (choices.parsed(setting, parse_time) for setting in (START, END))
        return cls(pair.at_epoch, start, end, choices.parsed(STEP, parse_step))

    def run(self) -> Iterator[Progress[Track | None]]:
        """Follow the pair."""
        yield from follow_pair(self.pair.bodies, sample_dates(self.pair.bodies, *self[1:]))
