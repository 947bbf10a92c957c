"""Writes outputs whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from unglare.model.errors import InputError


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """Yields a path to write; the file replaces `path` if no error comes."""
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder; name a file")
    target = path.resolve()
    with _staging(target.parent, path) as staging:
        yield staging / path.name
        (staging / path.name).replace(target)


@contextmanager
def whole_folder(path: Path) -> Iterator[Path]:
    """Yields a folder to fill; its files move into `path` if no error comes. Others stay."""
    if path.exists() and not path.is_dir():
        raise InputError(f"cannot write into {path}: it is a file; name a folder")
    with _staging(path, path) as staging:
        yield staging
        moves = [(f, path / f.relative_to(staging)) for f in staging.rglob("*") if f.is_file()]
        for _, target in moves:
            if target.is_dir():
                raise InputError(f"cannot write {target}: it is a folder; move it away")
            target.parent.mkdir(parents=True, exist_ok=True)
        for file, target in moves:
            file.replace(target)


@contextmanager
def _staging(folder: Path, output: Path) -> Iterator[Path]:
    """A hidden folder inside `folder`, where a rename cannot cross file systems."""
    made = [parent for parent in (folder, *folder.parents) if not os.path.lexists(parent)]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".unglare-", dir=folder) as staging:
            yield Path(staging)
    except BaseException as error:
        for parent in made:
            with suppress(OSError):
                parent.rmdir()
        if isinstance(error, OSError):
            raise InputError(f"cannot write {output}: {error.strerror or error}") from None
        raise
