"""The Vivado flow from end to end: write the folder, run it, judge what comes back."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from unglare.model.errors import InputError
from unglare.rtl.design import Design
from unglare.vivado.folder import write_folder
from unglare.vivado.job import Job
from unglare.vivado.launcher import find_vivado, run_vivado
from unglare.vivado.manifest import Manifest
from unglare.vivado.reports.gather import summarise, what_is_missing
from unglare.vivado.reports.summary import Summary


@dataclass(frozen=True)
class Build:
    folder: Path
    manifest: Manifest
    summary: Summary | None  # None after a dry run

    @property
    def passed(self) -> bool:
        return self.summary is None or self.summary.passed

    @property
    def reports(self) -> list[str]:
        return self._written(self.manifest.reports)

    @property
    def outputs(self) -> list[str]:
        return self._written(self.manifest.outputs)

    def _written(self, names: list[str]) -> list[str]:
        """Relative to the folder. After a dry run, what Vivado will write."""
        return [name for name in names if self.summary is None or (self.folder / name).exists()]


def run_flow(
    design: Design,
    job: Job,
    folder: Path,
    *,
    vivado: str | PathLike[str] | None = None,
    dry_run: bool = False,
    force: bool = False,
) -> Build:
    program = None if dry_run else find_vivado(vivado)  # first, while an earlier build is intact
    manifest = write_folder(design, job, folder, force=force)
    if program is None:
        return Build(folder, manifest, None)

    status = run_vivado(program, folder)
    try:
        summary = summarise([folder])
    except InputError as error:  # a report that Vivado broke off is no fault of the user's
        summary = Summary(target=job.target, unfinished=str(error))
    unfinished = summary.unfinished or what_is_missing(folder, manifest.outputs)
    if status:
        unfinished = f"Vivado stopped with status {status}"
    return Build(folder, manifest, replace(summary, unfinished=unfinished))
