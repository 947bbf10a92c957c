"""Lays out the exposure trace: the gain after each frame, over bands of the controller's state."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import ceil, floor

WIDTH, HEIGHT = 960, 200
UNITY_GAIN = 64  # gains are Q2.6

_GAIN_TICK = 0.25
_MOST_FRAME_TICKS = 12

FrameStatistics = Mapping[str, Mapping[str, int | str]]


@dataclass(frozen=True)
class Trace:
    """Coordinates in a box of WIDTH by HEIGHT, with y downwards."""

    points: list[tuple[float, float]]
    bands: list[tuple[str, float, float]]  # state, left, width
    frame_ticks: list[tuple[int, float]]
    gain_ticks: list[tuple[float, float]]


def exposure_trace(per_frame: Sequence[FrameStatistics]) -> Trace | None:
    """The trace of the first instance that reports a gain and a state, if there is one."""
    first = per_frame[0] if per_frame else {}
    meter = next((name for name, it in first.items() if {"gain", "state"} <= it.keys()), None)
    if meter is None:
        return None
    gains = [int(frame[meter]["gain"]) / UNITY_GAIN for frame in per_frame]
    low, high = ceil(min(*gains, 1) / _GAIN_TICK) - 1, floor(max(*gains, 1) / _GAIN_TICK) + 1
    pitch = WIDTH / len(gains)

    def y(gain: float) -> float:
        return round(HEIGHT * (high - gain / _GAIN_TICK) / (high - low), 1)

    def x(frame: float) -> float:
        return round((frame + 0.5) * pitch, 1)

    bands, start = [], 0
    for state, run in groupby(str(frame[meter]["state"]) for frame in per_frame):
        length = len(list(run))
        bands.append((state, x(start - 0.5), round(length * pitch, 1)))
        start += length
    every = ceil(len(gains) / _MOST_FRAME_TICKS)
    return Trace(
        points=[(x(frame), y(gain)) for frame, gain in enumerate(gains)],
        bands=bands,
        frame_ticks=[(frame, x(frame)) for frame in range(0, len(gains), every)],
        gain_ticks=[(tick * _GAIN_TICK, y(tick * _GAIN_TICK)) for tick in range(low, high + 1)],
    )
