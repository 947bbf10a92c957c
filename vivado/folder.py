"""Writes a build folder, which needs nothing but Vivado."""

import os
import shutil
from pathlib import Path

from unglare.model.errors import InputError
from unglare.model.outputs import whole_folder
from unglare.rtl.design import Design
from unglare.vivado.job import Job
from unglare.vivado.manifest import LOG, MANIFEST, WORK, Manifest
from unglare.vivado.scripts import render


def write_folder(design: Design, job: Job, folder: Path) -> Manifest:
    """Replaces an earlier build in `folder`, results included. Other files stay."""
    manifest, files = render(design, job)
    earlier = Manifest.load(folder)
    stale = _owned(earlier) if earlier else set()
    for name in sorted(_owned(manifest) - stale):
        if os.path.lexists(folder / name):
            raise InputError(
                f"{folder / name} is not from an earlier build, and this one would replace it; "
                "name another folder with -o"
            )

    with whole_folder(folder) as staging:
        for name, data in files.items():
            (staging / name).parent.mkdir(parents=True, exist_ok=True)
            (staging / name).write_bytes(data)
        (staging / "run.sh").chmod(0o755)
        (staging / MANIFEST).write_text(manifest.model_dump_json(indent=2) + "\n")
        for name in stale - {MANIFEST, *files}:
            _remove(folder / name)
    return manifest


def _owned(manifest: Manifest) -> set[str]:
    listed = (*manifest.scripts, *manifest.sources, *manifest.reports, *manifest.outputs)
    return {MANIFEST, LOG, WORK, *listed}


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
