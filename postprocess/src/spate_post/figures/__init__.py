"""The figures of a result, by name, in the order of the report."""

from spate_post.figures import (
    acceptance,
    causes,
    convergence,
    critical_duration,
    frequency,
    gauged_flow,
    heatmap,
    indices,
    record_floods,
    scenarios,
    sensitivity,
)
from spate_post.figures.base import FigureKind, Options
from spate_post.figures.style import figure_bytes, svg_text

__all__ = ["FIGURES", "FigureKind", "Options", "figure_bytes", "svg_text"]

FIGURES: dict[str, FigureKind] = {
    "frequency": frequency.PEAK,
    "volume": frequency.VOLUME,
    "indices": indices.FIGURE,
    "gauged-flow": gauged_flow.FIGURE,
    "record-floods": record_floods.FIGURE,
    "scenarios": scenarios.FIGURE,
    "heatmap": heatmap.FIGURE,
    "sensitivity": sensitivity.FIGURE,
    "critical-duration": critical_duration.FIGURE,
    "acceptance": acceptance.FIGURE,
    "causes": causes.FIGURE,
    "convergence": convergence.FIGURE,
}
