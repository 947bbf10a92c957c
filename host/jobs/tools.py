"""Finds the programs that read Verilog."""

from unglare.rtl.tools import Tool, find_tool


def tools() -> dict[str, Tool]:
    """The Verilator, Yosys and Icarus in use. Missing ones are installed into the user's cache."""
    return {name: find_tool(name) for name in ("verilator", "yosys", "iverilog")}
