"""Prints a verdict, for `verify` and `demo`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from unglare.cli.terminal import Terminal, table
from unglare.notes import counted

if TYPE_CHECKING:
    from unglare.harness.verification import Verdict

CHECK_FAILED = 1


def finish(terminal: Terminal, verdict: "Verdict", folder: str | None) -> None:
    """Print `verdict`, whose report is in `folder`, and exit with 1 if it failed."""
    from unglare.web.report import REPORT

    design, first = verdict.design, verdict.first_mismatch
    report = None if folder is None else str(Path(folder, REPORT))
    result = {
        "frames": verdict.frames,
        "pixels": verdict.pixels,
        "mismatches": verdict.mismatches,
        "cycles": verdict.cycles,
        "latency_cycles": verdict.latency_cycles,
        "first_mismatch": asdict(first) if first else None,
        "compared": verdict.compared,
        "params": design.pipeline.params.model_dump(),
        "simulator": verdict.simulator,
        "sources": {"origin": design.origin, "digest": design.digest, "files": design.verilog},
        "report": report,
    }
    if first:
        headline = f"{click.style('FAIL', fg='red', bold=True)}  {first.message}"
    else:
        headline = f"{click.style('PASS', fg='green', bold=True)}  the Verilog matches the C model"
    rows = {
        "mismatches": f"{verdict.mismatches:,} in {counted(verdict.frames, 'frame')}, "
        f"{verdict.pixels:,} pixels",
        "compared": ", ".join(verdict.compared),
        "cycles": f"{verdict.cycles:,}"
        + (f", with a latency of {verdict.latency_cycles:,}" if verdict.latency_cycles else ""),
        "simulator": verdict.simulator,
        "sources": design.origin,
        "digest": design.digest,
        "report": report,
    }
    terminal.finish(result, f"{headline}\n{table(rows)}")
    if not verdict.passed:
        raise click.exceptions.Exit(CHECK_FAILED)
