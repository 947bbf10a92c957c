"""Builds a pipeline in Vivado."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from unglare.jobs.arguments import Location, check_output
from unglare.jobs.export import chosen_design
from unglare.vivado.flow import Build, run_flow
from unglare.vivado.job import plan_job


def build(
    output: Location = "unglare-build",
    *,
    target: str | None = None,
    board: Location | None = None,
    part: str | None = None,
    clock: float | None = None,
    budget: Mapping[str, float | str] | None = None,
    vivado: Location | None = None,
    dry_run: bool = False,
    force: bool = False,
    **design: Any,
) -> Build:
    """Write the folder `output` and run Vivado in it. Further keywords are those of `export`."""
    check_output(output)
    job = plan_job(target, board=board, part=part, clock_mhz=clock, budget=budget)
    return run_flow(
        chosen_design(**design), job, Path(output), vivado=vivado, dry_run=dry_run, force=force
    )
