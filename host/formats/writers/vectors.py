"""Test vectors for `$readmemh`: one `tdata` word a line, as the core's ports carry them."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from unglare.formats.pictures import Picture
from unglare.formats.writers.stream import Stream, with_first
from unglare.model.errors import InputError
from unglare.model.pipeline import PIXELS_PER_CLOCK
from unglare.model.stream import Format

_BEATS_AT_A_TIME = 1 << 14


def write_vectors(path: Path, pictures: Iterable[Picture], stream: Stream) -> None:
    first, pictures = with_first(pictures)
    wires, (height, width) = stream.format, first.shape[:2]
    if width % wires.ppc:
        possible = max(ppc for ppc in PIXELS_PER_CLOCK if width % ppc == 0)
        raise InputError(
            f"a width of {width} is no multiple of {wires.ppc} pixels per clock; "
            f"give --ppc {possible}, here and to export"
        )
    order = ", as G, B, R" if wires.kind == "rgb" else ""
    with path.open("w", encoding="ascii", newline="\n") as file:
        file.write(
            f"// {stream.name}: {width}x{height} {wires.kind}, {wires.bits} bits, "
            f"{wires.ppc} px/clk, first pixel in the low bits{order}\n"
            f"// {-(-wires.beat_bits // 8) * 8} bits of tdata, {width // wires.ppc} beats a line, "
            f"{width // wires.ppc * height} a frame\n"
        )
        for index, picture in enumerate(pictures):
            file.write(f"// frame {index}\n")
            beats = picture[..., wires.wire_order].reshape(-1, wires.ppc * wires.channels)
            for start in range(0, len(beats), _BEATS_AT_A_TIME):
                file.write(_lines(beats[start : start + _BEATS_AT_A_TIME], wires))


def _lines(beats: Picture, wires: Format) -> str:
    bits = beats[..., None] >> np.arange(wires.bits, dtype=beats.dtype) & 1
    low_first = np.packbits(bits.reshape(len(beats), -1), axis=1, bitorder="little")
    return low_first[:, ::-1].tobytes().hex("\n", low_first.shape[1]) + "\n"
