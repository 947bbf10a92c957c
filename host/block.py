"""All that a block's description imports. docs/adding-a-block.md says how to write one."""

from unglare.model.controls import Choice, Flag, Level, Number, Several
from unglare.model.description import (
    BYPASS,
    Block,
    Budget,
    Field,
    Frame,
    Limits,
    Outcome,
    Setting,
    Statistic,
    Table,
    Timing,
)
from unglare.model.stream import Format, Geometry

__all__ = [
    "BYPASS",
    "Block",
    "Budget",
    "Choice",
    "Field",
    "Flag",
    "Format",
    "Frame",
    "Geometry",
    "Level",
    "Limits",
    "Number",
    "Outcome",
    "Setting",
    "Several",
    "Statistic",
    "Table",
    "Timing",
]
