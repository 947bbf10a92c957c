"""Every tool accepts the Verilog, and Verilator finds nothing to say about it."""

import re

import pytest

from tests.rtl_cases import classic, lone_block
from unglare.model.catalog import block_types
from unglare.rtl import sources
from unglare.rtl.tools import find_tool

LIBRARY = sources.library()
LINT = ("--lint-only", "-Wall", "--default-language", "1364-2005", "--quiet")


def lint(module, *options):
    files = sources.needed_by([module])
    return find_tool("verilator").run(*LINT, "--top-module", module, *options, *files, check=False)


@pytest.mark.parametrize("module", LIBRARY)
def test_each_module_is_clean_alone(module):
    done = lint(module)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("module", LIBRARY)
def test_each_file_holds_one_module_and_leaves_the_net_type_as_it_was(module):
    text = LIBRARY[module].read_text()
    assert text.startswith("`timescale 1ns / 1ps\n`default_nettype none\n")
    assert text.endswith("`default_nettype wire\n")
    assert re.findall(r"^module (\w+)", text, re.MULTILINE) == [module]
    assert "lint_off" not in text


@pytest.mark.parametrize(
    "design",
    [
        classic(),
        classic(ppc=1, bits=8, max_width=16, max_height=16),
        classic(ppc=2, bits=13, max_width=4096, max_height=32768),
        classic(ppc=4, bits=16, max_width=2594),
        *(lone_block(block_type, 2) for block_type in block_types()),
    ],
    ids=lambda design: f"{design.top} {design.pipeline.params}",
)
def test_composed_designs_are_clean_in_every_tool(design):
    with design.on_disk() as folder:
        for tool, options in {
            "verilator": (*LINT, "--top-module", design.top),
            "iverilog": ("-g2005", "-Wall", "-t", "null"),
            "yosys": ("-q", "-f", "verilog -defer", "-p", f"hierarchy -check -top {design.top}"),
        }.items():
            done = find_tool(tool).run(*options, *design.verilog, cwd=folder)
            assert done.stdout + done.stderr == ""


@pytest.mark.parametrize(
    ("module", "parameter"),
    [
        *((f"ug_{name}", wrong) for name in block_types() for wrong in ("PPC=3", "BITS=17")),
        ("ug_fifo", "DEPTH=12"),
        ("ug_gather", "RATIO=3"),
        ("ug_line_buffer", "ABOVE_WIDTH=9"),
    ],
)
def test_an_illegal_parameter_stops_elaboration(module, parameter):
    done = lint(module, f"-G{parameter}")
    assert done.returncode
    assert re.search(rf"ug_error_\w*{parameter.partition('=')[0]}", done.stderr)
