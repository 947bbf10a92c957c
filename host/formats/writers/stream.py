"""What every writer is given."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from unglare.formats.pictures import Picture
from unglare.model.encoding import Encoding
from unglare.model.errors import InputError
from unglare.model.stream import Format

DEFAULT_FPS = 30.0


@dataclass(frozen=True)
class Stream:
    """Where the pictures come from."""

    name: str
    format: Format
    fps: float = DEFAULT_FPS
    encoding: Encoding | None = None

    def __post_init__(self) -> None:
        if not 0.1 <= self.fps <= 1000:
            raise InputError(f"--fps must be from 0.1 to 1000, not {self.fps:g}")


Writer = Callable[[Path, Iterable[Picture], Stream], None]


def with_first(pictures: Iterable[Picture]) -> tuple[Picture, Iterator[Picture]]:
    """The first picture, whose size a header needs, and all of them."""
    rest = iter(pictures)
    first = next(rest)
    return first, chain([first], rest)
