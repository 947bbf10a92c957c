"""Runs frames through the model and the RTL, and gives a verdict."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.harness.bench import Bench
from unglare.harness.comparison import Difference, differences
from unglare.harness.mismatch import Mismatch, SimulationError
from unglare.model.errors import InputError, unknown_name
from unglare.model.pipeline import Pipeline
from unglare.model.pipeline_file import block_alone
from unglare.model.runner import Result, Runner
from unglare.model.stream import Geometry
from unglare.model.tuning import Tuning
from unglare.rtl.composer import compose
from unglare.rtl.design import Design
from unglare.rtl.tools import find_tool

OnFrame = Callable[[Result], None]


@dataclass(frozen=True)
class Case:
    """A frame for the RTL, and all that the model made of it."""

    geometry: Geometry
    model: Result  # with the picture of every stream, the input's included

    @classmethod
    def of(cls, runner: Runner, frame: NDArray[Any]) -> "Case":
        result = runner.process(frame)
        return cls(Geometry(frame.shape[1], frame.shape[0], runner.bayer), result)


@dataclass(frozen=True)
class Verdict:
    """What a comparison found. It stops after the first frame that differs."""

    design: Design = field(repr=False)
    simulator: str
    frames: int
    pixels: int
    mismatches: int  # pixels or statistics, at the first block that differs
    cycles: int  # from the first beat in to the last beat out
    latency_cycles: int | None  # from the first beat in to the first beat out
    first_mismatch: Mismatch | None
    difference: NDArray[np.uint8] | None = field(repr=False)  # an RGB picture

    @property
    def passed(self) -> bool:
        return self.first_mismatch is None

    @property
    def compared(self) -> tuple[str, ...]:
        return tuple(self.design.pipeline.instances)


def model_for(pipeline: Pipeline, tuning: Tuning | None = None) -> Runner:
    """A runner that gives what a `Case` needs."""
    return Runner(pipeline, tuning, streams=pipeline.formats, threads=1)


def verify_design(
    design: Design,
    frames: Iterable[NDArray[Any]],
    tuning: Tuning | None = None,
    *,
    stall: float = 0.0,
    seed: int = 0,
    on_frame: OnFrame | None = None,
) -> Verdict:
    """Compare after every block. Whatever differs from the power-up values goes over the bus."""
    runner = model_for(design.pipeline, tuning or design.tuning)
    cases = (Case.of(runner, frame) for frame in frames)
    bench = Bench(design, seed=seed, stall=stall)
    verdict = verify_cases(bench, cases, on_frame)
    # A commit replaces every power-up value, and an export is meant to run without one.
    if verdict.passed and design.folder and bench.commits:
        return _with_power_up_check(verdict, seed)
    return verdict


def _with_power_up_check(verdict: Verdict, seed: int) -> Verdict:
    design = verdict.design
    entering, size = design.pipeline.formats[design.pipeline.input], design.geometry
    shape = size.height, size.width, entering.channels
    noise = np.random.default_rng(0).integers(0, 1 << entering.bits, shape, np.uint16)
    case = Case.of(model_for(design.pipeline, design.tuning), noise)
    alone = verify_cases(Bench(design, seed=seed), [case])
    if alone.first_mismatch is None:
        return verdict
    setting = f"on a {size.width}x{size.height} test frame with no register written"
    first = replace(alone.first_mismatch, message=f"{setting}, {alone.first_mismatch.message}")
    return replace(alone, first_mismatch=first)


def verify_block(
    pipeline: Pipeline,
    name: str,
    frames: Iterable[NDArray[Any]],
    tuning: Tuning | None = None,
    *,
    stall: float = 0.0,
    seed: int = 0,
    on_frame: OnFrame | None = None,
) -> Verdict:
    """Simulate one block alone, on the input and the links that the model gives it."""
    if name not in pipeline.instances:
        raise InputError(unknown_name("block", name, pipeline.instances))
    instance = pipeline.instances[name]
    alone = block_alone(instance.type, instance.block.input, name)
    [source] = instance.sources.values()
    runner = model_for(pipeline, tuning)

    def cases() -> Iterator[Case]:
        for frame in frames:
            whole = Case.of(runner, frame)
            if on_frame:
                on_frame(whole.model)
            pictures = {s: whole.model.pictures[s] for s in instance.streams.values()}
            pictures[alone.input] = whole.model.pictures[source]
            geometry = pipeline.geometries(whole.geometry, whole.model.words)[source]
            words = {name: whole.model.words[name]}
            yield Case(geometry, Result(pictures, whole.model.statistics, words))

    return verify_cases(Bench(compose(alone), seed=seed, stall=stall), cases())


def verify_cases(bench: Bench, cases: Iterable[Case], on_frame: OnFrame | None = None) -> Verdict:
    """Send the cases back to back. Size, Bayer order and words may change from one to the next."""
    board = _Scoreboard(bench, on_frame)
    try:
        found = board.run(cases)
    except SimulationError as error:
        found = board.explain(error.mismatch)
    if not board.frames and not found:
        raise InputError("there are no frames to verify")
    status = bench.simulation.status
    return Verdict(
        design=bench.design,
        simulator=f"Verilator {find_tool('verilator').version}",
        frames=board.frames,
        pixels=board.pixels,
        mismatches=found.count if found else 0,
        cycles=max(0, status.last_out - status.first_in + 1) if status.first_in else 0,
        latency_cycles=status.first_out - status.first_in if status.first_out else None,
        first_mismatch=found.first if found else None,
        difference=found.picture if found else None,
    )


class _Scoreboard:
    """Keeps two frames in flight, so that they run back to back and memory stays level."""

    def __init__(self, bench: Bench, on_frame: OnFrame | None) -> None:
        self.frames = self.pixels = 0
        self._bench, self._on_frame = bench, on_frame
        self._pipeline = bench.design.pipeline
        self._in_flight: deque[tuple[int, Case]] = deque()

    def run(self, cases: Iterable[Case]) -> Difference | None:
        for case in cases:
            self._send(case)
            if len(self._in_flight) > 1 and (found := self._judge_oldest()):
                return found
        if self._in_flight and (found := self._judge_oldest()):
            return found
        # Silence must follow: a beat too many, or a block that never rests, shows only now.
        self._bench.wait_for("system.idle", 1)
        return None

    def explain(self, fault: Mismatch) -> Difference:
        """A wrong value that came before a hang or a broken rule is nearer to the cause."""
        if not self._in_flight:
            return Difference(fault, 1)
        pictures = {s: queue[0] for s, queue in self._bench.pictures.items() if queue}
        statistics = {name: queue[0] for name, queue in self._bench.statistics.items() if queue}
        return self._compare(pictures, statistics) or Difference(fault, 1)

    def _send(self, case: Case) -> None:
        bench, entering = self._bench, self._pipeline.input
        if changes := bench.changes(case.geometry, case.model.words):
            # A commit applies to the next frame to start, so the one before must have started.
            at, owed = bench.simulation.progress[entering], bench.simulation.owed
            bench.run_until(lambda: not owed(entering) or at.x or at.y, poll=16)
            bench.stage(changes)
            bench.commit()
        self._in_flight.append((bench.send(case.model.pictures[entering]), case))

    def _judge_oldest(self) -> Difference | None:
        return self._compare(*self._bench.next_frame())

    def _compare(
        self, pictures: dict[str, NDArray[Any]], statistics: dict[str, dict[str, int]]
    ) -> Difference | None:
        (number, case), index = self._in_flight.popleft(), self.frames
        self.frames += 1
        self.pixels += case.geometry.width * case.geometry.height
        if self._on_frame:
            self._on_frame(case.model)
        rtl = pictures, statistics, self._bench.links.pop(number, {})
        found = differences(self._pipeline, index, case.geometry, case.model, *rtl)
        return next(found, None)
