"""Finds the programs that read Verilog, Tcl and device trees, and installs a missing one."""

import atexit
import logging
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from unglare.model.cache import cache_dir
from unglare.model.errors import ToolError, unknown_name
from unglare.rtl import installer

log = logging.getLogger(__name__)

_TELLING_LINE = re.compile(r"error|%warning|fatal|sorry|not found", re.IGNORECASE)
_MOST_LINES_SHOWN = 12


@dataclass(frozen=True)
class Tool:
    """A program that is known to start. Call it through `run`, which adds what it needs."""

    name: str
    path: Path
    version: str
    options: tuple[str, ...] = field(default=(), repr=False)
    environment: Mapping[str, str] = field(default_factory=dict, repr=False, hash=False)

    def run(
        self,
        *args: str | os.PathLike[str],
        cwd: Path | None = None,
        check: bool = True,
        timeout: float | None = None,
    ) -> subprocess.CompletedProcess[str]:
        """Runs to the end and captures the output. With `check`, a failure is a ToolError."""
        try:
            done = subprocess.run(
                [self.path, *self.options, *args],
                cwd=cwd,
                env={**os.environ, **self.environment},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                errors="replace",
                timeout=timeout,
            )
        except OSError as error:
            raise ToolError(f"cannot run {self.name}: {error}") from None
        if check and done.returncode:
            raise ToolError(f"{self.name} failed (status {done.returncode}):\n{_telling(done)}")
        return done

    def companion(self, name: str) -> "Tool":
        """Another program of the same installation, such as Icarus's `vvp`."""
        return replace(self, name=name, path=self.path.resolve().with_name(name), options=())


@dataclass(frozen=True)
class _Recipe:
    package: str  # on conda-forge
    series: str  # the release that the tests run on: the one installed, and the oldest accepted
    program: str  # in the package's bin folder
    version_options: tuple[str, ...]
    version_input: str = ""


_RECIPES = {
    # `verilator` itself is a Perl script round this binary, and Perl may be absent.
    "verilator": _Recipe("verilator", "5.052", "verilator_bin", ("--version",)),
    "yosys": _Recipe("yosys", "0.69", "yosys", ("-V",)),
    "iverilog": _Recipe("iverilog", "13", "iverilog", ("-V",)),
    "tclsh": _Recipe("tk", "8.6", "tclsh", (), "puts [info patchlevel]"),
    "dtc": _Recipe("dtc", "1.7", "dtc", ("--version",)),
}


def find_tool(name: str) -> Tool:
    """`$UNGLARE_<NAME>` if set; else the PATH's if recent enough; else a copy in the cache."""
    if name not in _RECIPES:
        raise ToolError(unknown_name("tool", name, _RECIPES))
    recipe, variable = _RECIPES[name], f"UNGLARE_{name.upper()}"
    if chosen := os.environ.get(variable):
        if tool := _probe(name, chosen):
            return tool
        raise ToolError(f"{variable} is '{chosen}', which is no working {name}; mend or unset it")

    on_path = _probe(name, name)
    if on_path and _numbers(on_path.version) >= _numbers(recipe.series):
        return on_path

    prefix = cache_dir() / "tools" / f"{recipe.package}-{recipe.series}"
    if not installer.is_installed(prefix):
        cause = f"{name} is not on the PATH"
        if on_path:
            cause = f"{on_path.path} is version {on_path.version}, which is too old"
        cure = f"put {name} {recipe.series} or newer on the PATH, or name one in {variable}"
        if os.environ.get("UNGLARE_NO_INSTALL", "0") not in ("", "0"):
            raise ToolError(f"{cause} and UNGLARE_NO_INSTALL is set; unset it, or {cure}")
        log.info("%s: installing %s %s into %s", cause, name, recipe.series, prefix)
        try:
            installer.install(recipe.package, recipe.series, prefix)
        except installer.InstallError as error:
            raise ToolError(f"{cause}, and {error}, or {cure}") from None
    return _from_cache(name, prefix)


def find_compiler() -> Path:
    """The C++ compiler: `$CXX` if set, else the first of the usual ones on the PATH."""
    if chosen := os.environ.get("CXX"):
        if found := shutil.which(chosen):
            return Path(found).absolute()
        raise ToolError(f"CXX is '{chosen}', which is not a program; name one compiler or unset it")
    for name in ("g++", "c++", "clang++"):
        if found := shutil.which(name):
            return Path(found).absolute()
    raise ToolError("no C++ compiler is on the PATH; install g++, or name a compiler in CXX")


def _from_cache(name: str, prefix: Path) -> Tool:
    tool = _probe(name, str(prefix / "bin" / _RECIPES[name].program))
    if tool is None:
        raise ToolError(f"the {name} in {prefix} does not start; delete that folder and try again")
    if name == "verilator":
        # The user's own VERILATOR_ROOT would belong to the copy that was passed over.
        return replace(tool, environment={"VERILATOR_ROOT": str(prefix / "share" / "verilator")})
    if name == "iverilog" and not _is_one_shell_word(str(prefix)):
        # Icarus pastes its folder into a shell command unquoted. What it writes for `vvp`
        # outlives the alias, so -BM gives the real folder for that.
        stages = prefix / "lib" / "ivl"
        return replace(tool, options=(f"-B{_plain_alias(stages)}", f"-BM{stages}"))
    return tool


def _is_one_shell_word(text: str) -> bool:
    return shlex.quote(text) == text


@cache
def _plain_alias(folder: Path) -> Path:
    """A link to `folder` whose path needs no quoting. It lasts as long as this process."""
    parent = tempfile.gettempdir()
    holder = tempfile.mkdtemp(
        prefix="unglare-", dir=parent if _is_one_shell_word(parent) else "/tmp"
    )
    atexit.register(shutil.rmtree, holder, ignore_errors=True)
    alias = Path(holder, folder.name)
    alias.symlink_to(folder)
    return alias


def _probe(name: str, command: str) -> Tool | None:
    if (found := shutil.which(command)) is None:
        return None
    path = Path(found).absolute()
    version = _version(_RECIPES[name], path, path.stat().st_mtime_ns)
    return Tool(name, path, version) if version else None


@cache
def _version(recipe: _Recipe, path: Path, _modified: int) -> str | None:
    try:
        printed = subprocess.run(
            [path, *recipe.version_options],
            input=recipe.version_input,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=60,
        ).stdout
    except (OSError, subprocess.TimeoutExpired):
        return None
    number = re.search(r"\d+(\.\d+)+", printed.partition("\n")[0])
    return number[0] if number else None


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in version.split("."))


def _telling(done: subprocess.CompletedProcess[str]) -> str:
    """The first complaints of a failed run, or else its last words."""
    lines = [line for line in f"{done.stdout}\n{done.stderr}".splitlines() if line.strip()]
    complaints = [line for line in lines if _TELLING_LINE.search(line)]
    return "\n".join(complaints[:_MOST_LINES_SHOWN] or lines[-_MOST_LINES_SHOWN:])
