"""PGM mosaics. Libraries would scale their samples, or read only the first picture."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from unglare.formats.clip import Samples, check_limits
from unglare.formats.content.words import looks_byte_swapped
from unglare.formats.facts import TUNING, Facts
from unglare.formats.layout import WORDS
from unglare.formats.readers.files import read_head, read_samples, reading
from unglare.formats.readers.stored import Read, Stored, damaged, own_facts
from unglare.model.errors import InputError
from unglare.model.sensor import Sensor

_HEADER_BYTES = 1 << 16
_NUMBER = rb"(?:\s|#[^\r\n]*+)++(\d{1,12})"
_HEADER = re.compile(rb"P([25])" + _NUMBER * 3 + rb"\s")
_ANY_DEPTH = 65535  # writers give this for whatever they hold in 16 bits


def open_pgm(path: Path, facts: Facts) -> Stored:
    head = read_head(path, _HEADER_BYTES)
    match = _HEADER.match(head)
    if not match or not 0 < int(match[4]) <= _ANY_DEPTH:
        raise damaged(str(path), "PGM")
    size, top = (int(match[2]), int(match[3])), int(match[4])
    check_limits(str(path), *size)
    packing = None
    read: Read
    if match[1] == b"2":
        length, read = 1, partial(_read_text, path, match.end(), size)
    else:
        # The format is big-endian, but many programs write their words as they have them.
        packing = "u8" if top < 256 else "u16le" if facts.flags.packing == "u16le" else "u16be"
        length, read = _binary(path, head, match.end(), size, packing)
        tuned = facts.origin("packing") == TUNING and facts.sensor.packing == "u16le"
        if tuned and packing == "u16be" and not _is_plainly_right(next(read(0)), facts.bits):
            packing = "u16le"
            length, read = _binary(path, head, match.end(), size, packing)
    exact_bits = 8 if packing == "u8" else None
    own = _own(size, top)
    return Stored(str(path), "PGM", size, length, read, own, exact_bits, packing, is_picture=True)


def _is_plainly_right(words: Samples, bits: int) -> bool:
    """A tuning that was made for a sensor's dumps must not turn a sound PGM's bytes round."""
    swapped = words.byteswap()
    if looks_byte_swapped(words):
        return False
    return looks_byte_swapped(swapped) or int(words.max()) < 2**bits <= int(swapped.max())


def _own(size: tuple[int, int], top: int) -> Sensor:
    if top == _ANY_DEPTH:
        return own_facts(size, None)
    return own_facts(size, max(8, top.bit_length()), shift=0)


def _binary(
    path: Path, head: bytes, start: int, size: tuple[int, int], packing: str
) -> tuple[int, Read]:
    """Pictures may follow one another, each with the same header."""
    total_bytes, sample_bytes = path.stat().st_size, size[0] * size[1] * WORDS[packing].itemsize
    if head[start - 1 : start + 1] == b"\r\n" and total_bytes % (start + 1 + sample_bytes) == 0:
        start += 1
    length, left_over = divmod(total_bytes, start + sample_bytes)
    if not length or read_head(path, 3, total_bytes - left_over) not in (b"", b"\n", b"\r\n"):
        raise InputError(
            f"{path} has {total_bytes:,} bytes, and its header promises pictures of "
            f"{start + sample_bytes:,}; it is cut off or damaged, so copy it again"
        )

    def read(first: int) -> Iterator[Samples]:
        with reading(path) as file:
            for index in range(first, length):
                file.seek(index * (start + sample_bytes))
                if file.read(start) != head[:start]:
                    raise InputError(
                        f"picture {index} of {path} has another header than the first; "
                        "save each picture as a file of its own"
                    )
                yield read_samples(file, WORDS[packing], size[::-1])

    return length, read


def _read_text(path: Path, start: int, size: tuple[int, int], first: int) -> Iterator[Samples]:
    if first:
        return
    with reading(path) as file:
        file.seek(start)
        text = re.sub(rb"#[^\r\n]*", b"", file.read())
    if re.search(rb"[^\d\s]|\d{6}", text) or not text.strip():
        raise damaged(str(path), "PGM")
    samples = np.fromstring(text, np.int32, sep=" ")
    if samples.size != size[0] * size[1]:
        raise damaged(str(path), "PGM")
    yield samples.reshape(size[::-1])
