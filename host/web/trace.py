"""Lays out the exposure trace: the gain after each frame, over bands of the controller's state."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from math import ceil, floor
from typing import NamedTuple

WIDTH, HEIGHT = 960, 200

_FINEST_GAIN_TICK, _MOST_GAIN_TICKS = 0.25, 8
_MOST_FRAME_TICKS = 12


class Exposure(NamedTuple):
    gain: float
    state: str | None  # not every controller has one


@dataclass(frozen=True)
class Trace:
    """Coordinates in a box of WIDTH by HEIGHT, with y downwards."""

    points: list[tuple[float, float]]
    bands: list[tuple[str, float, float]]  # state, left, width
    frame_ticks: list[tuple[int, float]]
    gain_ticks: list[tuple[float, float]]
    size: tuple[int, int] = WIDTH, HEIGHT


def exposure_trace(per_frame: Sequence[Exposure]) -> Trace | None:
    """None if there is no line to draw."""
    if len(per_frame) < 2:
        return None
    gains, step = [it.gain for it in per_frame], _FINEST_GAIN_TICK
    while max(*gains, 1) - min(*gains, 1) > step * _MOST_GAIN_TICKS:
        step *= 2
    low, high = ceil(min(*gains, 1) / step) - 1, floor(max(*gains, 1) / step) + 1
    pitch = WIDTH / len(gains)

    def y(gain: float) -> float:
        return round(HEIGHT * (high - gain / step) / (high - low), 1)

    def x(frame: float) -> float:
        return round((frame + 0.5) * pitch, 1)

    bands, start = [], 0
    for state, run in groupby(it.state for it in per_frame):
        length = len(list(run))
        if state:
            bands.append((state, x(start - 0.5), round(length * pitch, 1)))
        start += length
    every = ceil(len(gains) / _MOST_FRAME_TICKS)
    return Trace(
        points=[(x(frame), y(gain)) for frame, gain in enumerate(gains)],
        bands=bands,
        frame_ticks=[(frame, x(frame)) for frame in range(0, len(gains), every)],
        gain_ticks=[(tick * step, y(tick * step)) for tick in range(low, high + 1)],
    )
