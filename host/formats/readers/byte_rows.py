"""Arrays of bytes: 8-bit pictures or, as Picamera2 gives them, packed and padded rows."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from unglare.formats.clip import Samples, check_limits
from unglare.formats.facts import FLAGS, TUNING, Facts
from unglare.formats.layout import Layout, Packer
from unglare.formats.readers import dump
from unglare.formats.readers.dump_content import Content
from unglare.formats.readers.stored import Stored
from unglare.model.errors import InputError
from unglare.model.sensor import WORD_BITS, Sensor
from unglare.model.stream import MIN_SIDE


def open_bytes(array: Stored, facts: Facts) -> Stored:
    """`array` takes each byte for a sample."""
    width, height = array.size

    @cache
    def first() -> Samples:
        return np.ascontiguousarray(next(array.read(0))).reshape(-1)

    content = Content(array.name, lambda n, at: first()[at : at + n].tobytes(), width * height)
    if _is_packed(array, facts):
        return _unpacked(array, content, facts)
    layout = Layout(Packer("u8", 8), width, height, width, 0, width * height)
    facts = replace(facts, own=array.own)
    return replace(array, packing="u8", check_content=lambda: content.check(layout, facts))


def _is_packed(array: Stored, facts: Facts) -> bool:
    """A tuning or a name may describe the sensor's dumps, and the array be a picture of them."""
    sensor, origin = facts.sensor, facts.origin("packing")
    if sensor.packing in (None, "u8"):
        return False
    if origin == FLAGS:
        return True
    return sensor.size[0] < array.size[0] if sensor.size else origin == TUNING


def _unpacked(array: Stored, content: Content, facts: Facts) -> Stored:
    stride, rows = array.size
    check_limits(array.name, max(stride * 8 // WORD_BITS, MIN_SIDE), rows)
    if facts.sensor.size and facts.sensor.size[1] > rows:
        raise InputError(
            f"{array.name} has {rows} rows, too few for {facts.cite('size')}; check --size"
        )
    shape = Sensor(offset=0, stride=stride, frame_bytes=rows * stride)
    facts = replace(facts, flags=Sensor.stacked(shape, facts.flags))
    layout = dump.stated_layout(content, facts)

    def read(first: int) -> Iterator[Samples]:
        for frame in array.read(first):
            packed = np.ascontiguousarray(frame[: layout.height], np.uint8)
            yield layout.packer.unpack(packed, layout.width)

    stored = dump.stored_dump(content, layout, facts, array.length, read)
    return replace(stored, kind=f"{array.kind}, {layout.packer}")
