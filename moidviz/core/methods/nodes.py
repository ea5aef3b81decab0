"""Newton's method from the two nodes alone."""

import math

from moidviz.core.kernels.methods.nodes import from_node
from moidviz.core.kernels.refine import MINIMUM
from moidviz.core.methods.method import Method, NotApplicable, Outcome, Parameter
from moidviz.core.mutual import ascending_node, nodal_radii
from moidviz.core.orbit import Orbit


def _solve(first: Orbit, second: Orbit, steps: int) -> Outcome:
    node = ascending_node(first, second)
    if node is None:
        raise NotApplicable("needs nodes, and the orbits are coplanar")
    radii = zip(nodal_radii(first, node), nodal_radii(second, node), strict=True)
    runs = []
    for ray, (r1, r2) in zip((node, -node), radii, strict=True):
        if math.isfinite(r1 + r2):
            f1, f2 = (math.atan2(o.axes[1] @ ray, o.axes[0] @ ray) for o in (first, second))
            runs.append(from_node(first.elements, second.elements, f1, f2, steps))
    if not runs:
        raise NotApplicable("needs a node that both orbits reach, and there is none")
    best = min(runs, key=lambda run: run.distance)
    flag = "" if best.kind == MINIMUM else "ends at no minimum"
    flag = flag if best.converged else "does not converge"
    flag = flag if best.distance < math.inf else "ends on an untravelled branch"
    work = f"{sum(len(run.path) - 1 for run in runs)} steps in 2D"
    f1, f2 = best.path[-1].tolist()
    return Outcome(best.distance, f1, f2, flag, work, runs)


NODES = Method(
    "nodes",
    "Newton from the nodes",
    "The tempting shortcut: Newton's method from each mutual node, and the nearer result",
    _solve,
    (Parameter("steps", "The most steps from each node", 20, range(1, 101), True),),
)
