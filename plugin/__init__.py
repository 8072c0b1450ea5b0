"""How people meet it: CadQuery methods, annotations, sheets and the command line."""

from typing import TYPE_CHECKING

from ..offsets._exports import lazy_exports

if TYPE_CHECKING:
    from .booklet import write_booklet
    from .cad.functions.calculations import (
        bonjean_curves,
        compartment,
        cross_curves,
        equilibrium,
        gz_curve,
        hydrostatics,
    )
    from .cad.functions.lofting import loft_offsets
    from .cad.functions.views import annotate_hydrostatics, place_afloat, write_sheets
    from .cad.methods import register
    from .cad.models.model import to_hull
    from .cad.models.weights import assembly_loading

__all__ = [
    "annotate_hydrostatics",
    "assembly_loading",
    "bonjean_curves",
    "compartment",
    "cross_curves",
    "equilibrium",
    "gz_curve",
    "hydrostatics",
    "loft_offsets",
    "place_afloat",
    "register",
    "to_hull",
    "write_booklet",
    "write_sheets",
]

__getattr__, __dir__ = lazy_exports(
    __name__,
    {
        ".booklet": "write_booklet",
        ".cad.functions.calculations": "bonjean_curves compartment cross_curves equilibrium "
        "gz_curve hydrostatics",
        ".cad.functions.lofting": "loft_offsets",
        ".cad.functions.views": "annotate_hydrostatics place_afloat write_sheets",
        ".cad.methods": "register",
        ".cad.models.model": "to_hull",
        ".cad.models.weights": "assembly_loading",
    },
)
