"""A user's NumPy function of one frame. Its faults are reported at their own file and line."""

import runpy
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from unglare.model.errors import InputError, unknown_name


@dataclass(frozen=True)
class UserFunction:
    call: Callable[[Any], Any]
    folder: Path | None = None  # of its file, if it was loaded here

    @classmethod
    def of(cls, model: str | Callable[[Any], Any]) -> Self:
        if callable(model):
            return cls(model)
        file, _, name = str(model).rpartition(":")
        if not file or not Path(file).is_file():
            raise InputError(
                f"--model must be FILE.py:FUNCTION with a file that exists, not {model}"
            )
        folder = Path(file).absolute().parent
        with _neighbours(folder), _blamed(file):
            names = runpy.run_path(file)
        functions = {key: value for key, value in names.items() if callable(value)}
        if name not in functions:
            raise InputError(f"{file}: {unknown_name('function', name, functions)}")
        return cls(functions[name], folder)

    def picture(
        self, frame: NDArray[Any], channels: int | None = None, bits: int = 16
    ) -> NDArray[Any]:
        """Its result as (H, W, C). It gets wide integers, so that its arithmetic cannot wrap."""
        code = getattr(self.call, "__code__", None)
        with _neighbours(self.folder), _blamed(code.co_filename if code else ""):
            given = self.call((frame[..., 0] if frame.shape[2] == 1 else frame).astype(np.int64))
        place = f"{code.co_filename}:{code.co_firstlineno}: {code.co_name}" if code else "the model"
        if not isinstance(given, np.ndarray) or given.ndim not in (2, 3) or not given.size:
            what = f"shape {given.shape}" if isinstance(given, np.ndarray) else type(given).__name__
            raise InputError(f"{place} must return an array of (H, W) or (H, W, C), not {what}")
        result = np.atleast_3d(given)
        if result.dtype.kind not in "iubf" or not np.array_equal(result, np.floor(result * 1.0)):
            raise InputError(f"{place} returned values that are not whole numbers; round them")
        if result.min() < 0 or result.max() >= 1 << bits:
            raise InputError(
                f"{place} returned values from {result.min()} to {result.max()}, which do not fit "
                f"{bits} bits; clip or mask them as the module does, or give --out-bits"
            )
        if result.shape[2] != (channels or result.shape[2]):
            raise InputError(f"{place} must return {channels} channels for every frame")
        return result.astype(np.uint16)


@contextmanager
def _neighbours(folder: Path | None) -> Iterator[None]:
    """Lets the modules beside the file be imported, and forgets them, since names may repeat."""
    if folder is None:
        yield
        return
    path, known = sys.path[:], set(sys.modules)
    sys.path.insert(0, str(folder))
    try:
        yield
    finally:
        sys.path[:] = path
        for name in set(sys.modules) - known:
            if Path(getattr(sys.modules[name], "__file__", None) or "").parent == folder:
                del sys.modules[name]


@contextmanager
def _blamed(file: str) -> Iterator[None]:
    try:
        with redirect_stdout(sys.stderr):  # standard output is for the verdict
            yield
    except SyntaxError as error:
        raise InputError(f"{error.filename}:{error.lineno}: {error.msg}") from error
    except (Exception, SystemExit) as error:
        frames = [it for it in traceback.extract_tb(error.__traceback__) if it.filename == file]
        place = f"{file}:{frames[-1].lineno}" if frames else file or "the model"
        raise InputError(f"{place}: {type(error).__name__}: {error}") from error
