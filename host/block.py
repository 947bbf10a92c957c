"""All that a block's description imports. docs/adding-a-block.md says how to write one."""

from unglare.model.controls import Choice, Flag, Grid, Level, Number, Several
from unglare.model.description import (
    BYPASS,
    Block,
    Budget,
    Field,
    Frame,
    Limits,
    Option,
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
    "Grid",
    "Level",
    "Limits",
    "Number",
    "Option",
    "Outcome",
    "Setting",
    "Several",
    "Statistic",
    "Table",
    "Timing",
]
