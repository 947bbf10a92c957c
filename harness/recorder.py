"""Records only the clocks round a few places in a run, which goes at full speed in between."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from unglare.harness.simulation import Simulation

REACH = 32  # clocks that are kept on each side of a mark, at least

_LONGEST_WAIT = 1024
_NEVER = 2**62

Pixel = tuple[int, ...]


@dataclass
class Mark:
    """A pixel of a stream. `cycle` and `value` are filled in when it passes."""

    stream: str
    frame: int
    x: int
    y: int
    beat: int  # counted from 0 since power-up
    until: str | None = None  # a net: go on recording until it is high
    cycle: int | None = None
    value: Pixel | None = None


@dataclass(frozen=True)
class Position:
    """The beat that is next on a stream during one clock."""

    frame: int
    x: int
    y: int
    beat: int
    pixels: tuple[Pixel, ...] | None = None  # if it is taken on that clock


@dataclass
class Segment:
    """A VCD file that starts with every value. Its times count half clocks from 0."""

    path: Path
    first_cycle: int
    clocks: list[dict[str, Position]] = field(default_factory=list)
    kept: bool = False


class RecordingOver(Exception):  # noqa: N818 - it ends a run, and is no error
    """All that was wanted has been recorded."""


class Recorder:
    """Nobody knows a beat's clock in advance, so recording starts when it is REACH beats away.

    From then on the recording is cut into short segments, and all but the last two are dropped
    until the beat comes.
    """

    def __init__(
        self, simulation: Simulation, folder: Path, marks: Sequence[Mark], cycle: int | None = None
    ) -> None:
        """`cycle` is one more place to record round."""
        self.segments: list[Segment] = []
        self._simulation, self._folder = simulation, folder
        self._waiting, self._cycle = list(marks), cycle
        self._keep_until = -1
        self._awaited: tuple[str, int] | None = None  # a net, and when to give up on it
        self._before: dict[str, Position] | None = None  # while recording
        simulation.observer = self

    def before(self) -> int:
        simulation, now = self._simulation, self._simulation.status.cycle
        near = now < self._keep_until
        for mark in self._waiting:
            progress = simulation.progress[mark.stream]
            progress.alarm = max(0, mark.beat - REACH)
            near |= progress.beats >= progress.alarm
        distance = _NEVER if self._cycle is None else self._cycle - REACH - 1 - now
        if not near and distance > 0:
            if not self._waiting and self._cycle is None:
                raise RecordingOver
            self._pause()
            return distance
        if self._before is None or len(self.segments[-1].clocks) == REACH:
            self._start_segment(now + 1)
        self._before = {
            stream: Position(at.frames, at.x, at.y, at.beats)
            for stream, at in simulation.progress.items()
        }
        return 1

    def after(self) -> None:
        if self._before is None:
            return
        simulation, now = self._simulation, self._simulation.status.cycle
        clock = {stream: self._taken(stream, at, now) for stream, at in self._before.items()}
        self.segments[-1].clocks.append(clock)
        for mark in list(self._waiting):
            at = clock[mark.stream]
            if at.beat == mark.beat and at.pixels:
                mark.cycle, mark.value = now, at.pixels[mark.x - at.x]
                self._waiting.remove(mark)
                self._awaited = (mark.until, now + _LONGEST_WAIT) if mark.until else self._awaited
                self._keep(now)
        if self._cycle is not None and now >= self._cycle:
            self._cycle = None
            self._keep(now)
        if self._awaited:
            self._keep(now)
            net, deadline = self._awaited
            self._awaited = None if simulation.level(net) or now > deadline else self._awaited
        if simulation.status.fault:
            self._keep(now)
        self.segments[-1].kept |= now <= self._keep_until

    def close(self) -> list[Segment]:
        self._pause()
        self._simulation.observer = None
        return [segment for segment in self.segments if segment.kept and segment.clocks]

    def _taken(self, stream: str, at: Position, now: int) -> Position:
        frame = self._simulation.unfinished(stream)
        if frame is None or self._simulation.progress[stream].last_cycle != now:
            return at
        lanes = self._simulation.subject.streams[stream].lanes
        pixels = tuple(map(tuple, frame[at.y, at.x : at.x + lanes].tolist()))
        return Position(at.frame, at.x, at.y, at.beat, pixels)

    def _keep(self, now: int) -> None:
        self._keep_until = now + REACH
        for segment in self.segments[-2:]:
            segment.kept |= segment.first_cycle + len(segment.clocks) > now - REACH

    def _start_segment(self, cycle: int) -> None:
        if len(self.segments) > 1 and not self.segments[-2].kept:
            self.segments.pop(-2).path.unlink()
        self.segments.append(Segment(self._folder / f"{cycle}.vcd", cycle))
        self._simulation.record(self.segments[-1].path)

    def _pause(self) -> None:
        self._simulation.record(None)
        self._before = None
