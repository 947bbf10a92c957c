"""Runs a Yosys script on a design."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from unglare.rtl.design import Design
from unglare.rtl.tools import find_tool

SYNTH_XC7 = "synth_xilinx -family xc7 -flatten -abc9 -noiopad -noclkbuf"


@contextmanager
def run_yosys(design: Design, commands: Iterable[str]) -> Iterator[Path]:
    """Yields the folder that the script ran in. Its paths are all relative, so any folder does."""
    yosys = find_tool("yosys")
    with TemporaryDirectory(prefix="unglare-") as folder:
        design.write(folder)
        script = [f"read_verilog -defer {' '.join(design.verilog)}", *commands]
        Path(folder, "script.ys").write_text("\n".join(script))
        # Yosys hands ABC its temporary folder unquoted.
        replace(yosys, environment={**yosys.environment, "TMPDIR": "."}).run(
            "-q", "script.ys", cwd=Path(folder)
        )
        yield Path(folder)
