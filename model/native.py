"""Loads the C engine, and never one that is older than its sources."""

import hashlib
import os
import shlex
import subprocess
import sysconfig
from array import array
from collections.abc import Callable, Sequence
from functools import cache
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Protocol, TypeAlias, cast

from filelock import FileLock
from numpy.typing import NDArray

from unglare.model import recipe
from unglare.model.cache import cache_dir
from unglare.model.catalog import BlockType
from unglare.model.errors import InputError, ToolError

# Instruction sets, in the order of `ug_path`.
PATHS = ("plain", "avx2", "avx512")

_MODULE = "unglare.model._engine"

Record: TypeAlias = "array[int]"
# Width, height, channels, bits, Bayer index or -1, and the picture to fill if one is wanted.
Stream: TypeAlias = tuple[int, int, int, int, int, NDArray[Any] | None]
# Block type, the indices of its input and output streams, words, state and statistics; the last
# frame's memory, and an empty array for this frame's.
Node: TypeAlias = tuple[str, list[int], list[int], Record, Record, Record, bytes, bytearray]


class Engine(Protocol):
    """What `c/binding.c` offers."""

    def run(
        self,
        rows: NDArray[Any],
        streams: list[Stream],
        nodes: list[Node],
        threads: int,
        path: int,
        /,
    ) -> bool:
        """Run one frame, which is stream 0. False if a sample does not fit its depth."""

    def unpack_mipi(
        self, rows: NDArray[Any], stride: int, to: NDArray[Any], width: int, bits: int, path: int, /
    ) -> None:
        """Fill the uint16 rows of `to`, whose `width` is whole groups, from packed bytes."""

    def adopt(self, library: bytes, /) -> None:
        """Take in the blocks of a library that has its own `registry.c`. Raises ImportError."""

    def layouts(self, block_type: str, /) -> tuple[str, str, str]:
        """The members of the block's words, state and statistics, as its C declares them."""

    def kernel_path(self, block_type: str, limit: int, bits: int, /) -> int:
        """The path, up to `limit`, that the block takes at this depth."""

    def best_path(self) -> int: ...

    def source_hash(self) -> str: ...


@cache
def engine() -> Engine:
    """The installed extension if it was built from the present sources, else a fresh build."""
    wanted = recipe.source_hash()
    installed = find_spec(_MODULE)
    # The hash is sought in the file, since a library cannot be unloaded once it proves stale.
    if installed and installed.origin and _holds(Path(installed.origin), wanted):
        return load_library(Path(installed.origin))

    def build(library: Path) -> None:
        compile_engine(library, wanted)
        if recipe.source_hash() != wanted:
            raise ToolError("the model's C sources changed as they compiled; run again")

    return load_library(_cached_build(wanted, build))


@cache
def registered_name(block_type: BlockType) -> str:
    """What the engine calls a block. A user's C is first built as a library of its own.

    That name holds a hash of the sources, so one process can run a block before and after an edit.
    """
    folder = block_type.folder
    if folder is None:
        return block_type.name
    sources = {name: data for name, data in block_type.files.items() if not name.endswith(".py")}
    edition = hashlib.sha256(repr((engine().source_hash(), sources)).encode()).hexdigest()[:32]

    def build(library: Path) -> None:
        # Compiling copies proves that the hash covers all that is read, and that an export has it.
        copies = library.parent / block_type.name
        copies.mkdir()
        for name, data in sources.items():
            (copies / name).write_bytes(data)
        flags = (f'-DUG_EDITION="@{edition}"', "-Werror=implicit-function-declaration")
        units = (recipe.INCLUDE / "registry.c", *sorted(copies.glob("*.c")))
        if errors := _compile(library, edition, [*flags, *map(str, units)]):
            errors = errors.replace(str(copies), str(folder))
            raise InputError(f"the model of {block_type} does not compile; mend its C:\n{errors}")

    library = _cached_build(edition, build)
    try:
        engine().adopt(bytes(library))
    except ImportError as error:
        reason = str(error).removeprefix(f"{library}: ")
        raise InputError(f"the C in {folder} does not link ({reason}); mend it") from None
    return f"{block_type}@{edition}"


def available_paths() -> tuple[str, ...]:
    """The instruction sets that the engine can use on this processor, fastest last."""
    return PATHS[: engine().best_path() + 1]


def compile_engine(library: Path, source_hash: str, extra: Sequence[str] = ()) -> None:
    """Build the extension as `library`, with `extra` flags or sources."""
    if errors := _compile(library, source_hash, [*extra, *map(str, recipe.files("c"))]):
        cure = (
            "install Python's headers (python3-dev on Debian)"
            if "Python.h" in errors
            else "mend the C source, or reinstall unglare"
        )
        raise ToolError(f"the model does not compile; {cure}:\n{errors}")


def _compile(library: Path, source_hash: str, arguments: Sequence[str]) -> str | None:
    """The compiler's complaints, if it fails."""
    compiler = shlex.split(os.environ.get("CC") or "cc")
    linking = ["-undefined", "dynamic_lookup"] if os.uname().sysname == "Darwin" else []
    includes = (recipe.INCLUDE, sysconfig.get_path("include"), sysconfig.get_path("platinclude"))
    command = [
        *compiler,
        *recipe.compile_flags(source_hash),
        *(f"-I{folder}" for folder in includes),
        *("-fPIC", "-shared", *linking, "-o", str(library)),
        *arguments,
    ]
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    except OSError as error:
        raise ToolError(
            f"the model must be rebuilt from its C sources, and '{compiler[0]}' does not run "
            f"({error.strerror}); install a C compiler, or name one in CC"
        ) from None
    return (done.stderr.strip() or f"status {done.returncode}") if done.returncode else None


def _holds(library: Path, source_hash: str) -> bool:
    return library.is_file() and source_hash.encode() in library.read_bytes()


def _cached_build(source_hash: str, build: Callable[[Path], None]) -> Path:
    folder = cache_dir() / "model"
    library = folder / f"{source_hash}-{sysconfig.get_platform()}.abi3.so"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(library.with_suffix(".lock")):
            if not _holds(library, source_hash):
                with TemporaryDirectory(dir=folder) as staging:
                    built = Path(staging, library.name)
                    build(built)
                    built.replace(library)
    except OSError as error:
        raise ToolError(
            f"cannot rebuild the model in {folder}: {error.strerror}; "
            "set UNGLARE_CACHE to a folder that you can write to"
        ) from None
    return library


def load_library(library: Path) -> Engine:
    spec = spec_from_file_location(_MODULE, library)
    assert spec
    assert spec.loader
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return cast(Engine, module)
