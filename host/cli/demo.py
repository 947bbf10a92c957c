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
    """Put a simulated night road through `classic` and `night`, compare each one's Verilog with its
    C model, and write pictures and an HTML report."""
    found = unglare.demo(output, progress=terminal.progress)
    results, texts = {}, []
    for name, it in found.pipelines.items():
        results[name], text = verdict.described(terminal, it, None, f"the Verilog of {name}")
        texts.append(text)
    overall, _ = verdict.described(terminal, found, output)
    texts.append(f"The pictures are in {overall['report']}")
    terminal.finish({**overall, "pipelines": results}, "\n\n".join(texts))
    verdict.exit_unless_passed(found)
