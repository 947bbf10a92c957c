"""Tells what kind of file it is, by its first bytes and then by its suffix."""

import re
import stat
from collections.abc import Callable
from pathlib import Path

from unglare.formats.facts import Facts
from unglare.formats.names import refuse_pisp_name
from unglare.formats.readers import camera, dump, npy, pgm, png, tiff
from unglare.formats.readers.files import read_head
from unglare.formats.readers.stored import Stored, colour_picture
from unglare.model.errors import InputError

MAGIC_BYTES = 64
DUMP, CAMERA_RAW = "headerless dump", "camera raw"

# Long enough that no dump starts so by chance.
_MAGICS = {
    "NumPy": rb"\x93NUMPY",
    "PNG": rb"\x89PNG\r\n\x1a\n",
    "PGM": rb"P[25](\s+\d+\s+\d+\s|\s*#[ -~]{4}|\s+#[ -~]*\s+[\d#])",
    "PPM": rb"P[36](\s+\d+\s+\d+\s|\s*#[ -~]{4})",
    CAMERA_RAW: rb"FUJIFILMCCD-RAW|IIU\0[\x08\x18]\0|IIR[OS]\x08\0|MMOR\0\0"
    rb"|....ftypcrx |II\*\0....CR\x02",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "JPEG": rb"\xff\xd8\xff(\xe0..(JFIF|AVI1)|\xe1..(Exif|http)|\xdb\0[\x43\x84]"
    rb"|\xee..Adobe|\xfe\0.Lavc)",
    "BMP": rb"BM....\0\0\0\0...\0[\x0c\x28\x6c\x7c]\0\0\0",
    "GIF": rb"GIF8[79]a",
    "WebP": rb"RIFF....WEBP",
    "video": rb"....ftyp|RIFF....AVI |YUV4MPEG2|\x1a\x45\xdf\xa3",
    "compressed": rb"PK\x03\x04|\x1f\x8b\x08[\0\x08]|\xfd7zXZ\0|\x28\xb5\x2f\xfd"
    rb"|BZh\d1AY|7z\xbc\xaf",
    "Git LFS": rb"version https://git-lfs",
}
_SUFFIXES = {
    "NumPy": ".npy",
    "PNG": ".png",
    "PGM": ".pgm",
    "TIFF": ".tif .tiff",
    "JPEG": ".jpg .jpeg",
    "PPM": ".ppm",
    "BMP": ".bmp",
    CAMERA_RAW: ".dng .3fr .arw .cr2 .cr3 .crw .dcr .erf .iiq .kdc .mef .mos .mrw .nef .nrw .orf "
    ".pef .raf .rw2 .rwl .sr2 .srf .srw .x3f",
}
_READERS: dict[str, Callable[[Path, Facts], Stored]] = {
    DUMP: dump.open_dump,
    CAMERA_RAW: camera.open_camera_raw,
    "NumPy": npy.open_npy,
    "PGM": pgm.open_pgm,
    "PNG": png.open_png,
    "TIFF": tiff.open_tiff,
}
_CURES = {"compressed": "unpack it first", "Git LFS": "fetch its content with `git lfs pull`"}


def open_file(path: Path, facts: Facts) -> Stored:
    kind = kind_of(path)
    if kind in _CURES:
        raise InputError(f"{path} is a {kind} file; {_CURES[kind]}")
    if kind not in _READERS:
        raise colour_picture(str(path), kind)
    if kind in (DUMP, "NumPy"):
        refuse_pisp_name(path.name, str(path))
    return _READERS[kind](path, facts)


def kind_of(path: Path) -> str:
    if not stat.S_ISREG(_mode(path)):
        raise InputError(f"{path} is a device; capture from it into a file, or pipe it into -")
    start = read_head(path, MAGIC_BYTES)
    if not start:
        raise InputError(f"{path} is empty; capture or copy it again")
    found, promised = kind_by_content(start), kind_by_suffix(path)
    if promised == CAMERA_RAW and found in (None, "TIFF"):  # most are TIFF inside
        return CAMERA_RAW
    if promised and not found:
        raise InputError(
            f"{path} does not start as a {promised} file does; copy it again or, if it is a "
            "headerless dump, name it .raw"
        )
    return found or DUMP


def kind_by_content(start: bytes) -> str | None:
    return next((kind for kind, it in _MAGICS.items() if re.match(it, start, re.DOTALL)), None)


def kind_by_suffix(path: Path) -> str | None:
    return next((kind for kind, it in _SUFFIXES.items() if path.suffix.lower() in it.split()), None)


def is_folder(path: Path) -> bool:
    return stat.S_ISDIR(_mode(path))


def _mode(path: Path) -> int:
    try:
        return path.stat().st_mode
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
