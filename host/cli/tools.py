"""`unglare tools`."""

import click

import unglare
from unglare.cli import options
from unglare.cli.terminal import Terminal


@click.command("tools", short_help="Show which Verilog tools are in use; install missing ones.")
@options.as_json
@click.pass_obj
def command(terminal: Terminal) -> None:
    """Show which Verilator, Yosys and Icarus Verilog are in use. One that is missing from the
    PATH, or too old, is installed into your cache."""
    found = unglare.tools()
    terminal.finish(
        {name: {"path": str(it.path), "version": it.version} for name, it in found.items()},
        "\n".join(f"{name:10} {it.version:8} {it.path}" for name, it in found.items()),
    )
