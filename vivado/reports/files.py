"""Tells which report a file holds from its text, whatever its name."""

import re
from collections.abc import Callable
from pathlib import Path

from unglare.model.errors import InputError
from unglare.vivado.reports.drc import Drc, read_drc
from unglare.vivado.reports.log import Log, read_log
from unglare.vivado.reports.power import Power, read_power
from unglare.vivado.reports.routing import Routing, read_routing
from unglare.vivado.reports.text import ReportError
from unglare.vivado.reports.timing import Timing, read_timing
from unglare.vivado.reports.utilization import Hierarchy, Utilization, read_utilization

Report = Utilization | Hierarchy | Timing | Routing | Power | Drc | Log

# By title line. The log comes first, since it may quote any of the others.
_READERS: dict[str, Callable[[str], Report]] = {
    r"[#*]+ Vivado v\d.*": read_log,
    "Utilization Design Information": read_utilization,
    "Timing Summary Report": read_timing,
    "Design Route Status": read_routing,
    "Power Report": read_power,
    "Report DRC": read_drc,
}
_TITLE_WITHIN = 16384  # characters
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")  # in what was saved from a terminal


class ForeignFileError(InputError):
    """The file is none of the reports that can be read."""


def read_report(path: Path) -> Report:
    start = read_text(path, _TITLE_WITHIN)
    for title, reader in _READERS.items():
        if re.search(f"^{title}$", start, re.MULTILINE):
            try:
                return reader(read_text(path))
            except ReportError as error:
                raise InputError(f"{path} {error}") from None
            except KeyError as error:
                raise InputError(f"{path} has a table without {error}; write it again") from None
    raise ForeignFileError(
        f"{path} is not one of Vivado's utilization, timing summary, route status, power or DRC "
        "reports, nor its log; name one of those, or a build folder"
    )


def read_text(path: Path, most: int = -1) -> str:
    """With plain line ends. Paths and host names in a report may be in any encoding."""
    try:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            text = _COLOUR_CODE.sub("", file.read(most))
            return "\n".join(line.rstrip() for line in text.split("\n"))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}; check the name") from None
