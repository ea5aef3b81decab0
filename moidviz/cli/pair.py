"""``moidviz pair``: the numbers of one pair."""

import json
import math
from dataclasses import asdict
from typing import Any

from moidviz.catalog.body import Body
from moidviz.catalog.elements_text import format_elements
from moidviz.cli.common import Parser, solved
from moidviz.workspace import summary
from moidviz.workspace.analysis import Analysis

_POINT_KEYS = ("kind", "distance", "error", "f1", "f2")


def run(words: list[str]) -> int:
    """Print the MOID, the critical points and the bounds."""
    parser = Parser("pair", "Print the MOID of two orbits, every critical point, and the bounds.")
    parser.add_pair()
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    arguments = parser.parse_args(words)
    analysis = solved(arguments)
    print(json.dumps(_record(analysis), indent=2) if arguments.json else _report(analysis))
    return 0


def _record(analysis: Analysis) -> dict[str, Any]:
    moid = analysis.moid
    numbers = {"moid": moid.distance, "error": moid.error, "f1": moid.f1, "f2": moid.f2}
    return {
        **{key: value if math.isfinite(value) else None for key, value in numbers.items()},
        "reliable": moid.reliable,
        "special": moid.special,
        "continuum": analysis.points.continuum,
        "critical_points": [{key: getattr(p, key) for key in _POINT_KEYS} for p in analysis.points],
        "bounds": asdict(analysis.bounds),
        "first": _body_record(analysis.pair.first),
        "second": _body_record(analysis.pair.second),
    }


def _body_record(body: Body) -> dict[str, Any]:
    return {"name": body.name or None, **asdict(body.orbit), "epoch": body.epoch}


def _report(analysis: Analysis) -> str:
    moid, (first, second) = analysis.moid, analysis.pair.bodies
    lines = []
    for side, body, partner in (("first", first, second), ("second", second, first)):
        about = summary.provenance(body, partner).replace(" · ", "; ").replace("\u00a0", " ")
        title = f"{body.name}: {about}" if body.name else about
        lines += [f"{side:8}{title}", f"{'':8}{format_elements(body.orbit)}"]
    verdict = "verified" if moid.reliable else "NOT VERIFIED"
    lines += ["", f"MOID {moid.distance!r} au +/- {moid.error:.1e}, {verdict}"]
    lines += filter(None, [summary.special_case(analysis)])
    lines += ["", f"{'kind':12}{'distance (au)':25}{'f1 (deg)':25}f2 (deg)"]
    lines += [f"{p.kind:12}{p.distance!r:25}{p.f1!r:25}{p.f2!r}" for p in analysis.points]
    lines += ["", f"{'mutual_inclination':21}{analysis.pair.mutual.inclination!r}"]
    for name, value in asdict(analysis.bounds).items():
        lines.append(f"{name:21}{'undefined' if value is None else value}")
    return "\n".join(lines)
