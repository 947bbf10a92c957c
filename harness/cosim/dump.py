"""Icarus writes one dump in a run. This cuts it into the files that a recorder asks for."""

import re
from pathlib import Path

from unglare.harness.cosim.nets import PERIOD

_TICKS = 1000  # of Icarus, in one step of MyHDL
_END_OF_HEADER = "$enddefinitions $end\n"
_STRETCH = re.compile(r"^\$dump(?:vars|on)\n(.*?)(?:^\$dumpoff|\Z)", re.MULTILINE | re.DOTALL)


class Dump:
    def __init__(self, path: Path) -> None:
        self._path, self._header, self._read = path, "", 0

    def cut(self, file: Path, cycles_before: int) -> None:
        """Write the next stretch, timed in half clocks from the first falling edge in it."""
        with self._path.open("rb") as dump:
            dump.seek(self._read)
            text = dump.read().decode("latin-1")
        if not self._header:
            declared = text[: text.index(_END_OF_HEADER)]
            self._header = re.sub(r"^\$var parameter .*\n", "", declared, flags=re.MULTILINE)
        stretch = _STRETCH.search(text)
        self._read += stretch.end() if stretch else 0

        def in_half_clocks(time: re.Match[str]) -> str:
            halves = int(time[1]) // (_TICKS * PERIOD // 2)
            return f"#{max(0, halves - 2 * cycles_before - 1)}"

        body = re.sub(r"^#(\d+)", in_half_clocks, stretch[1] if stretch else "", flags=re.MULTILINE)
        file.write_text(f"{self._header}{_END_OF_HEADER}{body}", "latin-1")
