"""Remembers which exposure each frame had, since a sensor obeys late."""

from collections import deque

from unglare.device.shutter import Exposure

_WRAP = 1 << 16  # of the core's frame counters
_REMEMBERED = 16


class Timeline:
    """Frames have the numbers that the core gives them, but for the wrapping."""

    def __init__(self) -> None:
        self.now = 0  # the last frame that has left
        self._changes: deque[tuple[int, Exposure]] = deque(maxlen=_REMEMBERED)

    @property
    def latest(self) -> Exposure | None:
        return self._changes[-1][1] if self._changes else None

    def advance(self, frames_out: int) -> None:
        self.now += (frames_out - self.now) % _WRAP

    def number(self, frame: int) -> int:
        """Of a block's `frame`, which is near to the present."""
        return self.now + (frame - self.now + _WRAP // 2) % _WRAP - _WRAP // 2

    def record(self, exposure: Exposure, delay: int) -> None:
        """It has just been set."""
        self._changes.append((self.now + delay + 1, exposure))

    def forget(self) -> None:
        self._changes.clear()

    def of(self, frame: int) -> Exposure | None:
        return next((it for first, it in reversed(self._changes) if first <= frame), None)

    def possible(self, frame: int) -> set[Exposure]:
        """What it may have had, if the time or the gain came a frame early or late."""
        near = [it for step in (-1, 0, 1) if (it := self.of(frame + step))]
        return {Exposure(one.time, other.gain) for one in near for other in near}
