"""Gathers the reports that a user names, singly or by folder, into one summary."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from unglare.model.errors import InputError
from unglare.vivado.manifest import LOG, Manifest
from unglare.vivado.reports.files import ForeignFileError, Report, read_report, read_text
from unglare.vivado.reports.log import Log, scan_log
from unglare.vivado.reports.routing import Routing
from unglare.vivado.reports.summary import Summary
from unglare.vivado.resources import read_budget

_STAGES = ("placed", "routed", "postroute")

Found = tuple[Path, Report]


def summarise(paths: Iterable[Path], budget: Mapping[str, float | str] | None = None) -> Summary:
    """`budget` adds to, or replaces, the limits that a build folder was made with."""
    limits = read_budget(budget or {})
    summary = Summary()
    found: list[Found] = []
    for path in dict.fromkeys(paths):
        if not path.is_dir():
            found.append((path, read_report(path)))
        elif manifest := Manifest.load(path):
            built = _from_build(path, manifest)
            found += built
            unfinished = _why_unfinished(path, manifest, built)
            summary = Summary(budget=manifest.budget, target=manifest.target, unfinished=unfinished)
        else:
            found += _from_any_folder(path)
    if not found:
        raise InputError("no report was named; name Vivado's reports, or a build folder")

    summary = replace(summary, budget={**summary.budget, **limits}, **_latest_of_each_kind(found))
    if limits and summary.used is None and summary.passed:
        raise InputError("--budget needs a utilization report; name one")
    return summary


def what_is_missing(folder: Path, names: Iterable[str]) -> str | None:
    missing = [name for name in names if not (folder / name).exists()]
    return f"Vivado did not write {', '.join(missing)}" if missing else None


def _why_unfinished(folder: Path, manifest: Manifest, built: list[Found]) -> str | None:
    """The log's last line vouches for the outputs, which need not be copied back."""
    if missing := what_is_missing(folder, (*manifest.reports, LOG)):
        return missing
    if any(isinstance(report, Log) and report.script_finished for _, report in built):
        return None
    return f"{LOG} ends before the build does: Vivado was stopped, or is still running"


def _from_build(folder: Path, manifest: Manifest) -> list[Found]:
    paths = (folder / name for name in manifest.reports)
    found = [(path, read_report(path)) for path in paths if path.exists()]
    if (folder / LOG).exists():
        found.append((folder / LOG, scan_log(read_text(folder / LOG))))
    if not found:
        raise InputError(f"{folder} has not been built; run its run.sh or run.bat first")
    return found


def _from_any_folder(folder: Path) -> list[Found]:
    found = []
    for path in sorted(folder.rglob("*.rpt")):
        with suppress(ForeignFileError):  # a run leaves many other reports
            found.append((path, read_report(path)))
    if not found:
        raise InputError(f"{folder} holds none of Vivado's reports; name a build folder")
    return found


def _latest_of_each_kind(found: list[Found]) -> dict[str, Any]:
    """Keyed by the summary's fields, which are named after the reports' classes."""
    kinds: dict[str, list[Found]] = {}
    for path, report in found:
        kinds.setdefault(type(report).__name__.lower(), []).append((path, report))
    chosen = {}
    for kind, candidates in kinds.items():
        last_stage = max(map(_stage, candidates))
        (path, chosen[kind]), *rivals = (c for c in candidates if _stage(c) == last_stage)
        if rivals:
            raise InputError(
                f"{path} and {rivals[0][0]} are both {kind} reports of the same stage; "
                "name the reports of one run"
            )
    return chosen


def _stage(found: Found) -> int:
    """How far the design had come. Old releases tell it only by the file's name."""
    path, report = found
    state = None if isinstance(report, Routing | Log) else report.header.state
    words = (state or path.name).lower()
    return max((rank for rank, stage in enumerate(_STAGES, 1) if stage in words), default=0)
