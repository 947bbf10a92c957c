"""Headerless dumps from standard input or a named pipe, read once and as they come."""

import stat
import sys
from collections.abc import Iterator
from dataclasses import replace
from io import BufferedIOBase
from os import PathLike
from pathlib import Path
from typing import cast
from weakref import finalize

import numpy as np

from unglare.formats.clip import Samples
from unglare.formats.facts import Facts
from unglare.formats.layout import Layout
from unglare.formats.readers import dump, kinds
from unglare.formats.readers.dump_content import Content
from unglare.formats.readers.stored import Stored
from unglare.model.errors import InputError

STANDARD_INPUT = "-"

_CHUNK_BYTES = 1 << 20


def is_pipe(source: str | PathLike[str]) -> bool:
    try:
        return source == STANDARD_INPUT or stat.S_ISFIFO(Path(source).stat().st_mode)
    except (OSError, ValueError):
        return False


def open_pipe(source: str | PathLike[str], facts: Facts) -> Stored:
    pipe = _Pipe(source)
    start = pipe.peek(kinds.MAGIC_BYTES)
    if not start:
        raise InputError(f"{pipe.name} is empty; check the command that should feed it")
    if kind := kinds.kind_by_content(start):
        raise InputError(
            f"{pipe.name} holds a {kind} file, and a pipe must hold a headerless dump; "
            "name the file instead"
        )
    layout = dump.stated_layout(_content(pipe.name, start), facts)
    pipe.drop(layout.offset)
    # Enough to tell a still from a clip, and never so much that a slow camera is waited for.
    head = pipe.peek(min(layout.frame_bytes, 2 * layout.needed_bytes) + 1)
    length = 1 if layout.needed_bytes <= len(head) and pipe.ended else None
    content, frames = _content(pipe.name, head), _Frames(pipe, layout)
    stored = dump.stored_dump(content, replace(layout, offset=0), facts, length, frames.read)
    return replace(stored, repeatable=False)


def _content(name: str, head: bytes) -> Content:
    return Content(name, lambda count, offset: head[offset : offset + count], None)


class _Pipe:
    """Bytes that can be looked at before they are taken."""

    def __init__(self, source: str | PathLike[str]) -> None:
        self.name = "standard input" if source == STANDARD_INPUT else str(source)
        self.ended = False
        self._ahead = bytearray()
        if source != STANDARD_INPUT:
            self._file: BufferedIOBase = Path(source).open("rb")  # noqa: SIM115
            finalize(self, self._file.close)
        elif sys.stdin is None or sys.stdin.isatty():
            raise InputError("nothing is piped into standard input; name a file instead of -")
        else:
            self._file = cast(BufferedIOBase, sys.stdin.buffer)

    def peek(self, count: int) -> bytes:
        while len(self._ahead) < count and not self.ended:
            try:
                chunk = self._file.read(min(count - len(self._ahead), _CHUNK_BYTES))
            except OSError as error:
                raise InputError(f"cannot read {self.name}: {error.strerror}") from None
            self._ahead += chunk
            self.ended = not chunk
        return bytes(memoryview(self._ahead)[:count])

    def take(self, count: int) -> bytes:
        taken = self.peek(count)
        del self._ahead[:count]
        return taken

    def drop(self, count: int) -> None:
        while count and (dropped := len(self.take(min(count, _CHUNK_BYTES)))):
            count -= dropped


class _Frames:
    def __init__(self, pipe: _Pipe, layout: Layout) -> None:
        self._pipe, self._layout = pipe, layout
        self._taken = 0

    def read(self, first: int) -> Iterator[Samples]:
        if first < self._taken:
            raise InputError(f"{self._pipe.name} can be read only once; save it to a file")
        layout = self._layout
        while packed := self._next():
            if self._taken > first:
                rows = np.empty((layout.height, layout.stride), np.uint8)
                rows.reshape(-1)[: len(packed)] = np.frombuffer(packed, np.uint8)
                yield layout.packer.unpack(rows, layout.width)

    def _next(self) -> bytes:
        layout = self._layout
        if self._taken:
            self._pipe.drop(layout.frame_bytes - layout.needed_bytes)
        packed = self._pipe.take(layout.needed_bytes)
        if len(packed) == layout.needed_bytes:
            self._taken += 1
        elif packed or not self._taken:
            fewer = f", or give --frames {self._taken}" if self._taken else ""
            raise InputError(
                f"{self._pipe.name} ended {len(packed):,} bytes into frame {self._taken}, which "
                f"needs {layout.needed_bytes:,}; check --size, --packing and --stride{fewer}"
            )
        return packed
