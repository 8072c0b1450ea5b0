"""Pens and colours. Pens differ in weight or dash as well as in colour, so a black and white print reads."""

from dataclasses import dataclass, replace

BLACK, GREY, WHITE = "#000000", "#5a5a5a", "#ffffff"
BLUE, RED, GREEN, BROWN, PURPLE, TEAL = "#12459c", "#b3201b", "#17692f", "#8a4b08", "#66308f", "#00666e"
PALE_GREY, PALE_BLUE, PALE_RED, PALE_GREEN = "#eeeeee", "#dce8f7", "#f3c9c4", "#d9eedb"


@dataclass(frozen=True)
class Pen:
    """A line's `width` in mm, its colour, its `dash` as lengths on and off, and its DXF layer.

    Labels keep off lines if they can, except those of a `background` pen, such as a grid's.
    """

    width: float = 0.35
    colour: str = BLACK
    dash: tuple[float, ...] = ()
    layer: str = "CURVES"
    background: bool = False

    def on(self, layer: str) -> "Pen":
        """The same pen on another layer."""
        return replace(self, layer=layer)


DASHES, SHORT_DASHES, CHAIN, LONG_CHAIN = (3.0, 1.2), (1.2, 0.9), (5.0, 1.0, 0.6, 1.0), (7, 1, 0.6, 1, 0.6, 1)

OUTLINE = Pen(0.45, layer="OUTLINE")
THIN = Pen(0.18, layer="CONSTRUCTION")
DASHED = Pen(0.25, dash=DASHES, layer="CONSTRUCTION")
CENTRELINE = Pen(0.18, dash=CHAIN, layer="CONSTRUCTION")
WATER = Pen(0.35, BLUE, CHAIN, "DESIGN_WATERLINE")
LIMIT = Pen(0.35, RED, DASHES, "LIMITS")
COMPARTMENT = Pen(0.25, layer="COMPARTMENTS")
BORDER = Pen(0.3, layer="AXES")
GRID = Pen(0.13, "#a0a0a0", layer="GRID", background=True)
FINE_GRID = Pen(0.08, "#d8d8d8", layer="GRID", background=True)

# For the curves of one graph, in turn.
CURVES = (
    Pen(0.5, BLUE),
    Pen(0.45, RED, DASHES),
    Pen(0.45, GREEN, CHAIN),
    Pen(0.45, BROWN, SHORT_DASHES),
    Pen(0.45, PURPLE, LONG_CHAIN),
    Pen(0.3, BLACK),
)
