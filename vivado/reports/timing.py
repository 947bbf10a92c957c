"""Reads `report_timing_summary`."""

import math
import re
from dataclasses import dataclass

from unglare.vivado.reports.text import (
    CutOffError,
    Header,
    ReportError,
    Row,
    header_field,
    number,
    read_header,
)


@dataclass(frozen=True)
class Slack:
    """One kind of check, in ns. None was printed as NA; infinity means that no path was timed."""

    worst: float | None
    total: float | None
    failing_endpoints: int | None
    endpoints: int | None

    @property
    def timed(self) -> bool:
        return self.worst is not None and math.isfinite(self.worst)

    @property
    def missed(self) -> bool:
        return bool(self.failing_endpoints) or (self.worst or 0) < 0


@dataclass(frozen=True)
class Clock:
    name: str
    period_ns: float
    mhz: float
    generated: bool
    wns: float | None  # among the paths that start and end on this clock

    @property
    def fmax_mhz(self) -> float | None:
        if self.wns is None or self.wns >= self.period_ns:
            return None
        return round(1000 / (self.period_ns - self.wns), 2)


@dataclass(frozen=True)
class Timing:
    header: Header
    setup: Slack
    hold: Slack
    pulse_width: Slack
    verdict: str  # Vivado's own sentence, which says "met" even if nothing was timed
    clocks: tuple[Clock, ...]

    @property
    def checks(self) -> dict[str, Slack]:
        return {"setup": self.setup, "hold": self.hold, "pulse width": self.pulse_width}

    @property
    def met(self) -> bool | None:
        """None if no setup path was timed."""
        if "not met" in self.verdict or any(slack.missed for slack in self.checks.values()):
            return False
        return True if self.setup.timed else None

    @property
    def critical_clock(self) -> Clock | None:
        """The clock with the least setup slack."""
        timed = (clock for clock in self.clocks if clock.fmax_mhz is not None)
        return min(timed, key=lambda clock: clock.wns or 0, default=None)


def read_timing(text: str) -> Timing:
    within_clocks = _table(_section("Intra Clock Table", text))
    _check_whole(text, within_clocks)
    summary = _section("Design Timing Summary", text)
    totals, verdict = _table(summary), re.search(r"^\w.* constraints.*\.$", summary, re.MULTILINE)
    if not totals or not verdict:
        raise ReportError("has no figures under 'Design Timing Summary'; write the report again")

    wns = {row["Clock"].strip(): _figure(row, "WNS(ns)") for row in within_clocks}
    clocks = tuple(
        Clock(
            name=row["Clock"].strip(),
            period_ns=number(row.get("Period(ns)", "")),
            mhz=number(row.get("Frequency(MHz)", "")),
            generated=row["Clock"].startswith(" "),
            wns=wns.get(row["Clock"].strip()),
        )
        for row in _table(_section("Clock Summary", text))
    )
    setup, hold, pulse_width = (_slack(totals[0], check) for check in ("NS", "HS", "PWS"))
    return Timing(read_header(text), setup, hold, pulse_width, verdict[0], clocks)


def _section(title: str, text: str) -> str:
    match = re.search(rf"^\| {title}\n\| -+\n-+\n(.*?)^-+\n\| ", text, re.MULTILINE | re.DOTALL)
    if not match:
        raise CutOffError
    return match[1]


def _table(section: str) -> list[Row]:
    """Rows under a line of headings and a line of dashes. Cells may be blank."""
    match = re.search(r"^(.*\S.*)\n( *-+(?: +-+)+) *\n((?:.*\S.*\n)*)", section, re.MULTILINE)
    if not match:
        return []
    headings = re.split(r" {2,}", match[1].strip())
    rules = list(re.finditer("-+", match[2]))
    if len(headings) != len(rules):
        raise ReportError("has a table whose headings do not fit its columns; write it again")
    return [_cells(line, dict(zip(headings, rules, strict=True))) for line in match[3].splitlines()]


def _cells(line: str, rules: dict[str, re.Match[str]]) -> Row:
    """Names are aligned left and figures right, so a cell always overlaps its column's dashes."""
    row = {}
    for cell in re.finditer(r"(?:^ *)?(?:\{.*?\}|\S+)", line):
        for heading, rule in rules.items():
            if cell.start() < rule.end() and rule.start() < cell.end():
                row[heading] = cell[0]
                break
    return row


def _figure(row: Row, heading: str) -> float | None:
    cell = row.get(heading, "NA").strip()
    if cell == "NA":
        return None
    return float(cell) if cell in ("inf", "-inf") else number(cell)


def _slack(totals: Row, check: str) -> Slack:
    failing, endpoints = (_figure(totals, f"T{check} {n} Endpoints") for n in ("Failing", "Total"))
    return Slack(
        worst=_figure(totals, f"W{check}(ns)"),
        total=_figure(totals, f"T{check}(ns)"),
        failing_endpoints=None if failing is None else int(failing),
        endpoints=None if endpoints is None else int(endpoints),
    )


def _check_whole(text: str, within_clocks: list[Row]) -> None:
    """This report has no closing line, so look for what the tables promise of its details."""
    command = header_field("Command", text) or ""
    if "-no_detailed_paths" in command:
        return
    clocks_checked = sum(_figure(row, "WPWS(ns)") is not None for row in within_clocks)
    groups = len(within_clocks) + sum(
        len(_table(_section(title, text)))
        for title in ("User Ignored Path Table", "Unconstrained Path Table")
        if "-report_unconstrained" in command and f"\n| {title}\n" in text
    )
    last_path = text.rpartition("\nSlack")[2] if "\nSlack" in text else None
    if (
        "\n| Timing Details\n" not in text
        or not text.endswith("\n")
        or text.count("\nPulse Width Checks\n") < clocks_checked
        or text.count("\nFrom Clock:") < groups
        or (last_path is not None and not _is_whole_path(last_path))
    ):
        raise CutOffError


def _is_whole_path(path: str) -> bool:
    if re.match(r"\s*:\s*inf", path):  # an untimed path ends with its second rule
        return len(re.findall(r"^ +-+ +-+$", path, re.MULTILINE)) >= 2
    return re.search(r"^ +slack ", path, re.MULTILINE) is not None
