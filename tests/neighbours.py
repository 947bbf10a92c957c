"""What the oracles of the windowed raw-domain blocks share."""

import numpy as np
from scipy import ndimage

from tests import oracle
from unglare.model.pipeline_file import block_alone
from unglare.model.runner import Runner
from unglare.model.stream import Format
from unglare.model.tuning import Tuning

STRAIGHT = np.array([(0, -1), (0, 1), (-1, 0), (1, 0)])
SLANTED = np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])


def pixels_at(frame, offsets):
    """A picture for each (y, x): the pixel that far away, with mirrored borders."""
    return np.array([ndimage.shift(frame, -it, order=0, mode="mirror") for it in offsets])


def greens(shape, bayer):
    return np.isin(oracle.sites(shape, bayer), (1, 2))


def ring(frame, green):
    """The four sides and the four corners of each pixel's own colour."""
    corners = np.where(green, pixels_at(frame, SLANTED), pixels_at(frame, 2 * SLANTED))
    return pixels_at(frame, 2 * STRAIGHT), corners


def lone(name, kind="mosaic", bits=10, ppc=4):
    return block_alone(name, Format(kind, bits, ppc, max_width=1920, max_height=1080))


def tuned(name, kind="mosaic", bits=10, **settings):
    tuning = Tuning().with_settings({f"{name}.{key}": it for key, it in settings.items()})
    return Runner(lone(name, kind, bits), tuning)
