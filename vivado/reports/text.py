"""What Vivado's reports have in common: a header, numbered sections and boxed tables."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

Row = dict[str, str]

_RULE = re.compile(r"\+(-+\+)+")
_SECTION = re.compile(r"^\d+\.[\d.]* \S.*$", re.MULTILINE)


class ReportError(Exception):
    """What is wrong with a report's text, worded to follow the file's name."""


class CutOffError(ReportError):
    def __init__(self) -> None:
        super().__init__("is cut off; copy it again, or have Vivado write it again")


@dataclass(frozen=True)
class Header:
    release: str | None
    device: str | None
    state: str | None  # how far the design had come, such as "Routed"


def read_header(text: str) -> Header:
    release = find(r"^\| Tool Version\s*: Vivado v\.?(\S+)", text)
    return Header(release, header_field("Device", text), header_field("Design State", text))


def header_field(name: str, text: str) -> str | None:
    return find(rf"^\| {name}\s*: (.*\S)", text)


def find(pattern: str, text: str) -> str | None:
    """The first group of the first match, with `^` at any line's start."""
    match = re.search(pattern, text, re.MULTILINE)
    return match[1] if match else None


def number(cell: str) -> float:
    """The figure that starts a cell, such as `24.5`, `<0.001` or `826(3.97%)`."""
    match = re.match(r"\s*[<>]?(-?\d+(\.\d+)?)", cell)
    if not match:
        raise ReportError(f"has '{cell.strip()}' where a number belongs; write the report again")
    return float(match[1])


def boxed_lines(text: str) -> Iterator[list[list[str]]]:
    """Each `+---+` table as lines of cells. A cell keeps its indent, which shows nesting."""
    for table in re.finditer(r"^\+-.*\n(?:[|+].*\n)+", text, re.MULTILINE):
        lines = (line for line in table[0].splitlines() if line.startswith("|"))
        if cells := [[cell[1:].rstrip() for cell in line.split("|")[1:-1]] for line in lines]:
            yield cells


def boxed_rows(text: str, *headings: str) -> list[Row]:
    """The rows, keyed by heading, of every table that has all of `headings`."""
    rows = []
    for first, *rest in boxed_lines(text):
        names = [cell.strip() for cell in first]
        if set(headings) <= set(names):
            rows += [
                dict(zip(names, line, strict=True)) for line in rest if len(line) == len(names)
            ]
    return rows


def check_whole(text: str) -> None:
    """The last section that the table of contents promises is there, and its table is closed."""
    contents = find(r"^Table of Contents\n-+\n((?:.+\n)+)", text)
    promised = _SECTION.findall(contents or "")
    if not promised or text.count(f"\n{promised[-1]}\n") < 2 or not text.endswith("\n"):
        raise CutOffError
    last_section = text.rpartition(f"\n{promised[-1]}\n")[2]
    table = [line for line in last_section.splitlines() if line.startswith(("+", "|"))]
    if table and (len(table) < 3 or not _RULE.fullmatch(table[-1])):
        raise CutOffError
