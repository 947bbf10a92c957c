"""Knows the colour dumps whose length could pass for a mosaic's: four bytes to one pixel or two."""

import numpy as np
from numpy.typing import NDArray

from unglare.formats.content.packing import Bytes

_NEUTRAL = 128
_LEAST_GROUPS = 1024


def colour_layout(head: Bytes, *, as_words: bool) -> str | None:
    """What the bytes are, in words, if they are such a picture.

    YUV is looked for only in what is read `as_words`: a mid-grey mosaic of bytes is too like it.
    """
    lanes = head[: len(head) // 4 * 4].reshape(-1, 4).T.astype(np.int16)
    if lanes.shape[1] < _LEAST_GROUPS:
        return None
    pictures = [_is_picture(lane) for lane in lanes]
    if sum(pictures) == 3 and any((lanes[alpha] == 255).all() for alpha in (0, 3)):
        return "four bytes a pixel"
    for first in (0, 1) if as_words else ():
        luma, (blue, red) = lanes[first::2], lanes[1 - first :: 2]
        # In a raw word the low byte is noise, and in a mosaic a pixel is unlike its neighbour.
        even = np.abs(luma[0] - luma[1]).mean() <= np.abs(np.diff(luma[0])).mean()
        near_grey = all(abs(it.mean() - _NEUTRAL) < 24 and it.std() < 32 for it in (blue, red))
        if pictures[first] and even and near_grey and (blue != red).mean() > 0.5:
            return "YUV 4:2:2"
    return None


def _is_picture(lane: NDArray[np.int16]) -> bool:
    """Neighbours are far more alike than the whole is."""
    return bool(lane.std() > 8 and np.abs(np.diff(lane)).mean() < lane.std() / 3)
