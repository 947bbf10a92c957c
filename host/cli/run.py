"""`unglare run`."""

from typing import Any

import click

import unglare
from unglare.cli import options
from unglare.cli.terminal import Terminal
from unglare.notes import counted


@click.command("run", short_help="Process raw frames with the C model.")
@click.argument("source", metavar="INPUT")
@click.option("-o", "--output", metavar="FILE", required=True, help="A .png or .npy file.")
@click.option("--stream", metavar="NAME", help="Write this block's picture, not the output.")
@options.pipeline
@options.tuning
@options.raw_input
@options.as_json
@click.pass_obj
def command(terminal: Terminal, /, source: str, output: str, **flags: Any) -> None:
    """Process INPUT, a .npy file or a headerless dump, with the C model.

    A .png gets the last picture, and a .npy every frame. Without --frames, a still is repeated
    until exposure has settled.

    \b
      unglare run capture.raw --size 1920x1080 --bits 12 --bayer bggr -o picture.png
    """
    summary = unglare.run(source, output, progress=terminal.progress, **options.keywords(flags))
    terminal.finish(
        {**vars(summary), "output": output},
        f"Processed {counted(summary.frames, 'frame')} of {summary.width}x{summary.height} "
        f"and wrote {click.format_filename(output)}",
    )
