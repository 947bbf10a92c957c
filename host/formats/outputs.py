"""Writers, chosen by the output's name. Each writes whole or not at all."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path

from unglare.formats.pictures import SUFFIXES, Picture
from unglare.formats.writers import arrays, frames, vectors, video
from unglare.formats.writers.stream import Stream, Writer
from unglare.model.errors import InputError
from unglare.model.outputs import whole_file

_WRITERS: dict[str, Writer] = {
    **dict.fromkeys(SUFFIXES, arrays.write_last),
    ".mp4": video.write_mp4,
    ".y4m": video.write_y4m,
    ".npy": arrays.write_npy,
    **dict.fromkeys((".raw", ".bin", ".rgb", ".yuv"), arrays.write_bytes),
    **dict.fromkeys((".hex", ".mem"), vectors.write_vectors),
}
_DEFAULT_FRAME_NAME = "frame_%06d.png"


@dataclass(frozen=True)
class Output:
    """One file or, with `numbering`, a file for each frame in the folder `path`."""

    path: Path
    writer: Writer
    numbering: frames.Numbering | None = None

    @classmethod
    def named(cls, name: str | PathLike[str]) -> "Output":
        text, path = os.fspath(name), Path(name)
        if text in ("", "-"):
            raise InputError("-o needs a file or a folder: a pipe cannot be written whole")
        numbering = frames.Numbering.parse(path.name)
        if text.endswith(os.sep) or not (path.suffix or numbering):
            return cls.named(path / _DEFAULT_FRAME_NAME)
        if path.suffix.lower() not in _WRITERS:
            if path.is_dir():
                return cls.named(path / _DEFAULT_FRAME_NAME)
            raise InputError(
                f"cannot write {path}: its name must end in {', '.join(_WRITERS)}, "
                "or in / for a folder of frames"
            )
        return cls(path.parent if numbering else path, _WRITERS[path.suffix.lower()], numbering)

    @property
    def holds_one_picture(self) -> bool:
        return self.writer is arrays.write_last and not self.numbering

    @property
    def is_for_test_benches(self) -> bool:
        return self.writer is vectors.write_vectors

    @property
    def holds_settling(self) -> bool:
        """Whether a still's repeats are wanted too: data has them, since a core starts at reset."""
        return self.writer is arrays.write_npy or self.is_for_test_benches

    def write(self, pictures: Iterable[Picture], stream: Stream) -> None:
        """Write at least one picture. A path that cannot be written is refused before the first."""
        pictures = self._as_stored(pictures, stream)
        if self.numbering:
            frames.write_frames(self.path, self.numbering, self.writer, pictures, stream)
        else:
            with whole_file(self.path) as staged:
                self.writer(staged, pictures, stream)

    def _as_stored(self, pictures: Iterable[Picture], stream: Stream) -> Iterable[Picture]:
        """Data keeps Y'CbCr, in a file's order. What is to be looked at goes back to RGB."""
        name = (self.numbering.after if self.numbering else self.path.name).lower()
        is_ycbcr = stream.encoding or stream.format.kind == "yuv"
        if is_ycbcr and name.endswith(".rgb"):
            raise InputError(f"{stream.name} holds Y'CbCr and not RGB; write .yuv")
        if not is_ycbcr and name.endswith(".yuv"):
            raise InputError(
                f"{stream.name} holds no Y'CbCr; write .y4m, or convert it in the pipeline as "
                "`--pipeline standard --set colour_space.output=yuyv` does"
            )
        if not stream.encoding or self.is_for_test_benches:
            return pictures
        if self.writer in (arrays.write_npy, arrays.write_bytes):
            return map(stream.encoding.samples, pictures)
        return map(partial(stream.encoding.to_rgb, bits=stream.format.bits), pictures)
