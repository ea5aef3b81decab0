"""``moidviz surface``: bounds on a grid, as CSV."""

import numpy as np

from moidviz.cli.common import Parser, announce_compiling, follow, number, write_csv
from moidviz.core.errors import InputError
from moidviz.core.extremes.plane import PLANES, Q_OMEGA_PRIME, Reference
from moidviz.core.orbit import Orbit
from moidviz.studies.surfaces import GRID, bounds_on_grid, usual_q_range

_MOST_POINTS = 2000
_Q_RANGE = (1e-6, 1e6)  # of --q-max, as a multiple of q′


def run(words: list[str]) -> int:
    """Print q, y, lower and upper."""
    parser = Parser(
        "surface",
        "Print the least and greatest nodal distance or MOID over a plane of two elements, as the "
        "others vary with e <= 1 (Gronchi & Niederman 2020).",
        "The columns are q, y, lower and upper. y is e from 0 to 1, or degrees from 0 to 90.",
    )
    parser.add_argument("--plane", choices=PLANES, default="q-omega", help="default: q-omega")
    parser.add_argument("--q-prime", metavar="X", type=number, default=1.0, help="default: 1")
    parser.add_argument("--e-prime", metavar="X", type=number, default=0.0, help="default: 0")
    parser.add_argument(
        "--quantity", choices=("nodal", "moid"), default="nodal", help="default: nodal"
    )
    parser.add_argument(
        "--grid", metavar="N", type=int, default=GRID, help=f"N × N points (default: {GRID})"
    )
    parser.add_argument(
        "--q-max", metavar="X", type=number, help="default: 1.3 Q′, or 5.2 q′ if that is less"
    )
    arguments = parser.parse_args(words)
    plane, count = PLANES[arguments.plane], arguments.grid
    reference = _reference(arguments.q_prime, arguments.e_prime)
    q_max = usual_q_range(reference.e) * reference.q if arguments.q_max is None else arguments.q_max
    if not _Q_RANGE[0] <= q_max / reference.q <= _Q_RANGE[1]:
        raise InputError(
            f"--q-max must be from {_Q_RANGE[0]:g} to {_Q_RANGE[1]:g} times q′ (got {q_max:g})"
        )
    if not 2 <= count <= _MOST_POINTS:
        raise InputError(f"--grid must be from 2 to {_MOST_POINTS} (got {count})")
    q, y = q_max * np.arange(1, count + 1) / count, np.linspace(0, plane.y_limit, count)
    of_moid = arguments.quantity == "moid"
    if of_moid and (reference.e or plane is Q_OMEGA_PRIME):
        announce_compiling("many")
    lower, upper = follow(bounds_on_grid(plane, reference, of_moid, q, y))
    columns = (values.T.ravel().tolist() for values in (*np.meshgrid(q, y), lower, upper))
    write_csv(("q", "y", "lower", "upper"), zip(*columns, strict=True))
    return 0


def _reference(q: float, e: float) -> Reference:
    try:
        orbit = Orbit(q, e)
    except InputError as error:
        raise InputError(f"--q-prime and --e-prime make no orbit: {error}") from None
    if not orbit.closed:
        raise InputError(
            f"the bounds need a closed second orbit: --e-prime must be below 1 (got {e:g})"
        )
    return Reference(q, e)
