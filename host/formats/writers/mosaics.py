"""Raw frames, in the forms that the readers take. Samples are stored as they are, unscaled."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from unglare.formats.facts import as_flags, flag
from unglare.formats.layout import WORDS, Packer
from unglare.formats.outputs import Output
from unglare.formats.pictures import Picture, encode
from unglare.formats.writers.arrays import write_npy
from unglare.formats.writers.frames import Numbering
from unglare.formats.writers.stream import Stream
from unglare.model import mipi
from unglare.model.errors import InputError
from unglare.model.sensor import DUMP_KEYS, POSITION_KEYS, WORD_BITS, Sensor
from unglare.model.stream import BAYER_ORDERS, Format

_DUMPS = (".raw", ".bin")
_ONE_FRAME = (".png", ".dng")
_SUFFIXES = (*_DUMPS, ".npy", ".pgm", ".tif", ".tiff", *_ONE_FRAME)
_DEFAULT_FRAME_NAME = "frame_%06d.png"
_LAYOUT_KEYS = (*DUMP_KEYS, *POSITION_KEYS)
_RATIONAL = 10_000
_XYZ_TO_SRGB = np.array(
    [[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]]
)


@dataclass(frozen=True)
class RawOutput:
    """One file or, with `numbering`, a file for each frame in the folder `path`."""

    path: Path
    suffix: str
    numbering: Numbering | None
    sensor: Sensor  # with a size, a depth, a Bayer order, black levels and white-balance gains

    @classmethod
    def named(cls, name: str | PathLike[str], sensor: Sensor) -> "RawOutput":
        text, path = os.fspath(name), Path(name)
        if text in ("", "-"):
            raise InputError("raw frames need a file or a folder: a pipe cannot be written whole")
        numbering, suffix = Numbering.parse(path.name), path.suffix.lower()
        if text.endswith(os.sep) or not (suffix or numbering):
            return cls.named(path / _DEFAULT_FRAME_NAME, sensor)
        if suffix not in _SUFFIXES:
            raise InputError(
                f"cannot write {path}: the name of raw frames must end in {', '.join(_SUFFIXES)}, "
                "or in / for a folder"
            )
        if suffix in _DUMPS:
            _Dump.of(sensor)  # refuses a layout before any work is done
        else:
            sensor = sensor.model_copy(update=dict.fromkeys(_LAYOUT_KEYS))
        return cls(path.parent if numbering else path, suffix, numbering, sensor)

    @property
    def is_dump(self) -> bool:
        return self.suffix in _DUMPS

    @property
    def holds_one_frame(self) -> bool:
        return self.suffix in _ONE_FRAME and not self.numbering

    @property
    def flags(self) -> str:
        """What `run` needs to read it."""
        facts = {} if self.suffix == ".dng" else self.sensor.facts
        return as_flags({key: it for key, it in facts.items() if key != "size" or self.is_dump})

    def write(self, frames: Iterable[Picture]) -> None:
        assert self.sensor.bits
        word = np.uint8 if self.sensor.bits == 8 else np.uint16

        def writer(path: Path, frames: Iterable[Picture], stream: Stream) -> None:
            if self.suffix == ".npy":
                write_npy(path, frames, stream)
            else:
                _WRITERS[self.suffix](path, frames, self.sensor)

        stream = Stream("raw", Format("mosaic", self.sensor.bits, 1, 0, 0))
        Output(self.path, writer, self.numbering).write((it.astype(word) for it in frames), stream)


@dataclass(frozen=True)
class _Dump:
    packer: Packer
    shift: int
    stride: int
    frame_bytes: int

    @classmethod
    def of(cls, sensor: Sensor) -> "_Dump":
        assert sensor.size
        assert sensor.bits
        (width, height), bits = sensor.size, sensor.bits
        packer = Packer(sensor.packing or ("u8" if bits == 8 else "u16le"), bits)
        depths = {"u8": (8,), "mipi": tuple(mipi.GROUP_SAMPLES)}.get(packer.packing)
        if depths and bits not in depths:
            held = " or ".join(map(str, depths))
            raise InputError(f"--packing {packer.packing} holds {held} bits, not {bits}")
        shift = 0 if depths else sensor.lowest_bit(bits)
        if bits + shift > WORD_BITS:
            raise InputError(f"{bits} bits do not fit a word from bit {shift} up; lower --shift")
        stride = _at_least("stride", sensor.stride, packer.row_bytes(width))
        return cls(
            packer, shift, stride, _at_least("frame_bytes", sensor.frame_bytes, height * stride)
        )

    def packed(self, frame: Picture) -> bytes:
        if self.packer.packing == "mipi":
            rows = _mipi_rows(frame, self.packer.bits)
        else:
            words = frame.astype(np.uint16) << np.uint16(self.shift)
            rows = words.astype(WORDS[self.packer.packing]).view(np.uint8)
        rows = np.pad(rows, ((0, 0), (0, self.stride - rows.shape[1])))
        return rows.tobytes().ljust(self.frame_bytes, b"\0")


def _at_least(key: str, given: int | None, needed: int) -> int:
    if given is not None and given < needed:
        raise InputError(f"{flag(key)} must be at least {needed} for this size, not {given}")
    return given or needed


def _mipi_rows(frame: Picture, bits: int) -> NDArray[np.uint8]:
    """A group is each sample's top byte, and then all their low bits."""
    samples, low_bits = mipi.GROUP_SAMPLES[bits], bits - 8
    groups = np.pad(frame, ((0, 0), (0, -frame.shape[1] % samples))).reshape(-1, samples)
    tail = np.zeros((len(groups), 1), "<u4")
    for place, column in enumerate(groups.T):
        tail[:, 0] |= (column % 2**low_bits).astype(np.uint32) << place * low_bits
    tail_bytes = tail.view(np.uint8)[:, : mipi.GROUP_BYTES[bits] - samples]
    return np.hstack([(groups >> low_bits).astype(np.uint8), tail_bytes]).reshape(len(frame), -1)


def _write_dump(path: Path, frames: Iterable[Picture], sensor: Sensor) -> None:
    dump = _Dump.of(sensor)
    with path.open("wb") as file:
        file.seek(sensor.offset or 0)
        file.writelines(map(dump.packed, frames))


def _write_pgm(path: Path, frames: Iterable[Picture], sensor: Sensor) -> None:
    assert sensor.bits
    with path.open("wb") as file:
        for frame in frames:
            file.write(f"P5\n{frame.shape[1]} {len(frame)}\n{2**sensor.bits - 1}\n".encode())
            file.write(frame.astype(frame.dtype.newbyteorder(">")).data)


def _write_png(path: Path, frames: Iterable[Picture], sensor: Sensor) -> None:
    [frame] = frames
    path.write_bytes(encode(frame[..., None], ".png", 8 * frame.itemsize))


def _write_tiff(path: Path, frames: Iterable[Picture], sensor: Sensor) -> None:
    import tifffile

    with tifffile.TiffWriter(path, bigtiff=True) as file:  # a clip may pass 4 GiB
        for frame in frames:
            file.write(frame, photometric="minisblack", metadata=None)


def _write_dng(path: Path, frames: Iterable[Picture], sensor: Sensor) -> None:
    import tifffile

    assert sensor.bits
    assert sensor.bayer
    assert sensor.black
    assert sensor.wb
    [frame], top_left = frames, BAYER_ORDERS.index(sensor.bayer)
    tags = {
        "CFARepeatPatternDim": ("H", (2, 2)),
        "CFAPattern": ("B", ["rgb".index(colour) for colour in sensor.bayer]),
        "DNGVersion": ("B", (1, 4, 0, 0)),
        "BlackLevelRepeatDim": ("H", (2, 2)),
        "BlackLevel": ("H", [round(sensor.black[place ^ top_left]) for place in range(4)]),
        "WhiteLevel": ("H", [int(min(sensor.white or 2**sensor.bits, 2**sensor.bits - 1))]),
        "ColorMatrix1": ("2i", _rationals((_XYZ_TO_SRGB / np.array(sensor.wb)[:, None]).flat)),
        "AsShotNeutral": ("2I", _rationals(sensor.wb[::-1])[::-1]),  # the inverse gains
    }
    extra = [(name, kind, len(it) // len(kind), it, True) for name, (kind, it) in tags.items()]
    model = ("UniqueCameraModel", "s", 0, "unglare simulate", True)
    tifffile.imwrite(path, frame, photometric="cfa", extratags=[*extra, model], metadata=None)


def _rationals(numbers: Iterable[float]) -> list[int]:
    return [part for number in numbers for part in (round(number * _RATIONAL), _RATIONAL)]


_WRITERS: dict[str, Callable[[Path, Iterable[Picture], Sensor], None]] = {
    **dict.fromkeys(_DUMPS, _write_dump),
    **dict.fromkeys((".tif", ".tiff"), _write_tiff),
    ".pgm": _write_pgm,
    ".png": _write_png,
    ".dng": _write_dng,
}
