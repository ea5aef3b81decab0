"""An orbit together with what is known about it."""

from dataclasses import dataclass

import erfa

from moidviz.core.orbit import Orbit

J2000 = 2451545.0


@dataclass(frozen=True)
class Body:
    """A named orbit."""

    name: str
    orbit: Orbit
    source: str = ""
    epoch: float | None = None
    """The Julian date (TDB) at which the elements osculate."""
    planet: bool = False
    """Whether the orbit is an ephemeris's, to be taken anew at each partner's epoch."""
    warning: str = ""


def calendar_date(julian_date: float) -> str:
    """The date in the Gregorian calendar, as 2025-11-21."""
    year, month, day, _ = erfa.jd2cal(julian_date, 0.0)
    return f"{year:04d}-{month:02d}-{day:02d}"
