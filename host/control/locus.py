"""The white locus: the colour that a sensor gives grey under each black body.

A colour is the pair of log2(R / G) and log2(B / G).
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from unglare.camera.light import Colour
from unglare.camera.white_locus import relit
from unglare.control.measures import Floats

MEGA = 1e6  # kelvin by mired


class Doubt(NamedTuple):
    """How far the true locus may be from one that is partly guessed."""

    mired: float
    tint: float  # stops


_CALIBRATED, _ONE_LIGHT, _GUESSED = Doubt(0, 0), Doubt(0, 0.1), Doubt(60, 0.6)


class Locus:
    def __init__(self, gains: Mapping[float, tuple[float, ...]], *, guessed: bool = False) -> None:
        """`gains` are the white-balance gains at one or more colour temperatures."""
        self._gains = dict(sorted(gains.items(), reverse=True))
        self.doubt = _GUESSED if guessed else _CALIBRATED if len(gains) > 1 else _ONE_LIGHT

    def at(self, mireds: Floats) -> Floats:
        """Straight between the known lights. Beyond them, as Planck's law moves a usual sensor."""
        known = MEGA / np.array(list(self._gains))
        colours = np.array([colour_of(it) for it in self._gains.values()])
        found = np.stack([np.interp(mireds, known, axis) for axis in colours.T], axis=-1)
        for index in np.flatnonzero((mireds < known[0]) | (mireds > known[-1])):
            end = (max if mireds[index] < known[0] else min)(self._gains)
            found[index] = colour_of(relit(self._gains[end], end, MEGA / mireds[index]))
        return found


def colour_of(gains: tuple[float, ...]) -> Floats:
    """The colour that these gains make grey."""
    return np.asarray(np.log2(gains[1] / np.array(gains[::2])))


def gains_for(colour: Floats) -> Colour:
    return float(2 ** -colour[0]), 1.0, float(2 ** -colour[1])
