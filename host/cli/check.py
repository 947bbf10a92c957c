"""`unglare check`."""

from collections.abc import Callable
from typing import Any

import click

import unglare
from unglare.cli import options, verdict
from unglare.cli.terminal import Terminal

MISMATCH_FOLDER = "unglare-check"


def _number(text: str) -> int:
    return int(text, 10 if text.strip("-").isdigit() else 0)


def _pairs(name: Callable[[str], Any], value: Callable[[str], Any], bare: str | None = None) -> Any:
    """Reads NAME=VALUE flags in their order. Verilog's names keep their case."""

    def read(_: click.Context, flag: click.Parameter, given: tuple[str, ...]) -> list[Any]:
        found = []
        for text in given:
            left, equals, right = (part.strip() for part in text.partition("="))
            try:
                if not left or not (equals or bare):
                    raise ValueError
                found.append((name(left), value(right if equals else str(bare))))
            except ValueError:
                raise click.BadParameter(f"'{text}' is not of the form {flag.metavar}.") from None
        return found

    return {"multiple": True, "callback": read}


@click.command("check", short_help="Verify your own AXI4-Stream module against a NumPy function.")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--top", metavar="MODULE", required=True, help="The module to verify.")
@click.option("--model", metavar="FILE.py:FUNCTION", required=True, help="A function of one frame.")
@click.option("--input", "source", metavar="INPUT", help="Raw frames.  [default: test frames]")
@click.option("-o", "--output", metavar="DIR", help="Where the report and the waveform go.")
@click.option("--param", "params", metavar="NAME=VALUE", help="A parameter.", **_pairs(str, str))
@click.option(
    "-I", "--include", "includes", metavar="DIR", multiple=True, help="An include folder."
)
@click.option(
    "-D", "--define", "defines", metavar="NAME[=TEXT]", help="A macro.", **_pairs(str, str, "1")
)
@click.option(
    "--port",
    "ports",
    metavar="ROLE=NAME",
    help="Such as aclk=ck, or s_axis=video_in.",
    **_pairs(str.lower, str),
)
@click.option("--drive", metavar="PORT=NUMBER", help="Hold another input.", **_pairs(str, _number))
@click.option(
    "--write",
    "writes",
    metavar="ADDRESS=WORD",
    help="An AXI4-Lite write before the first frame.",
    **_pairs(_number, _number),
)
@click.option("--ppc", type=int, metavar="1|2|4|8", help="Pixels in a beat.  [default: what fits]")
@click.option("--channels", type=int, metavar="N", help="Of an input pixel.  [default: 1]")
@click.option("--order", metavar="gbr|rgb|...", help="Colours from the low bits.  [default: gbr]")
@click.option(
    "--out-bits", type=int, metavar="N", help="Of an output sample.  [default: what fits]"
)
@click.option("--size", metavar="WxH", help="The frame's size.  [default: 64x48 for test frames]")
@click.option("--bits", type=int, metavar="N", help="Of an input sample.  [default: what fits]")
@click.option("--bayer", hidden=True)
@click.option("--black", hidden=True)
@options.simulation
@options.raw_input
@options.as_json
@click.pass_obj
def command(terminal: Terminal, /, output: str | None, **flags: Any) -> None:
    """Put frames through a Verilog or SystemVerilog module and through a NumPy function, and
    compare them. Without --stall it runs twice: at full rate, and then with stalls.

    Exits with 1 on a mismatch, and then writes a report and a waveform even without -o.

    \b
      unglare check gain.v multiply.v --top gain --model gain.py:gain --bits 10 --param GAIN=3
    """
    flags |= {name: dict(flags[name]) for name in ("params", "defines", "ports", "drive")}
    found = unglare.check(
        output=output,
        output_on_mismatch=MISMATCH_FOLDER,
        progress=terminal.progress,
        **{name: value for name, value in flags.items() if value is not None},
    )
    verdict.finish(terminal, found, output)
