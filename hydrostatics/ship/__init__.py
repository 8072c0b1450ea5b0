"""Ship files, tanks and loading conditions."""

from typing import TYPE_CHECKING

from ...offsets._exports import lazy_exports

if TYPE_CHECKING:
    from .file import read_ship
    from .lists.weights import read_weights
    from .model import Condition, Ship, Weight, Windage
    from .report import ConditionReport, condition_report
    from .tanks import CapacityTable, SoundingTable, capacity_table, sounding_table

__all__ = [
    "CapacityTable",
    "Condition",
    "ConditionReport",
    "Ship",
    "SoundingTable",
    "Weight",
    "Windage",
    "capacity_table",
    "condition_report",
    "read_ship",
    "read_weights",
    "sounding_table",
]

__getattr__, __dir__ = lazy_exports(
    __name__,
    {
        ".file": "read_ship",
        ".model": "Condition Ship Weight Windage",
        ".report": "ConditionReport condition_report",
        ".tanks": "CapacityTable SoundingTable capacity_table sounding_table",
        ".lists.weights": "read_weights",
    },
)
