"""Compares a user's module with their function of one frame."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from unglare.harness.build import Flavour
from unglare.harness.comparison import Difference, in_pixels
from unglare.harness.driver import WHOLE_WORD
from unglare.harness.mismatch import Mismatch, SimulationError
from unglare.harness.recorder import Mark
from unglare.harness.simulation import Simulation
from unglare.harness.simulators import Simulator
from unglare.harness.stream_bench import StreamBench
from unglare.harness.subject import Subject
from unglare.harness.tracing import Plan, Traced, record
from unglare.harness.user_module import INPUT, INSTANCE, OUTPUT, SPARE_BITS_SET
from unglare.harness.verdict import Verdict
from unglare.harness.waveform import channel_names
from unglare.model.errors import InputError

Picture = NDArray[Any]  # (H, W, C)
Pair = tuple[Picture, Picture]  # a frame, and what should come of it

_RESET_CYCLES = 16  # what AXI asks for
_SILENCE = 2000  # clocks after the last beat, in which no other may come
_BEATS_FOR_A_SLIP = 8


class _Size(NamedTuple):
    width: int
    height: int


@dataclass(frozen=True)
class Check:
    """One run, which can be repeated."""

    subject: Subject
    pairs: Callable[[], Iterable[Pair]]
    writes: Sequence[tuple[int, int]] = ()  # address and word, before the first frame
    stall: float = 0.0
    seed: int = 0
    spare_bits_zero: bool = True
    sim: Simulator = Simulator.VERILATOR

    def verdict(self) -> Verdict:
        run = _Run(self, Flavour.FAST)
        with closing(run.bench.simulation) as simulation:
            try:
                found = next(filter(None, run.frames()), None)
            except SimulationError as error:
                found = run.explain(error.mismatch)
            spare_bits_set = simulation.level(SPARE_BITS_SET) or simulation.unknown(SPARE_BITS_SET)
        if not found and self.spare_bits_zero and spare_bits_set:
            sink = self.subject.streams[OUTPUT]
            used = sink.bits * sink.lanes * sink.channels
            raise InputError(
                f"{sink.block} sets bits of its output above the {used} that were compared; "
                "check --channels and --ppc, or give --out-bits to pass over them"
            )
        compared = (self.subject.streams[OUTPUT].block,)
        return Verdict.of(simulation, compared, run.judged, run.pixels, found)

    def waits_for_ready(self, latency: int) -> bool:
        """Whether, with a sink that is never ready, no beat is offered in ample time."""
        run = _Run(self, Flavour.FAST)
        with closing(run.bench.simulation) as simulation:
            simulation.refuse_output()
            run.write_registers()
            for pair in islice(self.pairs(), 2):
                run.send(pair)
            with suppress(SimulationError):  # a fault that only a full module shows is not this one
                run.bench.run(2 * latency + _SILENCE)
            return not simulation.level("m_axis_tvalid")

    def trace(self, mismatch: Mismatch, file: Path) -> Traced:
        sink, source = self.subject.streams[OUTPUT], self.subject.source
        plan = Plan(
            [], {}, OUTPUT, sink.block, {sink.block: (INSTANCE, (INPUT, OUTPUT))}, mismatch.cycle
        )
        if mismatch.cycle is None and mismatch.x is not None and mismatch.y is not None:
            x, y, before = mismatch.x, mismatch.y, {INPUT: 0, OUTPUT: 0}
            for frame, pair in enumerate(self.pairs()):
                pictures = dict(zip((INPUT, OUTPUT), pair, strict=True))
                if frame == mismatch.frame:
                    break
                for stream, picture in pictures.items():
                    before[stream] += picture.shape[0] * picture.shape[1]
            # Where the size changes, nothing says which pixel of the input this one came from.
            for stream, picture in pictures.items():
                if picture.shape[:2] == pictures[OUTPUT].shape[:2]:
                    beat = (before[stream] + y * picture.shape[1] + x) // source.lanes
                    plan.marks.append(Mark(stream, mismatch.frame, x, y, beat))
                    plan.expected[stream] = tuple(picture[y, x].tolist())
        run = _Run(self, Flavour.TRACED)
        return record(run.bench.simulation, plan, lambda: deque(run.frames(), maxlen=0), file)


class _Run:
    def __init__(self, check: Check, flavour: Flavour) -> None:
        simulation = Simulation(check.subject, check.seed, flavour, check.sim)
        self.bench = StreamBench(simulation, check.stall)
        self.bench.reset(_RESET_CYCLES)
        self.judged = self.pixels = 0
        self._check, self._sink = check, check.subject.streams[OUTPUT]
        self._in_flight: deque[Pair] = deque()

    def frames(self) -> Iterator[Difference | None]:
        """What is wrong in each frame. Two are in flight, so they run back to back."""
        self.write_registers()
        for pair in self._check.pairs():
            self.send(pair)
            if len(self._in_flight) > 1:
                yield self._judge_oldest()
        if self._in_flight:
            yield self._judge_oldest()
        self.bench.run(_SILENCE)

    def write_registers(self) -> None:
        for address, word in self._check.writes:
            self.bench.access(address, word, WHOLE_WORD)

    def send(self, pair: Pair) -> None:
        sizes = (_Size(picture.shape[1], picture.shape[0]) for picture in pair)
        self.bench.simulation.expect(dict(zip((INPUT, OUTPUT), sizes, strict=True)))
        self.bench.simulation.send_frame(pair[0])
        self._in_flight.append(pair)

    def explain(self, fault: Mismatch) -> Difference:
        """A lost or doubled beat first shows as a mark in the wrong place, or as a hang."""
        simulation = self.bench.simulation
        finished = self.bench.pictures[OUTPUT]
        if finished and (found := self._judge(finished[0])):
            return found
        partial_frame, at = simulation.unfinished(OUTPUT), simulation.progress[OUTPUT]
        if partial_frame is not None:
            expected = self._in_flight[len(self._in_flight) - simulation.owed(OUTPUT)][1]
            # The beat with a wrong mark has been unpacked too.
            beats = (at.y * expected.shape[1] + at.x) // self._sink.lanes + simulation.wrong_mark
            if slip := self._slip(at.frames, expected, partial_frame, beats):
                return Difference(slip, 1)
        return Difference(fault, 1)

    def _judge_oldest(self) -> Difference | None:
        pictures = self.bench.pictures
        self.bench.run_until(lambda: all(pictures.values()))
        pictures[INPUT].popleft()
        return self._judge(pictures[OUTPUT].popleft())

    def _judge(self, actual: Picture) -> Difference | None:
        (entered, expected), frame = self._in_flight.popleft(), self.judged
        self.judged += 1
        self.pixels += entered.shape[0] * entered.shape[1]
        if np.array_equal(expected, actual):
            return None
        name = partial(_channel_name, channel_names(self._sink))
        found = in_pixels(self._sink.block, frame, expected, actual, self._sink.bits, name)
        return replace(found, first=self._slip(frame, expected, actual, actual.size) or found.first)

    def _slip(self, frame: int, expected: Picture, actual: Picture, beats: int) -> Mismatch | None:
        """The first wrong beat, if from there on the stream is one beat ahead or behind."""
        sink = self._sink
        wanted, got = (it.reshape(-1, sink.lanes * sink.channels) for it in (expected, actual))
        wrong = np.flatnonzero((wanted[:beats] != got[:beats]).any(axis=1))
        if not wrong.size:
            return None
        first = int(wrong[0])
        after = got[first : min(beats, first + _BEATS_FOR_A_SLIP)]
        for shift, deed in ((1, "dropped"), (-1, "repeated")):
            start = first + shift
            if start >= 0 and np.array_equal(after, wanted[start : start + len(after)]):
                y, x = divmod(first * sink.lanes, expected.shape[1])
                message = f"{sink.block} {deed} a beat, in frame {frame} at x={x}, y={y}"
                if shift > 0 and first and np.array_equal(wanted[first], wanted[first - 1]):
                    message += ", or one of the equal beats just before it"
                return Mismatch("protocol", sink.block, frame, message, x, y)
        return None


def _channel_name(names: Sequence[str], _x: int, _y: int, channel: int) -> str:
    return names[channel]
