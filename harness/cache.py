"""Keeps what the harness has built, by the content that it was built from."""

import hashlib
import shutil
from collections.abc import Callable, Iterable
from pathlib import Path

from filelock import FileLock

from unglare.model.cache import cache_dir
from unglare.model.errors import ToolError


def key_of(parts: Iterable[str]) -> str:
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:20]


def cached(name: str, make: Callable[[Path], None]) -> Path:
    """A folder of the cache. It appears whole, and only one process makes it."""
    folder = cache_dir() / "simulations" / name
    if folder.is_dir():
        return folder
    unfinished = folder.with_name(f"{name}.unfinished")
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(folder.with_name(f"{name}.lock")):
            if not folder.is_dir():
                shutil.rmtree(unfinished, ignore_errors=True)
                unfinished.mkdir()
                try:
                    make(unfinished)
                    unfinished.rename(folder)
                finally:
                    shutil.rmtree(unfinished, ignore_errors=True)
    except OSError as error:
        raise ToolError(
            f"cannot build in {folder.parent}: {error.strerror}; "
            "set UNGLARE_CACHE to a folder with room that you may write"
        ) from None
    return folder
