"""The blocks' statistics, as shares of full scale."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from unglare.model.controls import COLOURS, LEVEL_BITS
from unglare.model.description import Readings, Words, scalar
from unglare.model.stream import SITES, Geometry

Floats = NDArray[np.float64]

_SIDE, _ZONE, _GUARD_BITS = 7, 64, 14  # of the zones block, and of its axes
_BINS = np.arange(65)
_BIN_EDGES = {
    "linear": _BINS / 64,
    "octaves": np.where(_BINS < 16, _BINS, (8 + _BINS % 8) * 2.0 ** (_BINS // 8 - 1)) / 1024,
}


@dataclass(frozen=True)
class Zones:
    """Arrays of rows by columns."""

    colours: Floats  # the mean R, G and B of what is not clipped
    counts: Floats  # of the quads in that mean
    totals: Floats  # of all quads
    x_edges: Floats  # as shares of the frame
    y_edges: Floats


def zones_of(readings: Readings, words: Words, size: Geometry, bits: int) -> Zones:
    """The block must have left out no quads but the clipped."""
    columns, x_edges = _axis(size.width, scalar(words["x_span"]), scalar(words["x_start"]))
    rows, y_edges = _axis(size.height, scalar(words["y_span"]), scalar(words["y_start"]))
    counts = np.array(readings["count"], float).reshape(_SIDE, _SIDE)
    sums = np.array([readings[it] for it in COLOURS], float).T.reshape(_SIDE, _SIDE, 3)
    colours = sums / np.maximum(counts, 1)[..., None] / 2**bits
    return Zones(colours, counts, np.outer(rows, columns), x_edges, y_edges)


def _axis(pixels: int, span: int, start: int) -> tuple[Floats, Floats]:
    """The quads in each zone, and the zones' edges. A quad lies where its last pixel does."""
    places = np.arange(1, pixels, 2) * ((span << _GUARD_BITS) // pixels) >> _GUARD_BITS
    edges = start + _ZONE * np.arange(_SIDE + 1)
    return np.diff(np.searchsorted(places, edges)).astype(float), edges / span


def highlight_of(readings: Readings, scale: str, percent: float) -> float | None:
    """The luma that this much of the picture lies above. None if that is clipped."""
    counts, edges = np.array(readings["luma"], float), _BIN_EDGES[scale]
    below = np.concatenate([[0], counts.cumsum()])
    level = float(np.interp(below[-1] * (1 - percent / 100), below, edges))
    return None if level > edges[-2] else level


def optical_black_of(readings: Readings, bits: int) -> Floats | None:
    """For each site, on the 10-bit scale. None if no region is set."""
    counts = np.repeat([scalar(readings["count_r"]), scalar(readings["count_b"])], 2)
    if not counts.all():
        return None
    sums = np.array([readings[f"sum_{it}"] for it in SITES], float)
    return np.asarray(sums / counts * 2.0 ** (LEVEL_BITS - bits))
