"""`unglare report`, and the table that `unglare build` ends with."""

from dataclasses import asdict
from typing import TYPE_CHECKING

import click

import unglare
from unglare.cli import options
from unglare.cli.columns import columns
from unglare.cli.terminal import Terminal, table
from unglare.cli.verdict import CHECK_FAILED
from unglare.notes import counted, note
from unglare.vivado.resources import LABELS, THESIS_CORE, THESIS_MHZ, THESIS_PART, THESIS_SYSTEM

if TYPE_CHECKING:
    from unglare.vivado.reports.summary import Summary
    from unglare.vivado.reports.timing import Timing
    from unglare.vivado.reports.utilization import Hierarchy

_DEEPEST_SHOWN = 2  # the blocks, inside the core, inside the top


@click.command("report", short_help="Read Vivado's reports, or a build folder.")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@options.budget
@options.as_json
@click.pass_obj
def command(terminal: Terminal, paths: tuple[str, ...], budget: dict[str, str]) -> None:
    """Print resources, timing, routing and power beside the part's capacity and the thesis's
    figures. Exits with 1 if the design failed a check.

    \b
      unglare report unglare-build
      unglare report top_utilization_placed.rpt top_timing_summary_routed.rpt
    """
    summary = unglare.report(*paths, budget=budget)
    if summary.utilization and (boxes := summary.utilization.black_boxes):
        note(f"the contents of {boxes:,} black boxes are not counted; read the placed design's")
    terminal.finish(summary.as_json(), describe(summary))
    if not summary.passed:
        raise click.exceptions.Exit(CHECK_FAILED)


def describe(summary: "Summary") -> str:
    """The figures, then the verdict."""
    parts = [_figures(summary), summary.hierarchy and _instances(summary.hierarchy)]
    parts.append(_facts(summary))
    failed = click.style("FAIL", fg="red", bold=True)
    parts.append("\n".join(f"{failed}  {failure}" for failure in summary.failures))
    if summary.passed and summary.timing:
        parts.append(f"{click.style('PASS', fg='green', bold=True)}  timing is met")
    return "\n\n".join(part for part in parts if part)


def _figures(summary: "Summary") -> str | None:
    is_system = summary.target == "system"
    rows = [["", "design", "available", "share", "budget", "thesis"]]
    if summary.used:
        available = asdict(summary.available) if summary.available else {}
        thesis = asdict(THESIS_SYSTEM if is_system else THESIS_CORE)
        for name, used in asdict(summary.used).items():
            capacity = available.get(name)
            share = f"{used / capacity:.1%}" if capacity else ""
            rest = (_number(summary.budget.get(name)), _number(thesis[name]))
            rows.append([LABELS[name], _number(used), _number(capacity), share, *rest])
    if summary.timing and (clock := summary.timing.critical_clock):
        thesis_mhz = "" if is_system else f"{THESIS_MHZ}"
        rows.append(["Fmax in MHz", f"{clock.fmax_mhz:.1f}", "", "", "", thesis_mhz])
    if len(rows) == 1:
        return None
    what = "whole camera" if is_system else "core alone"
    return f"{columns(rows)}\n  (thesis: Wu and Wu's {what}, on {THESIS_PART})"


def _instances(hierarchy: "Hierarchy") -> str:
    return columns(
        [["instance", *LABELS.values()]]
        + [
            ["  " * row.depth + row.name, *map(_number, asdict(row.used).values())]
            for row in hierarchy.instances
            if row.depth <= _DEEPEST_SHOWN
        ]
    )


def _facts(summary: "Summary") -> str:
    rows = {"part": summary.device}
    if timing := summary.timing:
        rows["clocks"] = ", ".join(f"{c.name} at {c.mhz:g} MHz" for c in timing.clocks) or "none"
        rows["slack"] = _slacks(timing)
    if routing := summary.routing:
        rows["routed"] = f"{routing.fully_routed_nets:,} of {counted(routing.routable_nets, 'net')}"
    if power := summary.power:
        rows["power"] = (
            f"{power.total_w} W: {power.dynamic_w} dynamic, {power.static_w} static; "
            f"junction at {power.junction_c} C; {power.confidence.lower()} confidence"
        )
    if drc := summary.drc:
        broken = ", ".join(f"{r.rule} x{r.count} ({r.severity.lower()})" for r in drc.rules)
        rows["design rules"] = broken or "none broken"
    if log := summary.log:
        rows["messages"] = ", ".join(
            counted(len(log.with_severity(severity)), severity.lower())
            for severity in ("ERROR", "CRITICAL WARNING", "WARNING")
        )
    return table(rows)


def _slacks(timing: "Timing") -> str:
    return ", ".join(
        f"{name} {slack.worst:+.3f} ns" if slack.timed else f"{name} not timed"
        for name, slack in timing.checks.items()
    )


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:,.10g}"
