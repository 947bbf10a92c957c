"""Repeats a run on a traced build, and writes the waveform round a pixel or a fault."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from unglare.harness import views
from unglare.harness.fst import require_fst, write_fst
from unglare.harness.mismatch import SimulationError
from unglare.harness.recorder import Mark, Pixel, Recorder, RecordingOver
from unglare.harness.simulation import Simulation
from unglare.harness.waveform import Waveform, assemble, time_of
from unglare.model.errors import InputError
from unglare.model.outputs import whole_folder

_WRITERS = {".vcd": Waveform.write_vcd, ".fst": write_fst}


@dataclass(frozen=True)
class Step:
    """The pixel as it leaves one block."""

    block: str
    stream: str
    frame: int
    x: int
    y: int
    cycle: int | None  # None, like `actual`, if the design failed before it came
    expected: Pixel
    actual: Pixel | None


@dataclass(frozen=True)
class Traced:
    file: Path
    views: tuple[Path, ...]
    first_cycle: int
    last_cycle: int
    steps: tuple[Step, ...]
    focus: tuple[str, int]  # the stream and the clock that matter most
    stopped: str | None  # why the run ended early
    waveform: Waveform = field(repr=False)


@dataclass
class Plan:
    """What to record."""

    marks: list[Mark]
    expected: dict[str, Pixel]  # the model's pixel at each mark, by stream
    focus: str  # a stream
    block: str  # the one to look at first
    blocks: Mapping[str, tuple[str, Sequence[str]]]  # for the views: each one's scope and streams
    cycle: int | None = None  # of a fault


def check_format(file: Path) -> None:
    if file.suffix.lower() not in _WRITERS:
        raise InputError(f"{file}: a waveform is written as .vcd or .fst; end its name so")
    if file.suffix.lower() == ".fst":
        require_fst()


def record(simulation: Simulation, plan: Plan, run: Callable[[], object], file: Path) -> Traced:
    """`run` drives the simulation as the comparison did, so every stall comes again."""
    # A bad folder is refused before the long part.
    with closing(simulation), whole_folder(file.parent) as staging:
        return _record(simulation, plan, run, file, staging)


def _record(
    simulation: Simulation, plan: Plan, run: Callable[[], object], file: Path, staging: Path
) -> Traced:
    subject, stopped = simulation.subject, None
    with TemporaryDirectory(prefix="unglare-") as folder:
        recorder = Recorder(simulation, Path(folder), plan.marks, plan.cycle)
        try:
            with suppress(RecordingOver):
                run()
        except SimulationError as error:
            stopped = str(error)
        finally:
            segments = recorder.close()
        if not segments:
            raise InputError(f"there is nothing to trace: {stopped or 'the pixel never came'}")
        waveform = assemble(subject, segments, plan.marks)

    first_cycle = segments[0].first_cycle
    last_cycle = segments[-1].first_cycle + len(segments[-1].clocks) - 1
    passed = {mark.stream: mark.cycle for mark in plan.marks if mark.cycle is not None}
    focus = min(passed.get(plan.focus) or plan.cycle or last_cycle, last_cycle)
    groups = views.group_signals(waveform, subject.top, plan.blocks)
    markers = {stream: time_of(cycle) for stream, cycle in passed.items()}
    texts = {
        file.with_suffix(".gtkw"): views.gtkwave_view(
            file.name, groups, plan.block, time_of(focus), markers
        ),
        file.with_suffix(".sucl"): views.surfer_view(groups, time_of(focus)),
    }
    _WRITERS[file.suffix.lower()](waveform, staging / file.name)
    for path, text in texts.items():
        (staging / path.name).write_text(text, errors="surrogateescape")
    steps = tuple(
        Step(
            subject.streams[m.stream].block,
            m.stream,
            m.frame,
            m.x,
            m.y,
            m.cycle,
            plan.expected[m.stream],
            m.value,
        )
        for m in plan.marks
    )
    return Traced(
        file, tuple(texts), first_cycle, last_cycle, steps, (plan.focus, focus), stopped, waveform
    )
