"""Given the distance between rows, finds the header, the frames and the padding."""

import math

import numpy as np

from unglare.formats.clip import Samples
from unglare.formats.content.packing import Bytes, Packing
from unglare.model.stream import MIN_SIDE

_SEAM_CONTRAST = 1.5
_PROBES, _PROBE_PERIODS = 1500, 12
_BORDER = 2  # so few blank or hot columns belong to the sensor
_FLATTEST = 8  # no frame is taken to be this many times as wide as it is high


def find_offset(head: Bytes, total_bytes: int, pitch: int, period: int) -> int | None:
    """What is left over after whole rows is a header or a trailer: see where the rows break."""
    left_over = total_bytes % pitch
    if not left_over:
        return 0
    # Few enough to lie in the first frame, since a gap between frames would move the seam.
    count = min(max(MIN_SIDE, pitch // 8), len(head) // pitch - 2)

    def seam(start: int) -> float:
        """How much larger the steps are from the end of a row into the next than just after it."""
        places = start + pitch * np.arange(1, count + 1)[:, None] + np.arange(-period, 4 * period)
        groups = head[places].astype(np.int16).reshape(count, -1, period)
        across, *within = np.abs(np.diff(groups, axis=1)).mean(axis=0) + 0.5
        return float((across / np.median(within, axis=0)).max())

    offset = max((0, left_over), key=seam)
    return offset if seam(offset) > _SEAM_CONTRAST else None


def find_frame_bytes(head: Bytes, total_bytes: int, pitch: int, packing: Packing) -> int:
    """The shortest whole part of the dump after which the picture comes again."""
    least_rows = max(MIN_SIDE, pitch // packing.period * 2 // _FLATTEST)
    for frame_bytes in _divisors(total_bytes):
        rows = frame_bytes // pitch
        if least_rows <= rows and frame_bytes * 3 // 2 <= len(head):
            slip = 2 * pitch * max(1, rows // 16)
            exact, *slipped = _unlikeness(head, packing, frame_bytes, slip)
            if exact < 0.25 and exact < min(slipped) / 2:
                return frame_bytes
    return total_bytes


def picture_columns(samples: Samples) -> int:
    """The columns before any padding, which is constant, or else noise."""
    every = max(1, len(samples) // 256) | 1
    rows = samples[4::every].astype(np.int32)
    roughness = np.abs(rows - samples[:-4:every]).mean(axis=0)
    half = len(roughness) // 2
    usual = np.percentile(roughness[:half], 90)
    if not usual:
        return len(roughness)
    picture = np.flatnonzero((roughness > 0) & (roughness < 3 * usual + int(rows.max()) / 16))
    padded = half <= picture[-1] < len(roughness) - _BORDER - 1
    return int(picture[-1]) + 1 if padded else len(roughness)


def _divisors(number: int) -> list[int]:
    small = np.arange(1, math.isqrt(number) + 1)
    small = small[number % small == 0]
    return sorted({*small.tolist(), *(number // small).tolist()})


def _unlikeness(head: Bytes, packing: Packing, lag: int, slip: int) -> list[float]:
    """One less the correlation of brightness `lag` bytes apart, and `slip` nearer and farther."""
    length = 2 * _PROBE_PERIODS * packing.period
    starts = np.random.default_rng(0).integers(0, (len(head) - lag - slip - length) // 2, _PROBES)
    places = 2 * starts[:, None] + np.arange(length)
    weights = np.resize({"u16le": (1, 256), "u16be": (256, 1)}.get(packing.name, (1,)), length)
    here, *there = (head[places + by] @ weights for by in (0, lag, lag - slip, lag + slip))
    if not all(np.ptp(brightness) for brightness in (here, *there)):
        return [1.0] * len(there)
    return [1 - float(np.corrcoef(here, brightness)[0, 1]) for brightness in there]
