"""The page of any one method."""

from moidviz.core.methods.registry import METHODS, Trial
from moidviz.workspace.analysis import Analysis
from moidviz.workspace.method_views.comparison import parameters
from moidviz.workspace.method_views.detail import Detail
from moidviz.workspace.method_views.polynomial import polynomial_detail
from moidviz.workspace.method_views.profiles import direct_detail, nodes_detail, sdg_detail
from moidviz.workspace.method_views.series import series_detail
from moidviz.workspace.settings import Choices
from moidviz.workspace.units import Unit


def method_detail(
    analysis: Analysis, trial: Trial, unit: Unit, choices: Choices, probe: float | None = None
) -> Detail:
    """How a method went on a pair. ``probe`` is an anomaly that the user points at, in degrees."""
    name, trace = trial.method.name, trial.outcome.trace
    given = parameters(name, choices)
    match name:
        case "algebraic":
            return polynomial_detail(analysis, trace, unit, choices)
        case "direct":
            return direct_detail(analysis, trace, unit)
        case "sdg":
            return sdg_detail(analysis, trace, given["grid"], unit, probe)
        case "nodes":
            return nodes_detail(analysis, trace, unit)
    return series_detail(analysis, METHODS[name], given, unit)
