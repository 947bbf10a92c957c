"""A folder of raw files, read as one clip in natural order: 9 comes before 10."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from unglare.formats.clip import Samples
from unglare.formats.facts import Facts
from unglare.formats.names import facts_in_name
from unglare.formats.readers import kinds, png
from unglare.formats.readers.stored import Stored
from unglare.model.errors import InputError
from unglare.model.sensor import Sensor
from unglare.notes import counted, note

# What capture tools and file managers leave beside the frames.
_SIDE_FILES = ".csv .db .html .ini .json .log .md .pts .toml .txt .wav .xml .xmp .yaml .yml"
_JPEGS = (".jpg", ".jpeg")  # never a mosaic


def is_side_file(file: Path) -> bool:
    return file.suffix.lower() in _SIDE_FILES.split()


def frame_files(folder: Path) -> list[Path]:
    files = [file for file in _visible_files(folder) if not is_side_file(file)]
    if len({_suffix(file) for file in files}) > 1:
        files = _without_previews(files) or files
    by_suffix: defaultdict[str, list[Path]] = defaultdict(list)
    for file in files:
        by_suffix[_suffix(file)].append(file)
    if not by_suffix:
        raise InputError(f"the folder {folder} holds no raw files; name one that does, or a file")
    if len(by_suffix) > 1:
        examples = " and ".join(sorted(min(it).name for it in by_suffix.values())[:2])
        raise InputError(
            f"the folder {folder} holds several kinds of file, such as {examples}; "
            "keep one clip's frames in a folder of their own"
        )
    [frames] = by_suffix.values()
    return sorted(frames, key=_natural_order)


def facts_in_names(folder: Path) -> Sensor:
    files = frame_files(folder)
    named = facts_in_name(files[0].name)
    for file in files:
        if facts_in_name(file.name) != named:
            raise _mixed(file, files[0], "by its name")
    return Sensor.stacked(named, facts_in_name(folder.resolve().name))


def open_folder(folder: Path, facts: Facts) -> Stored:
    files = frame_files(folder)
    if left_out := len(_visible_files(folder)) - len(files):
        note(f"{folder} has {counted(left_out, 'file')} of another kind, left out")
    first = _whole(kinds.open_file(files[0], facts))
    stills = first.length == 1

    def read(start: int) -> Iterator[Samples]:
        # Files of several frames are opened to count those that are passed over.
        for file in files[start if stills else 0 :]:
            stored = _whole(kinds.open_file(file, facts))
            if _nature(stored) != _nature(first) or (stills and stored.length != 1):
                raise _mixed(file, files[0], "in size, depth, Bayer order or number of frames")
            yield from stored.read(0 if stills else start)
            start = max(0, start - (stored.length or 0))

    kind = f"folder of {counted(len(files), 'file')}: {first.kind}"
    length = len(files) if stills else None
    return replace(first, name=str(folder), kind=kind, length=length, read=read)


def _suffix(file: Path) -> str:
    return re.sub(r"\d+$", "N", file.suffix.lower())


def _without_previews(files: list[Path]) -> list[Path]:
    """A grey PNG may be a mosaic, so it is a preview only if it is named after a frame."""
    others = [file for file in files if _suffix(file) not in (*_JPEGS, ".png")]
    taken = {name for file in others for name in (file.stem, file.name)}
    pictures = (file for file in files if _suffix(file) == ".png" and file.stem not in taken)
    return others + [file for file in pictures if not png.is_in_colour(file)]


def _visible_files(folder: Path) -> list[Path]:
    try:
        return [it for it in folder.iterdir() if not it.name.startswith(".") and not it.is_dir()]
    except OSError as error:
        raise InputError(f"cannot read {folder}: {error.strerror}") from None


def _natural_order(file: Path) -> tuple[list[int | str], str]:
    parts = re.split(r"([0-9]+)", file.name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], file.name


def _whole(stored: Stored) -> Stored:
    if stored.cut_off:
        raise InputError(stored.cut_off)
    return stored


def _nature(stored: Stored) -> tuple[object, ...]:
    return stored.size, stored.own.bits, stored.own.bayer


def _mixed(file: Path, first: Path, how: str) -> InputError:
    return InputError(
        f"{file} differs from {first.name} {how}; keep one clip's frames in a folder of their own"
    )
