"""Grey TIFF mosaics, one frame a page."""

import json
import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from unglare.formats.clip import Samples, check_limits
from unglare.formats.facts import Facts
from unglare.formats.pictures import decode
from unglare.formats.readers import camera
from unglare.formats.readers.files import read_frames
from unglare.formats.readers.stored import Read, Stored, colour_picture, damaged, own_facts
from unglare.model.errors import InputError

_BLACK_IS_ZERO, _WHITE_IS_ZERO, _COLOUR_FILTER_ARRAY = 1, 0, 32803
_INTEGER_FORMATS = (1, 2)
_TOP_LEFT = 1


def open_tiff(path: Path, facts: Facts) -> Stored:
    with _opened(path) as file:
        page = file.pages.first
        if page.is_dng or page.photometric == _COLOUR_FILTER_ARRAY:
            return camera.open_camera_raw(path, facts)
        size, depth = (int(page.imagewidth), int(page.imagelength)), int(page.bitspersample)
        _check_grey(path, page)
        check_limits(str(path), *size)
        length, is_bytes = len(file.pages), page.dtype == np.uint8
        read: Read = partial(_read, path, length)
        if (promised := _promised_frames(file, page)) > length:
            length, read = promised, _stack(path, file, page, promised)
    if depth < 8:
        raise InputError(f"{path} has {depth} bits a pixel; save the mosaic with 8 or 16")
    own = own_facts(size, depth, shift=0) if depth < 16 else own_facts(size, None)
    kind = f"{depth}-bit TIFF"
    return Stored(
        str(path), kind, size, length, read, own, 8 if is_bytes else None, is_picture=True
    )


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    import tifffile

    # It logs a broken chain of pages, and carries on with those that it has.
    logger, faults = logging.getLogger("tifffile"), _Faults()
    logger.addFilter(faults)
    try:
        with tifffile.TiffFile(path) as file:
            yield file
    except (InputError, MemoryError):
        raise
    except Exception:  # a damaged file raises whatever its numbers lead to
        raise damaged(str(path), "TIFF") from None
    finally:
        logger.removeFilter(faults)
    if faults.seen:
        raise damaged(str(path), "TIFF")


class _Faults(logging.Filter):
    seen = False

    def filter(self, record: logging.LogRecord) -> bool:
        self.seen |= record.levelno >= logging.ERROR
        return False


def _check_grey(path: Path, page: Any) -> None:
    if page.samplesperpixel != 1 or page.photometric not in (_BLACK_IS_ZERO, _WHITE_IS_ZERO):
        raise colour_picture(str(path), "TIFF")
    if page.sampleformat not in _INTEGER_FORMATS:
        raise InputError(
            f"{path} holds {page.dtype} values, and raw samples are integers; "
            "scale them to the sensor's range and save them with 16 bits"
        )
    if page.photometric == _WHITE_IS_ZERO and "PhotometricInterpretation" in page.tags:
        raise InputError(f"{path} is a negative (white is zero); save it with black as zero")


def _promised_frames(file: Any, page: Any) -> int:
    """ImageJ, MetaMorph and tifffile may describe a whole stack in one page."""
    if page.is_imagej:
        return int((file.imagej_metadata or {}).get("images", 1))
    if page.is_stk:
        return int(file.stk_metadata["NumberPlanes"])
    if page.is_shaped and '"truncated": true' in page.shaped_description:
        return int(math.prod(json.loads(page.shaped_description)["shape"]) // page.size)
    return 1


def _stack(path: Path, file: Any, page: Any, length: int) -> Read:
    """Frames that follow the first with no page of their own."""
    start, step = int(page.dataoffsets[0]), int(page.nbytes)
    end = start + length * step
    if len(file.pages) > 1 or not page.is_final or end > file.filehandle.size:
        raise InputError(
            f"{path} is described as a stack of {length:,} frames, which it does not hold "
            "uncompressed; copy it again, or save it with a page for each frame"
        )
    dtype, size = page.dtype.newbyteorder(file.byteorder), (page.imagewidth, page.imagelength)
    return partial(read_frames, path, dtype, size, range(start, end, step))


def _read(path: Path, length: int, first: int) -> Iterator[Samples]:
    if first >= length:
        return
    with _opened(path) as file:
        like = file.pages.first
        for index in range(first, length):
            page = file.pages[index]
            if (page.shape, page.bitspersample) != (like.shape, like.bitspersample):
                raise InputError(
                    f"page {index} of {path} differs from the first in size or depth; "
                    f"give --frames {index}, or save the frames alone"
                )
            ends = np.add(page.dataoffsets, page.databytecounts)
            if ends.max() > file.filehandle.size:
                raise damaged(str(path), "TIFF")
            yield _decoded(path, page, index)


def _decoded(path: Path, page: Any, index: int) -> Samples:
    """tifffile leaves LZW and odd depths to a large package; OpenCV, which is here, has them."""
    from tifffile import TIFF

    if page.compression in TIFF.DECOMPRESSORS and page.bitspersample % 8 == 0:
        return np.asarray(page.asarray())
    if page.tags.valueof("Orientation", _TOP_LEFT) != _TOP_LEFT:
        raise InputError(f"{path} is compressed and marked as turned; save it uncompressed")
    samples = decode(np.memmap(path, np.uint8, "r"), index)
    if samples is None or samples.shape != page.shape:
        raise InputError(f"{path} is damaged, or its compression is unusual; save it uncompressed")
    unscaled: Samples = samples >> (-page.bitspersample % 8)
    return unscaled
