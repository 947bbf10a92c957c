"""A folder with a numbered file for each frame."""

import re
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from unglare.formats.pictures import Picture
from unglare.formats.writers.stream import Stream, Writer
from unglare.model.errors import InputError
from unglare.model.interruption import interruption_postponed
from unglare.model.outputs import whole_folder
from unglare.notes import counted, note


@dataclass(frozen=True)
class Numbering:
    """A name such as `frame_%04d.png`."""

    before: str
    digits: int
    after: str

    @classmethod
    def parse(cls, name: str) -> "Numbering | None":
        match = re.fullmatch(r"(.*?)%0?([0-9]?)d(.*)", name)
        return cls(match[1], int(match[2] or 0), match[3]) if match else None

    def name(self, index: int) -> str:
        return f"{self.before}{index:0{self.digits}d}{self.after}"

    def index(self, name: str) -> int | None:
        """None for a name that this numbering does not give."""
        number = name.removeprefix(self.before).removesuffix(self.after)
        return int(number) if number.isdecimal() and self.name(int(number)) == name else None


def write_frames(
    folder: Path, numbering: Numbering, writer: Writer, pictures: Iterable[Picture], stream: Stream
) -> None:
    """An earlier run's frames go: those that count from 0 with no gap. Other files stay."""
    length = 0
    with ExitStack() as last_steps:
        with whole_folder(folder) as staging:
            for picture in pictures:
                writer(staging / numbering.name(length), [picture], stream)
                length += 1
            earlier = next(n for n in count() if not (folder / numbering.name(n)).is_file())
            # Stopping between two renames would leave frames of two runs.
            last_steps.enter_context(interruption_postponed())
        for index in range(length, earlier):
            _remove(folder / numbering.name(index))
    if earlier > length:
        note(
            f"removed {counted(earlier - length, 'frame')} that an earlier run left in {folder}, "
            f"from {numbering.name(length)} on"
        )


def _remove(file: Path) -> None:
    try:
        file.unlink()
    except OSError as error:
        raise InputError(
            f"cannot remove {file}, which an earlier run left: {error.strerror}; move it away"
        ) from None
