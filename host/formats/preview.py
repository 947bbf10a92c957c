"""A quick picture of a mosaic that needs no tuning."""

import numpy as np
from numpy.typing import NDArray

from unglare.formats.clip import Frame
from unglare.formats.pictures import Picture
from unglare.model.stream import BAYER_ORDERS

_LONGEST_SIDE = 960
_GAMMA = 2.2


def preview(frame: Frame, *orders: str) -> Picture:
    """The frame in each Bayer order, side by side, with levels and colours evened out."""
    return np.hstack([_developed(frame, bayer) for bayer in orders])


def rough_levels(frame: Frame, bayer: str) -> tuple[float, list[float]]:
    """The darkest level, and the gains that make the frame grey on average."""
    light = _cells(frame, bayer)
    black = float(np.percentile(light, 0.1))
    # The root keeps lamps and sky from outvoting the rest.
    means = np.maximum(np.sqrt((light - black).clip(0)).mean(axis=(0, 1)) ** 2, 1)
    return black, (means.max() / means).tolist()


def _cells(frame: Frame, bayer: str) -> NDArray[np.float32]:
    """Red, green and blue of every few 2x2 cells."""
    step = 2 * -(-max(frame.shape) // (2 * _LONGEST_SIDE))
    cells = frame[: frame.shape[0] & ~1]
    places = (divmod(site ^ BAYER_ORDERS.index(bayer), 2) for site in range(4))
    red, green, other_green, blue = (cells[y::step, x::step].astype(np.float32) for y, x in places)
    return np.dstack([red, (green + other_green) / 2, blue])


def _developed(frame: Frame, bayer: str) -> Picture:
    black, gains = rough_levels(frame, bayer)
    light = (_cells(frame, bayer) - black).clip(0) * gains
    light /= max(float(np.percentile(light, 98)), 1)
    picture: Picture = (255 * light.clip(0, 1) ** (1 / _GAMMA)).round().astype(np.uint8)
    return picture
