"""The 3D scene of a pair.

The two planes cut each other into four sheets that meet only on the nodal line. Drawing the sheets
from back to front, each with its own part of an orbit, blends translucent layers exactly without
a depth buffer, and so gives the same picture in OpenGL, in software and on paper.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from moidviz.catalog.centres import SUN
from moidviz.core.anomaly import at_eccentric, at_true, tangent_at, true_limit
from moidviz.core.hsets import HSet, h_sets, tau_segment
from moidviz.core.mutual import nodal_radii
from moidviz.core.orbit import Array, Orbit, norm
from moidviz.workspace.analysis import Analysis
from moidviz.workspace.drawing.projection import Projection, clip_line, clip_to_box
from moidviz.workspace.drawing.scene import Scene
from moidviz.workspace.drawing.shapes import (
    ORBIT_COLOURS,
    Drawing,
    Fill,
    Label,
    LegendEntry,
    Line,
    Marker,
    Shape,
    Stroke,
)
from moidviz.workspace.pair import PRIMES
from moidviz.workspace.pair_views import bodies, chords
from moidviz.workspace.pair_views.framing import Patch, frame, viewpoint
from moidviz.workspace.pair_views.sampling import arcs
from moidviz.workspace.settings import Choices, Setting
from moidviz.workspace.units import AU, Unit

LAYERS = {
    "orbits": "Orbits",
    "direction": "Direction of motion",
    "apsides": "Apsides",
    "focus": "Focus",
    "nodes": "Nodal line",
    "planes": "Orbital planes",
    "h_sets": "H-sets",
    "tau": "Segment that realises τ",
    "moid": "MOID segment",
    "chords": "Other critical chords",
    "bodies": "Bodies at the epoch",
    "ellipsoid": "Ellipsoid of the position",
}
DEFAULT_LAYERS = frozenset(LAYERS) - {"chords", "planes"}
LAYER_SETTINGS = {
    name: Setting(f"scene.{name}", title, name in DEFAULT_LAYERS) for name, title in LAYERS.items()
}
_FOCUS: dict[bool, tuple[Shape, str]] = {True: ("sun", "focus"), False: ("dot", "muted")}
_FADES_BELOW = 0.2  # of the region's radius: in a closer view, a sheet would only tint everything
Sheets = dict[tuple[int, float], list[Stroke]]


@dataclass(frozen=True, eq=False)
class SceneOptions:
    """What the user has asked to see."""

    layers: frozenset[str] = DEFAULT_LAYERS
    unit: Unit = AU
    selection: int | None = None
    probe: Array | None = None
    """The two ends of the chord under the pointer on the map."""


def chosen_layers(choices: Choices) -> frozenset[str]:
    """Those that are switched on."""
    return frozenset(name for name, setting in LAYER_SETTINGS.items() if choices[setting])


def pair_scene(analysis: Analysis, options: SceneOptions, seen_from: str = "overview") -> Scene:
    """The scene with its legend, from one of VIEWPOINTS."""
    build, layers = partial(build_scene, analysis, options=options), options.layers
    legend, note = scene_legend(analysis, layers), absences(analysis, layers)
    if seen_from == "ellipsoid" and not bodies.ellipsoids(analysis):
        note = "No ellipsoid: it needs a covariance for this epoch, and the body's place"
    return Scene(build, viewpoint(analysis, seen_from), legend, note, options.unit)


def build_scene(analysis: Analysis, projection: Projection, options: SceneOptions) -> Drawing:
    """The scene in three dimensions, sampled and ordered for one projection."""
    layers, orbits = options.layers, analysis.pair.orbits
    sets = h_sets(*orbits)
    nodes = _nodes(analysis) if "nodes" in layers else Drawing()
    scene = Drawing(_sheets(analysis, sets, projection, layers))
    scene += Drawing(nodes.strokes, nodes.markers)
    for side, orbit in enumerate(orbits):
        if "direction" in layers:
            scene += _arrows(orbit, side)
    details = Drawing(labels=nodes.labels)
    if "focus" in layers:
        centre = analysis.pair.centre
        shape, colour = _FOCUS[centre == SUN]
        details += Drawing(
            markers=[Marker(np.zeros(3), shape, colour, 11, tip=f"The focus: {centre}")]
        )
    if "apsides" in layers:
        details += _apsides(orbits[0], 0) + _apsides(orbits[1], 1)
    if sets and "tau" in layers:
        details += _tau(analysis, sets, projection, options.unit)
    if "ellipsoid" in layers:
        details += bodies.ellipsoid_drawing(analysis, projection)
    if "bodies" in layers:
        details += bodies.body_markers(analysis)
    front = _chords(analysis, options) + _probe(options)
    scene += details + front
    scene.labels = front.labels + details.labels
    return scene


def scene_legend(analysis: Analysis, layers: frozenset[str]) -> list[LegendEntry]:
    """The orbits' names and what the styles mean."""
    entries = [
        LegendEntry(*entry) for entry in zip(analysis.pair.names, ORBIT_COLOURS, strict=True)
    ]
    if "orbits" in layers and analysis.node is not None:
        entries.append(LegendEntry("below the other's plane", "muted", "dashed"))
    if "h_sets" in layers and analysis.bounds.tau is not None:
        entries.append(LegendEntry("H-set", "muted", "fill"))
    if "bodies" in layers and bodies.body_markers(analysis).markers:
        entries.append(LegendEntry("body", "faint", "body"))
    return entries


def absences(analysis: Analysis, layers: frozenset[str]) -> str:
    """Why layers that are switched on are not there."""
    if analysis.node is None and layers & {"nodes", "h_sets", "tau"}:
        return "Coplanar orbits have no nodal line and no H-sets"
    if analysis.bounds.tau is None and layers & {"h_sets", "tau"}:
        return "No H-sets: they need two closed orbits"
    return ""


def _sheets(
    analysis: Analysis,
    sets: tuple[HSet, HSet] | None,
    projection: Projection,
    layers: frozenset[str],
) -> list[Stroke]:
    patches, orbits = frame(analysis).patches, analysis.pair.orbits
    sheets: Sheets = defaultdict(list)
    for side, (orbit, patch) in enumerate(zip(orbits, patches, strict=True)):
        colour = ORBIT_COLOURS[side]
        for half in (1.0, -1.0):
            if "planes" in layers:
                sheets[side, half] += _half_plane(patch, half, colour)
            if sets and "h_sets" in layers:
                sheets[side, half] += _half_h_set(sets[side], patch, half, colour)
        for arc in arcs(orbit, analysis.node, projection) if "orbits" in layers else []:
            half = math.copysign(1, arc.middle @ patch.across)
            # Past the ascending node the first orbit is above the second's plane, and so the
            # second is below the first's.
            below = analysis.node is not None and (half < 0) == (side == 0)
            line = Line(arc.points, colour, 1.7, 8) if below else Line(arc.points, colour, 2.4)
            sheets[side, half].append(line)
    to_viewer = projection.towards_viewer
    order = sorted(sheets, key=lambda key: key[1] * (patches[key[0]].across @ to_viewer))
    strokes = [stroke for key in order for stroke in sheets[key]]
    seen = norm(projection.shift(np.array([projection.width, projection.height])))
    strength = min(seen / (_FADES_BELOW * frame(analysis).radius), 1.0)
    strokes = [
        replace(s, opacity=s.opacity * strength) if isinstance(s, Fill) else s for s in strokes
    ]
    return (
        strokes if analysis.node is not None else sorted(strokes, key=lambda s: isinstance(s, Line))
    )


def _half_plane(patch: Patch, half: float, colour: str) -> list[Stroke]:
    (x0, _), (x1, height) = patch.half(half)
    corners = patch.in_space([(x0, 0), (x0, half * height), (x1, half * height), (x1, 0)])
    return [Fill(corners, colour, 0.07), Line(corners, colour, 1.0, opacity=0.35)]


def _half_h_set(h_set: HSet, patch: Patch, half: float, colour: str) -> list[Stroke]:
    """A W-set, as one convex piece above each vertex, and its zigzag edge."""
    low, high = patch.half(half)
    left, right = h_set.vertices
    x = np.array([min(low[0], left), left, (left + right) / 2, right, max(high[0], right)])
    edge = np.column_stack([x, h_set.edge(x)])
    top = max(high[1], edge[:, 1].max())
    strokes: list[Stroke] = []
    for vee in (edge[:3], edge[2:]):
        piece = clip_to_box(np.vstack([vee, [vee[2, 0], top], [vee[0, 0], top]]), low, high)
        strokes.append(Fill(patch.in_space(piece * (1, half)), colour, 0.11))
    outline = patch.in_space(clip_line(edge, low, high) * (1, half))
    return [*strokes, Line(outline, colour, 1.0, opacity=0.5)]


def _nodes(analysis: Analysis) -> Drawing:
    """The nodal line. M and M′ lie along Z × Z′, as in Mikryukov & Baluev (2019)."""
    node, patches = analysis.node, frame(analysis).patches
    if node is None:
        return Drawing()
    ends = [min(patch.low[0] for patch in patches), max(patch.high[0] for patch in patches)]
    drawing = Drawing()
    for side, orbit in enumerate(analysis.pair.orbits):
        up, down = nodal_radii(orbit, node)
        for letter, x, which in (("M", -down, "descending"), ("N", up, "ascending")):
            if math.isfinite(x):
                text, colour = letter + PRIMES[side], ORBIT_COLOURS[side]
                tip = f"{text}: where {analysis.pair.names[side]} meets the {which} mutual node"
                drawing.markers.append(Marker(x * node, "dot", colour, 7, tip=tip))
                drawing.labels.append(Label(text, np.array([x * node]), colour))
                ends.append(x)
    drawing.strokes.append(Line(np.outer([min(ends), max(ends)], node), "muted", 1.2))
    return drawing


def _arrows(orbit: Orbit, side: int) -> Drawing:
    anomalies = np.array([0.27, -0.62]) * true_limit(orbit)
    return Drawing(
        markers=[
            Marker(point, "arrow", ORBIT_COLOURS[side], 12, tangent_at(orbit, point))
            for point in at_true(orbit, anomalies)
        ]
    )


def _apsides(orbit: Orbit, side: int) -> Drawing:
    drawing = Drawing()
    apsides = [("q", 0.0, "pericentre"), ("Q", math.pi, "apocentre")]
    for letter, u, meaning in apsides[: 0 if orbit.e == 0 else 1 + orbit.closed]:
        text, colour, point = letter + PRIMES[side], ORBIT_COLOURS[side], at_eccentric(orbit, u)
        drawing.markers.append(Marker(point, "square", colour, 6, tip=f"{text}: {meaning}"))
        drawing.labels.append(Label(text, np.array([point]), colour))
    return drawing


def _tau(
    analysis: Analysis, sets: tuple[HSet, HSet], projection: Projection, unit: Unit
) -> Drawing:
    ends = np.array(tau_segment(*sets))
    drawing = Drawing([Line(ends, "tau", 2.4)])
    if math.dist(*projection(ends)) > 2:  # a label on nothing would only mislead
        text = f"τ {unit.show(analysis.bounds.tau or 0.0)}"
        drawing.labels.append(Label(text, ends.mean(axis=0, keepdims=True), "tau"))
    return drawing


def _chords(analysis: Analysis, options: SceneOptions) -> Drawing:
    drawing = Drawing()
    for index in reversed(range(len(analysis.points))):
        point = analysis.points[index]
        is_moid, selected = point is analysis.closest, index == options.selection
        if not (selected or ("moid" if is_moid else "chords") in options.layers):
            continue
        ends = np.array([point.position1, point.position2])
        middle, (shape, colour) = ends.mean(axis=0), chords.style(analysis, index)
        caption = chords.caption(analysis, index, options.unit)
        drawing.strokes.append(Line(ends, colour, 3.0 if is_moid or selected else 1.2))
        drawing.markers += [Marker(end, "dot", colour, 6) for end in ends]
        drawing.markers.append(
            Marker(middle, shape, colour, 15 if is_moid else 10, None, caption, index)
        )
        if selected:
            drawing.markers.append(Marker(middle, "ring", "text", 24))
        if is_moid or selected:
            drawing.labels.insert(0, Label(caption, np.array([middle, *ends]), colour, strong=True))
    return drawing


def _probe(options: SceneOptions) -> Drawing:
    ends = options.probe
    if ends is None:
        return Drawing()
    markers = [
        Marker(end, "dot", colour, 10) for end, colour in zip(ends, ORBIT_COLOURS, strict=True)
    ]
    text = f"d {options.unit.show(math.dist(*ends))}"
    label = Label(text, np.array([ends.mean(axis=0), *ends]), "text", strong=True)
    return Drawing([Line(ends, "text", 1.8)], markers, [label])
