"""Every tool accepts the Verilog of rtl/io, and Yosys finds the area that its page states."""

import json
import re

import pytest

from tests.io.benches import PRIMITIVES, SEARCH
from unglare.rtl import sources
from unglare.rtl.tools import find_tool
from unglare.vivado.yosys import SYNTH_XC7

IO = sources.ROOT / "io"
MODULES = sorted(path.stem for path in IO.glob("*.v"))
TOPS = ("ug_csi2_in", "ug_dvp_in", "ug_ppc_converter", "ug_hdmi_out")
LINT = ("--lint-only", "-Wall", "--default-language", "1364-2005", "--quiet")


def lint(module, *options):
    files = (*SEARCH, PRIMITIVES, IO / f"{module}.v")
    return find_tool("verilator").run(*LINT, "--top-module", module, *options, *files, check=False)


@pytest.mark.parametrize("module", MODULES)
def test_each_file_holds_one_clean_module(module):
    text = (IO / f"{module}.v").read_text()
    assert text.startswith("`timescale 1ns / 1ps\n`default_nettype none\n")
    assert text.endswith("`default_nettype wire\n")
    assert re.findall(r"^module (\w+)", text, re.MULTILINE) == [module]
    assert "lint_off" not in text
    done = lint(module)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("module", ["ug_csi2_in", "ug_dvp_in"])
@pytest.mark.parametrize("options", ["-GPPC=1 -GDEPTH=4", "-GPPC=2 -GBITS=14 -GMAX_WIDTH=4096"])
def test_other_sizes_are_clean(module, options):
    done = lint(module, *options.split())
    assert (done.returncode, done.stderr) == (0, "")


def test_the_wider_tdest_is_clean():
    assert lint("ug_csi2_in", "-GTDEST_BITS=11").stderr == ""


@pytest.mark.parametrize(
    ("module", "parameter"),
    [
        ("ug_csi2_in", "DEPTH=1000"),
        ("ug_csi2_in", "DATA_TYPE=64"),
        ("ug_csi2_in", "CHANNEL=16"),
        ("ug_csi2_in", "TDEST_BITS=12"),
        ("ug_dvp_in", "PPC=3"),
        ("ug_ppc_converter", "M_PPC=8"),
        ("ug_ppc_converter", "S_PPC=6"),
        ("ug_video_clocks", "PIXEL_KHZ=65000"),
        ("ug_ppc_converter", "PIXEL_BITS=30"),
    ],
)
def test_an_illegal_parameter_stops_elaboration(module, parameter):
    done = lint(module, f"-G{parameter}")
    assert done.returncode
    assert re.search(rf"ug_error_\w*{parameter.partition('=')[0]}", done.stderr)


def test_icarus_has_no_warning():
    files = (*SEARCH, PRIMITIVES, *IO.glob("*.v"))
    done = find_tool("iverilog").run("-g2005", "-Wall", "-t", "null", *files)
    assert done.stdout + done.stderr == ""


def yosys(folder, script):
    """With Yosys's own list of AMD's cells, and so without the stand-ins."""
    benign = ("-w", "Replacing floating point parameter")  # it passes them on as text
    return find_tool("yosys").run("-q", *benign, "-p", script, *sources.camera_io(), cwd=folder)


def test_yosys_finds_every_cell_and_port(tmp_path):
    cells = "read_verilog -lib +/xilinx/cells_sim.v +/xilinx/cells_xtra.v"
    done = yosys(tmp_path, f"{cells}; hierarchy -check; proc; check -assert")
    assert done.stdout + done.stderr == ""


@pytest.mark.long
@pytest.mark.parametrize("top", TOPS)
def test_the_stated_area(tmp_path, top):
    yosys(tmp_path, f"{SYNTH_XC7} -top {top}; tee -o cells.json stat -json")
    cells = json.loads((tmp_path / "cells.json").read_text())["design"]["num_cells_by_type"]
    luts, flip_flops, halves, wholes = (
        sum(count for name, count in cells.items() if name.startswith(kinds))
        for kinds in (("LUT", "INV", "SRL"), "FD", "RAMB18", "RAMB36")
    )
    row = f"| `{top}` | {luts} | {flip_flops} | {wholes + halves / 2:g} |"
    assert row in (IO / "README.md").read_text()
