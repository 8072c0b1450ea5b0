"""Heeling loads, stability on a wave, and the inclining test."""

from typing import TYPE_CHECKING

from ...offsets._exports import lazy_exports

if TYPE_CHECKING:
    from .inclining import IncliningResult, lightship_from_inclining
    from .loads import Gust, HeelingMoment, ShiftedWeight, SteadyWind, Towline, Turning
    from .on_wave import WaveStability, design_wave, wave_stability
    from .readings import IncliningTest, Shift
    from .record import read_inclining
    from .response import HeelingResponse, heel_under

__all__ = [
    "Gust",
    "HeelingMoment",
    "HeelingResponse",
    "IncliningResult",
    "IncliningTest",
    "Shift",
    "ShiftedWeight",
    "SteadyWind",
    "Towline",
    "Turning",
    "WaveStability",
    "design_wave",
    "heel_under",
    "lightship_from_inclining",
    "read_inclining",
    "wave_stability",
]

__getattr__, __dir__ = lazy_exports(
    __name__,
    {
        ".inclining": "IncliningResult lightship_from_inclining",
        ".loads": "Gust HeelingMoment ShiftedWeight SteadyWind Towline Turning",
        ".on_wave": "WaveStability design_wave wave_stability",
        ".readings": "IncliningTest Shift",
        ".record": "read_inclining",
        ".response": "HeelingResponse heel_under",
    },
)
