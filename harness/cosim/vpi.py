"""Builds MyHDL's plug-in for Icarus, whose source comes with MyHDL."""

import importlib.metadata
from pathlib import Path

from unglare.harness.cache import cached, key_of
from unglare.model.errors import ToolError
from unglare.rtl.tools import Tool, find_compiler

_SOURCES = ("myhdl.c", "myhdl_table.c")
_PLUG_IN = "myhdl.vpi"
# `vvp` itself has the functions that the plug-in calls, so there is nothing to link.
_OPTIONS = ("-std=gnu11", "-O2", "-w", "-shared", "-fPIC")


def plug_in(iverilog: Tool) -> Path:
    sources = _sources()
    include = iverilog.path.resolve().parents[1] / "include" / "iverilog"

    def make(folder: Path) -> None:
        if not (include / "vpi_user.h").is_file():
            raise ToolError(
                f"{include} has no vpi_user.h, which co-simulation needs; "
                "install Icarus's headers, or name a whole installation in UNGLARE_IVERILOG"
            )
        as_c = (word for source in sources for word in ("-x", "c", source))
        path = find_compiler()
        Tool(path.name, path, "").run(*_OPTIONS, f"-I{include}", *as_c, "-o", folder / _PLUG_IN)

    digest = key_of((iverilog.version, *_OPTIONS, *(source.read_text() for source in sources)))
    return cached(f"myhdl-{digest}", make) / _PLUG_IN


def _sources() -> list[Path]:
    installed = importlib.metadata.files("myhdl") or ()
    found = [Path(it.locate()) for it in installed if it.name in _SOURCES and "icarus" in it.parts]
    if len(found) != len(_SOURCES) or not all(path.is_file() for path in found):
        raise ToolError(
            "MyHDL was installed without its co-simulation source; "
            "run `pip install --force-reinstall myhdl`"
        )
    return found
