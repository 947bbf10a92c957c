"""Reads `report_utilization`, flat or by hierarchy."""

from collections.abc import Mapping
from dataclasses import dataclass

from unglare.vivado.reports.text import (
    CutOffError,
    Header,
    ReportError,
    Row,
    boxed_rows,
    check_whole,
    number,
    read_header,
)
from unglare.vivado.resources import Resources

# 7-series, then UltraScale, then Versal. The flow's Tcl looks for the same rows.
SITE_TYPES = {
    "lut": ("Slice LUTs", "CLB LUTs"),
    "ff": ("Slice Registers", "CLB Registers", "Registers"),
    "bram": ("Block RAM Tile",),
    "dsp": ("DSPs", "DSP Slices"),
}


@dataclass(frozen=True)
class Utilization:
    header: Header
    used: Resources
    available: Resources
    black_boxes: int  # modules whose contents are not counted


@dataclass(frozen=True)
class Instance:
    """A row of the hierarchy. A name in brackets stands for an instance's own logic."""

    name: str
    module: str
    depth: int
    used: Resources


@dataclass(frozen=True)
class Hierarchy:
    header: Header
    instances: tuple[Instance, ...]  # the top first


def read_utilization(text: str) -> Utilization | Hierarchy:
    check_whole(text)
    if "Utilization by Hierarchy" in text:
        instances = tuple(map(_instance, boxed_rows(text, "Instance", "Module")))
        if not instances:
            raise CutOffError
        return Hierarchy(read_header(text), instances)

    sites: dict[str, Row] = {}
    for row in boxed_rows(text, "Site Type", "Used", "Available"):
        sites.setdefault(row["Site Type"].strip(" *"), row)
    rows = [sites[_first_present(sites, names)] for names in SITE_TYPES.values()]
    used, available = (
        _resources(*(number(row[column]) for row in rows)) for column in ("Used", "Available")
    )
    black_boxes = text.rpartition(". Black Boxes\n")[2].partition(". Instantiated Netlists")[0]
    count = len(boxed_rows(black_boxes, "Ref Name")) if ". Black Boxes\n" in text else 0
    return Utilization(read_header(text), used, available, count)


def _instance(row: Row) -> Instance:
    def count(*headings: str) -> float:
        return number(row[_first_present(row, headings)])

    name = row["Instance"].strip()
    tiles = count("RAMB36") + count("RAMB18") / 2
    used = _resources(count("Total LUTs"), count("FFs"), tiles, count("DSP Blocks", "DSP48 Blocks"))
    return Instance(name, row["Module"].strip(), row["Instance"].index(name) // 2, used)


def _resources(lut: float, ff: float, bram: float, dsp: float) -> Resources:
    return Resources(int(lut), int(ff), bram, int(dsp))


def _first_present(table: Mapping[str, object], names: tuple[str, ...]) -> str:
    for name in names:
        if name in table:
            return name
    raise ReportError(f"has no '{names[0]}' in its tables; write it again with no other options")
