"""Builds a design and the driver into one shared object, cached by content."""

import hashlib
import logging
import re
import shutil
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

from filelock import FileLock

from unglare.harness.wrapper import verilator_config, wrapper_source
from unglare.model.cache import cache_dir
from unglare.model.errors import InputError, ToolError
from unglare.rtl.design import MANIFEST, Design
from unglare.rtl.tools import Tool, find_compiler, find_tool

log = logging.getLogger(__name__)

_HERE = Path(__file__).parent
_MODEL = "top"
_OPTIMISE = "-O2"  # -O3, -march and profile-guided builds are no faster
_LIBRARY = "simulation.so"
_DRIVER_FILES = ("driver.cpp", "driver.h", "agents.h")
_RUNTIME_FILES = ("verilated.cpp", "verilated_threads.cpp", "verilated_vcd_c.cpp")

# Warnings are for the lint gate: an edited export need not be clean to be simulated.
_VERILATOR_OPTIONS = (
    *("--cc", "--prefix", f"V{_MODEL}", "-O3", "--flatten", "--output-split", "0"),
    *("--x-assign", "unique", "--x-initial", "unique", "--no-timing", "-Wno-fatal", "-Wno-lint"),
    # Both cost more on each clock than they save, in a design that is always busy.
    *("-fno-ico-change-detect", "-fno-table"),
)
_COMPILER_OPTIONS = (
    *("-std=gnu++17", "-fPIC", "-pthread", "-w", "-fno-semantic-interposition"),
    # Each instance would otherwise share pyverilator's one global time.
    *("-DVL_TIME_CONTEXT", "-DVL_USER_FINISH", "-DVL_USER_FATAL"),
    # Standard output is for the command's result, whatever the design displays.
    *(
        "-DVL_PRINTF(...)=fprintf(stderr,__VA_ARGS__)",
        "-DVL_VPRINTF(...)=vfprintf(stderr,__VA_ARGS__)",
    ),
)


def build(design: Design) -> Path:
    """The shared object that simulates `design`, built now unless its like was built before."""
    verilator = find_tool("verilator")
    config, wrapper = verilator_config(design), wrapper_source(design, _MODEL)
    # A name must not pass for an option.
    files = [str(Path(name)) if name[0] not in "-+" else f"./{name}" for name in design.verilog]

    def verilate(*options: str | Path) -> str:
        with design.on_disk() as sources:
            try:
                return verilator.run(*options, *files, cwd=sources).stdout
            except ToolError as error:
                raise InputError(f"{design.origin} does not compile; {error}") from None

    def make(folder: Path) -> None:
        log.info("building the simulation of %s", design.top)
        (folder / "probes.vlt").write_text(config)
        top = ("--top-module", design.top)
        verilate(*_VERILATOR_OPTIONS, *top, "--Mdir", folder, folder / "probes.vlt")
        if design.folder:
            _refuse_unlisted(design, verilog, folder / f"V{_MODEL}__verFiles.dat")
        _compile_design(folder, wrapper, verilator, design)

    # An export may include other files, which the preprocessor's output holds. A `.mem` file is
    # read at each start.
    verilog = verilate("-E") if design.folder else design.digest
    key = _key((verilog, config, wrapper, _runtime_key(verilator)))
    return _cached(f"{design.top}-{key}", make) / _LIBRARY


def _refuse_unlisted(design: Design, preprocessed: str, record: Path) -> None:
    """Verilator also finds a module by its file's name, and an edit to that would go unseen."""
    known = {
        Path(name) for name in re.findall(r'^`line \d+ "(.*)" \d$', preprocessed, re.MULTILINE)
    }
    read = {Path(name) for name in re.findall(r'^S .* "(.*)"$', record.read_text(), re.MULTILINE)}
    if unlisted := sorted(str(path) for path in read - known if not path.is_absolute()):
        raise InputError(
            f"{design.origin} uses {', '.join(unlisted)}, which {MANIFEST} does not list; "
            "add it to `files` there"
        )


def _compile_design(folder: Path, wrapper: str, verilator: Tool, design: Design) -> None:
    runtime = _cached(
        f"runtime-{_runtime_key(verilator)}", lambda f: _compile_runtime(f, verilator)
    )
    generated = sorted(path.name for path in folder.glob("*.cpp"))
    # Two units, since each pays for Verilator's headers and only one needs to be optimised.
    includes = {
        is_slow: "".join(f'#include "{n}"\n' for n in generated if ("__Slow" in n) == is_slow)
        for is_slow in (False, True)
    }
    (folder / "hot.cc").write_text(includes[False])
    (folder / "cold.cc").write_text(includes[True] + wrapper)
    try:
        objects = _compile(
            {folder / "hot.cc": _OPTIMISE, folder / "cold.cc": "-O0"}, folder, verilator
        )
    except ToolError as error:
        if "no member named" not in str(error):
            raise
        raise InputError(
            f"{design.origin} lacks a port or a net of the core that the comparison needs; "
            f"give it back its name. {error}"
        ) from None
    objects += sorted(runtime.glob("*.o"))
    _compiler().run("-shared", "-pthread", "-Wl,-Bsymbolic", "-o", folder / _LIBRARY, *objects)
    for path in folder.iterdir():
        if path.name != _LIBRARY:
            path.unlink()


def _compile_runtime(folder: Path, verilator: Tool) -> None:
    log.info("building Verilator's runtime, once")
    units = {_include(verilator) / name: "-O2" for name in _RUNTIME_FILES}
    _compile({**units, _HERE / _DRIVER_FILES[0]: "-O2"}, folder, verilator)


def _compile(units: Mapping[Path, str], folder: Path, verilator: Tool) -> list[Path]:
    include = _include(verilator)
    options = (*_COMPILER_OPTIONS, *(f"-I{path}" for path in (include, include / "vltstd", _HERE)))

    def compile_one(source: Path) -> Path:
        made = folder / f"{source.stem}.o"
        _compiler().run(*options, units[source], "-c", source, "-o", made)
        return made

    with ThreadPoolExecutor() as pool:
        return list(pool.map(compile_one, units))


def _cached(name: str, make: Callable[[Path], None]) -> Path:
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


def _runtime_key(verilator: Tool) -> str:
    driver = ((_HERE / name).read_text() for name in (*_DRIVER_FILES, Path(__file__).name))
    return _key((verilator.version, _compiler().version, *driver))


def _compiler() -> Tool:
    return _described(find_compiler())


@cache
def _described(compiler: Path) -> Tool:
    version = Tool(compiler.name, compiler, "").run("--version").stdout
    return Tool(compiler.name, compiler, version)


@cache
def _include(verilator: Tool) -> Path:
    return Path(verilator.run("--getenv", "VERILATOR_ROOT").stdout.strip("\n"), "include")


def _key(parts: Iterable[str]) -> str:
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:20]
