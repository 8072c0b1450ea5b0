"""A midship section with known properties."""

from loftsman.hydrostatics.strength import Plate


def box_girder(bottom=20, side=15, deck=20, *, beam=18, **deck_steel):
    """The plates of a box 10 m deep, by their thicknesses in millimetres."""
    return [
        Plate("Bottom", (0, 0), (beam / 2, 0), bottom),
        Plate("Side", (beam / 2, 0), (beam / 2, 10), side),
        Plate("Deck", (0, 10), (beam / 2, 10), deck, **deck_steel),
    ]
