"""Prints a verdict, for `verify`, `check` and `demo`."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from unglare.cli import steps
from unglare.cli.terminal import Terminal, table
from unglare.notes import counted

if TYPE_CHECKING:
    from unglare.harness.verdict import Verdict

CHECK_FAILED = 1


def finish(terminal: Terminal, verdict: "Verdict", folder: str | None) -> None:
    """Print `verdict`, whose report is in `folder`, and exit with 1 if it failed."""
    terminal.finish(*described(terminal, verdict, folder))
    exit_unless_passed(verdict)


def exit_unless_passed(verdict: "Verdict") -> None:
    if not verdict.passed:
        raise click.exceptions.Exit(CHECK_FAILED)


def described(
    terminal: Terminal, verdict: "Verdict", folder: str | None, what: str = "the Verilog"
) -> tuple[Mapping[str, object], str]:
    """As JSON and as text."""
    from unglare.web.report import REPORT

    design, subject, first = verdict.design, verdict.subject, verdict.first_mismatch
    repeat = _repeat(terminal.arguments) if first else None
    report = None if folder is None else str(Path(folder, REPORT))
    result = {
        "frames": verdict.frames,
        "pixels": verdict.pixels,
        "mismatches": verdict.mismatches,
        "cycles": verdict.cycles,
        "latency_cycles": verdict.latency_cycles,
        "first_mismatch": asdict(first) if first else None,
        "compared": verdict.compared,
        "params": design and design.pipeline.params.model_dump(),
        "simulator": verdict.simulator,
        "sources": {"origin": subject.origin, "digest": subject.digest, "files": subject.verilog},
        "report": report,
        "repeat": repeat,
        "trace": verdict.trace and steps.as_json(verdict.trace),
    }
    if first:
        headline = f"{click.style('FAIL', fg='red', bold=True)}  {first.message}"
    else:
        headline = f"{click.style('PASS', fg='green', bold=True)}  {what} matches the model"
    rows = {
        "mismatches": f"{verdict.mismatches:,} in {counted(verdict.frames, 'frame')}, "
        f"{verdict.pixels:,} pixels"
        if verdict.frames
        else None,
        "clock": f"{first.cycle:,}" if first and first.cycle else None,
        "compared": ", ".join(verdict.compared),
        "cycles": f"{verdict.cycles:,}"
        + (f", with a latency of {verdict.latency_cycles:,}" if verdict.latency_cycles else "")
        if verdict.cycles
        else None,
        "simulator": verdict.simulator,
        "sources": subject.origin,
        "digest": subject.digest,
        "report": report,
        "repeat": repeat,
        **(steps.viewers(verdict.trace) if verdict.trace else {}),
    }
    pixel = steps.pixel_table(verdict.trace) if verdict.trace else ""
    return result, f"{headline}\n{table(rows)}\n\n{pixel}".rstrip()


def _repeat(arguments: Sequence[str]) -> str:
    """Stalls and unreset state follow from the seed, so the same flags give the same failure."""
    return shlex.join(["unglare", *(word for word in arguments if word != "--json")])
