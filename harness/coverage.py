"""Verilator's line and toggle counts: how a build leaves them in a folder, and how to read them."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

VARIABLE = "UNGLARE_COVERAGE"  # the folder

# Random state at power-up would reach lines and toggle bits that no test does.
OPTIONS = ("--coverage-line", "--coverage-toggle", "--x-initial", "0")

_SAVE = f"""
#include <unistd.h>
#include "verilated_cov.h"
static void save_coverage(VerilatedContext* context) {{
    const char* folder = getenv("{VARIABLE}");
    std::string path = std::string(folder ? folder : "") + "/counts-XXXXXX";
    if (folder && close(mkstemp(path.data())) == 0) context->coveragep()->write(path);
    context->coveragep()->clear();
}}
"""
_DELETE = "delete top;"


@dataclass(frozen=True)
class Point:
    """A block or branch of statements, or one way in which one bit can change."""

    file: str
    is_toggle: bool
    name: str  # the same in every instance, whatever its parameters
    lines: tuple[int, ...]


def is_wanted() -> bool:
    return bool(os.environ.get(VARIABLE))


def saving(wrapper: str) -> str:
    """The wrapper's C++, changed so that each instance leaves a file when it is deleted."""
    assert _DELETE in wrapper
    return _SAVE + wrapper.replace(_DELETE, f"save_coverage(top->contextp()); {_DELETE}")


def points_in(folder: Path) -> dict[Point, bool]:
    """Every point in the folder's files, and whether any instance in any run has hit it."""
    hits: dict[bytes, bool] = {}
    for path in folder.iterdir():
        for line in path.read_bytes().splitlines()[1:]:
            record, _, count = line.rpartition(b"' ")
            hits[record] = count != b"0" or hits.get(record, False)
    points: dict[Point, bool] = {}
    for record, hit in hits.items():
        point = _point(record.decode())
        points[point] = hit or points.get(point, False)
    return points


def _point(record: str) -> Point:
    facts = dict(pair.split("\2") for pair in record.split("\1")[1:])
    file = Path(facts["f"]).name
    if facts["t"] == "toggle":
        return Point(file, True, facts["o"], ())
    name = f"{facts['l']}:{facts['n']} {facts['o']}"
    return Point(file, False, name, tuple(_numbers(facts.get("S") or facts["l"])))


def _numbers(spans: str) -> Iterator[int]:
    for span in spans.split(","):
        first, _, last = span.partition("-")
        yield from range(int(first), int(last or first) + 1)
