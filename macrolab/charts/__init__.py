"""Charts as plain data. A lesson draws them live in the browser; matplotlib draws them for export and `.plot()`."""

from .chart import Chart, Figure, Table
from .complex_plane import complex_plane
from .marks import Band, Bars, Contours, Heatmap, Line, Mark, Note, Points, Regions, Rule, Span, lines

__all__ = [
    "Band",
    "Bars",
    "Chart",
    "Contours",
    "Figure",
    "Heatmap",
    "Line",
    "Mark",
    "Note",
    "Points",
    "Regions",
    "Rule",
    "Span",
    "Table",
    "complex_plane",
    "lines",
]
