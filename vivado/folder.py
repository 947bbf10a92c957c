"""Writes a build folder, which needs nothing but Vivado."""

import os
import shutil
from pathlib import Path

from unglare.model.errors import InputError
from unglare.model.generated import manifest_bytes, replacing
from unglare.rtl.design import Design
from unglare.vivado.job import Job
from unglare.vivado.manifest import LOG, MANIFEST, WORK, Manifest
from unglare.vivado.scripts import render


def write_folder(design: Design, job: Job, folder: Path, *, force: bool = False) -> Manifest:
    """Replaces an earlier build in `folder`, results included. Other files stay."""
    manifest, files = render(design, job)
    files[MANIFEST] = manifest_bytes(MANIFEST, manifest.model_dump(), files)
    stale = _earlier_results(folder, force)
    # Not even by force, since a folder called `work` may hold anything.
    for name in sorted(_results(manifest) - stale):
        if os.path.lexists(folder / name):
            raise InputError(
                f"{folder / name} is not from an earlier build, and Vivado would replace it; "
                "move it away, or name another folder with -o"
            )

    with replacing(folder, files, MANIFEST, force=force) as staging:
        (staging / "run.sh").chmod(0o755)
        for name in stale:
            _remove(folder / name)
    return manifest


def _results(manifest: Manifest) -> set[str]:
    return {LOG, WORK, *manifest.reports, *manifest.outputs}


def _earlier_results(folder: Path, force: bool) -> set[str]:
    try:
        earlier = Manifest.load(folder)
    except InputError:
        if force:
            return set()
        raise
    return _results(earlier) if earlier else set()


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
