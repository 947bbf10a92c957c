"""Runs a comparison, and leaves its report, with a waveform of the first mismatch."""

import logging
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from unglare.harness.mismatch import Mismatch
from unglare.harness.tracing import Traced
from unglare.harness.verdict import Verdict
from unglare.jobs.arguments import Location
from unglare.jobs.recording import Recording
from unglare.model.errors import InputError, UnglareError
from unglare.model.outputs import whole_folder
from unglare.notes import note
from unglare.web.report import REPORT, WAVEFORM, drop_stale_files, write_report

log = logging.getLogger(__name__)

Tracer = Callable[[Verdict, Mismatch, Path], Traced]


def reported(
    compare: Callable[[], Verdict],
    trace: Tracer,
    title: str,
    output: Location | None,
    output_on_mismatch: Location | None,
    recording: Recording | None = None,
) -> Verdict:
    def write(staging: Path, folder: Path, verdict: Verdict) -> Verdict:
        if verdict.first_mismatch:
            verdict = _with_trace(verdict, verdict.first_mismatch, trace, staging)
        gains, figures = (recording.exposures(), recording.last_figure()) if recording else ([], [])
        write_report(staging, title, verdict, gains, figures)
        if (traced := verdict.trace) is None:
            return verdict
        views = tuple(folder / view.name for view in traced.views)
        return replace(verdict, trace=replace(traced, file=folder / WAVEFORM, views=views))

    if output is not None:
        with whole_folder(Path(output)) as staging:  # refuses a bad folder before the long part
            verdict = write(staging, Path(output), compare())
        drop_stale_files(Path(output), verdict)
        return verdict

    verdict = compare()
    if not verdict.passed and output_on_mismatch is not None:
        folder = Path(output_on_mismatch)
        try:
            with whole_folder(folder) as staging:
                written = write(staging, folder, verdict)
        except InputError as error:  # nobody asked for the report, and the verdict still stands
            note(f"{error}; give -o DIR for a report")
        else:
            drop_stale_files(folder, written)
            note(f"the report on the mismatch is {folder / REPORT}")
            return written
    return verdict


def _with_trace(verdict: Verdict, mismatch: Mismatch, trace: Tracer, folder: Path) -> Verdict:
    log.info("%s; tracing it", mismatch.message)
    try:
        return replace(verdict, trace=trace(verdict, mismatch, folder / WAVEFORM))
    except UnglareError as error:  # the verdict stands without it
        note(f"there is no waveform: {error}")
        return verdict
