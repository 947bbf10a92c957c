"""Finds the distance between rows: the lag at which a dump's edges line up with themselves."""

import numpy as np
from numpy.typing import NDArray

from unglare.formats.content.packing import Bytes, steps
from unglare.model.stream import MIN_SIDE

_SHORTEST = 32  # bytes
_EXCERPTS = 4
_GROUPS_PER_WINDOW = 32
# Rows of the same colours lie two apart. The farther ones outvote a slanted edge.
_ROWS_APART = (1, 2, 4)
# Scores count standard deviations of what chance gives.
_NOTICEABLE, _LEAST, _SURE = 4.0, 7.0, 20.0


class Pitches:
    """How well each distance between rows, in bytes, suits the data."""

    def __init__(self, data: Bytes, period: int, excerpt_bytes: int) -> None:
        self._period = period
        self._likeness = _likeness(data, period, excerpt_bytes)
        pitches = np.arange(len(self._likeness) // max(_ROWS_APART))
        total = sum(self._likeness[pitches * rows] for rows in _ROWS_APART)
        self._scores = np.where(pitches < _SHORTEST, 0, total) / np.sqrt(len(_ROWS_APART))

    def sure_of(self, pitch: int) -> bool:
        return bool(self._scores[pitch] >= _SURE)

    def candidates(self) -> list[int]:
        """The likeliest first.

        The best score may be that of two rows whose colours have little in common, or of a frame.
        """
        best = self._best_below(len(self._scores))
        if best is None:
            return []
        within = self._best_below(self._shortest_part(best) // MIN_SIDE)
        found = []
        for pitch in [best, within] if within and self.sure_of(within) else [best]:
            halves = pitch % (2 * self._period) == 0 and pitch >= 2 * _SHORTEST
            found += [self._shortest_part(pitch), pitch, *([pitch // 2] if halves else [])]
        return list(dict.fromkeys(found))

    def _best_below(self, limit: int) -> int | None:
        scores = self._scores[:limit]
        return int(scores.argmax()) if len(scores) and scores.max() >= _LEAST else None

    def _shortest_part(self, pitch: int) -> int:
        # A pattern that is fixed to the columns suits every multiple of the true pitch as well.
        for parts in range(pitch // _SHORTEST, 1, -1):
            if pitch % parts == 0 and self._repeats_every(pitch // parts, up_to=pitch):
                return pitch // parts
        return pitch

    def _repeats_every(self, lag: int, up_to: int) -> bool:
        weakest = self._likeness[lag:up_to:lag].min()
        # Adjacent rows differ in colour, so without padding they are far less alike than others.
        share = 1 / 8 if up_to == 2 * lag and lag % self._period == 0 else 1 / 3
        return bool(weakest > max(_NOTICEABLE, share * self._likeness[up_to]))


def _likeness(data: Bytes, period: int, excerpt_bytes: int) -> NDArray[np.float64]:
    """The autocorrelation of the edges, by lag, in standard deviations."""
    length = min(excerpt_bytes, len(data))
    count = min(_EXCERPTS, len(data) // max(length, 1))
    if length < 16 * _GROUPS_PER_WINDOW:
        return np.zeros(0)
    gap = (len(data) - count * length) // (count + 1)
    starts = [gap + index * (length + gap) for index in range(count)]
    edges = _edges(np.stack([data[start : start + length] for start in starts]), period)
    size = 1 << (edges.shape[1] * 3 // 2).bit_length()
    power = sum(np.square(np.abs(np.fft.rfft(excerpt, size))) for excerpt in edges)
    likeness = np.fft.irfft(power, size)[: edges.shape[1] // 2].astype(np.float64)
    by_chance = likeness[0] / np.sqrt(edges.size)
    spread = max(by_chance, 1.5 * float(np.median(np.abs(likeness))))
    return likeness / spread if spread else likeness


def _edges(excerpts: Bytes, period: int) -> NDArray[np.float32]:
    """Steps, scaled so that neither the noise of low bits nor one lamp drowns the rest."""
    found = steps(excerpts, period)
    window = _GROUPS_PER_WINDOW * period
    found = found[:, : found.shape[1] // window * window].reshape(-1, _GROUPS_PER_WINDOW, period)
    found -= found.mean(axis=1, keepdims=True)
    found /= np.abs(found).mean(axis=1, keepdims=True) + 0.5
    return found.clip(-4, 4).reshape(len(excerpts), -1)
