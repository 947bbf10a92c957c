"""Runs the Verilog benches of this folder. Each plays files of words, and prints its events."""

from pathlib import Path

import numpy as np

from unglare.rtl import sources
from unglare.rtl.tools import find_tool

HERE = Path(__file__).parent
SEARCH = ("-y", sources.ROOT / "io", "-y", sources.ROOT / "lib")
PRIMITIVES = HERE / "primitives.v"

# The fields of a word of the receiver's output.
VALID, SOF, ERROR, EOL = 1, 2, 4, 8
RAW10, EMBEDDED, OPTICAL_BLACK = 0x2B, 0x12, 0x37


def beats_of(pixels, ppc=4, bits=10):
    return (pixels.astype(np.int64).reshape(-1, ppc) << bits * np.arange(ppc)).sum(axis=1)


def packet(beats, data_type=RAW10, channel=0):
    words = np.asarray(beats, np.int64) << 14 | data_type << 8 | channel << 4 | VALID
    words[-1] |= EOL
    return words


def write_words(path, words):
    """One word for each clock, as the rows that `player` reads."""
    words = np.asarray(words, np.int64)
    changes = np.flatnonzero(np.r_[True, words[1:-1] != words[:-2], True])
    rows = zip(changes.tolist(), words[changes].tolist(), strict=True)
    path.write_text("".join(f"{clock} {word:x}\n" for clock, word in rows))


def events_in(printed):
    """Pairs of a name and a number. The number is None if it has an X or a Z."""
    pairs = (line.split() for line in printed.splitlines() if line[:1].isalpha())
    return [(name, int(value) if value.isdigit() else None) for name, value in pairs]


def run_in_icarus(bench, folder, words, **parameters):
    for name, played in words.items():
        write_words(folder / f"{name}.txt", played)
    icarus = find_tool("iverilog")
    options = (f"-P{bench}.{name}={value}" for name, value in parameters.items())
    files = (HERE / f"{bench}.v", HERE / "player.v", PRIMITIVES)
    icarus.run("-g2012", "-s", bench, "-o", "bench", *options, *SEARCH, *files, cwd=folder)
    return events_in(icarus.companion("vvp").run("bench", cwd=folder).stdout)
