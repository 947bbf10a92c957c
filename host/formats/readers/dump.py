"""Headerless dumps: frames of bytes, words or MIPI groups, one after another."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from unglare.formats.clip import MAX_PIXELS, Samples, check_limits
from unglare.formats.facts import Facts, as_flags
from unglare.formats.layout import Layout, Packer
from unglare.formats.readers.dump_content import Content
from unglare.formats.readers.files import fill, read_head, reading
from unglare.formats.readers.stored import Read, Stored
from unglare.model.errors import InputError
from unglare.model.mipi import GROUP_BYTES
from unglare.model.sensor import WORD_BITS, Sensor

_LARGEST_FRAME_BYTES = 4 * MAX_PIXELS
_PACKERS = [Packer("u8", 8), Packer("u16le", WORD_BITS), *(Packer("mipi", n) for n in GROUP_BYTES)]


def open_dump(path: Path, facts: Facts) -> Stored:
    total_bytes = path.stat().st_size
    content = Content(str(path), partial(read_head, path), total_bytes)
    layout = stated_layout(content, facts)
    length, left_over = layout.frames_in(total_bytes)
    stored = stored_dump(content, layout, facts, length, partial(_read, path, layout, length))
    if length and not left_over:
        return stored
    return replace(stored, cut_off=_misfit(content, layout, facts, total_bytes))


def stored_dump(
    content: Content, layout: Layout, facts: Facts, length: int | None, read: Read
) -> Stored:
    packer = layout.packer
    return Stored(
        content.name,
        f"headerless dump, {packer}",
        (layout.width, layout.height),
        length,
        read,
        own=Sensor(bits=8 if packer.packing == "u8" and facts.sensor.bits != 8 else None),
        exact_bits=packer.bits if packer.packing in ("u8", "mipi") else None,
        packing=packer.packing,
        headerless=True,
        check_content=partial(content.check, layout, facts),
    )


def stated_layout(content: Content, facts: Facts) -> Layout:
    name, sensor = content.name, facts.sensor
    if sensor.size is None:
        raise InputError(
            f"{name} has no header that gives its size; "
            f"give --size WIDTHxHEIGHT{content.suggestion(', or try ')}"
        )
    check_limits(f"--size {facts.cite('size')}", *sensor.size)
    packer, (width, height) = _packer(name, facts), sensor.size
    row_bytes = packer.row_bytes(width)
    stride = sensor.stride or row_bytes
    if stride < row_bytes:
        raise InputError(
            f"--stride {facts.cite('stride')} is less than the {row_bytes} bytes of {width} "
            f"samples as {packer}; give it in bytes, not pixels"
        )
    if stride * height > _LARGEST_FRAME_BYTES:
        raise InputError(
            f"--stride {facts.cite('stride')} makes a frame too large; "
            f"the limit is {_LARGEST_FRAME_BYTES:,} bytes"
        )
    frame_bytes = sensor.frame_bytes or stride * height
    layout = Layout(packer, width, height, stride, sensor.offset or 0, frame_bytes)
    if frame_bytes < layout.needed_bytes:
        raise InputError(
            f"--frame-bytes {facts.cite('frame_bytes')} is less than {height} rows of {stride} "
            f"bytes; give at least {stride * height}, or check --size"
        )
    return layout


def _packer(name: str, facts: Facts) -> Packer:
    packing = facts.sensor.packing or ("u8" if facts.bits == 8 else "u16le")
    if packing != "mipi":
        return Packer(packing, 8 if packing == "u8" else WORD_BITS)
    if facts.bits == 8:  # RAW8 is plain bytes
        return Packer("u8", 8)
    if facts.bits not in GROUP_BYTES:
        raise InputError(
            f"{name} is read with --packing {facts.cite('packing')}, "
            "which needs --bits 8, 10, 12 or 14"
        )
    return Packer(packing, facts.bits)


def _misfit(content: Content, layout: Layout, facts: Facts, total_bytes: int) -> str:
    after = f" after --offset {layout.offset}" if layout.offset else ""
    fault = (
        f"{content.name} has {max(0, total_bytes - layout.offset):,} bytes{after}, which is no "
        f"whole number of {facts.cite('size')} {layout.packer} frames "
        f"({layout.frame_bytes:,} bytes each)"
    )
    cure = content.suggestion("try ", layout) or _cure_by_length(layout, total_bytes)
    return f"{fault}; {cure}"


def _cure_by_length(layout: Layout, total_bytes: int) -> str:
    present = total_bytes - layout.offset
    for packer in sorted(_PACKERS, key=lambda it: -it.bits):
        if present > 0 and present % (packer.row_bytes(layout.width) * layout.height) == 0:
            bits = {} if packer.bits == WORD_BITS else {"bits": packer.bits}
            return f"it would fit {as_flags({'packing': packer.packing, **bits})}, or check --size"
    stride, rest = divmod(present, layout.height)
    if not rest and layout.stride < stride < 2 * layout.stride:
        return f"it would fit padded rows with --stride {stride}, or check --size"
    return (
        "check --size and --packing, give --stride, --offset or --frame-bytes for any padding, "
        "and see that the file is complete"
    )


def _read(path: Path, layout: Layout, length: int, first: int) -> Iterator[Samples]:
    with reading(path) as file:
        for index in range(first, length):
            rows = np.empty((layout.height, layout.stride), np.uint8)
            file.seek(layout.offset + index * layout.frame_bytes)
            fill(file, rows.reshape(-1)[: layout.needed_bytes])
            yield layout.packer.unpack(rows, layout.width)
