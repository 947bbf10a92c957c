"""`unglare demo`."""

import click

import unglare
from unglare.cli import options, verdict
from unglare.cli.terminal import Terminal


@click.command("demo", short_help="Process a night scene, verify the Verilog, and write a report.")
@click.option(
    "-o",
    "--output",
    metavar="DIR",
    default="unglare-demo",
    show_default=True,
    help="Where the pictures and the report go.",
)
@options.as_json
@click.pass_obj
def command(terminal: Terminal, output: str) -> None:
    """Put a simulated night road through the C model and the Verilog, compare them, and write
    pictures and an HTML report."""
    verdict.finish(terminal, unglare.demo(output, progress=terminal.progress), output)
