"""Runs the C model on a still or a clip."""

from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from unglare.formats.clip import Clip
from unglare.formats.inputs import Source
from unglare.formats.outputs import keeps_every_frame, write_pictures
from unglare.formats.pictures import Picture
from unglare.jobs import arguments
from unglare.jobs.arguments import Location, Params, Progress, Settings
from unglare.jobs.statistics import Statistics, labelled
from unglare.model.errors import InputError
from unglare.model.pipeline import Pipeline
from unglare.model.runner import Result, Runner
from unglare.model.tuning import Tuning
from unglare.notes import note

# Enough for a gain to cross its whole range at the slowest slew.
SETTLING_LIMIT = 300


@dataclass(frozen=True)
class Summary:
    frames: int
    width: int
    height: int
    per_frame: list[Statistics]


def run(
    source: Source,
    output: Location,
    *,
    pipeline: Pipeline | Location = "classic",
    params: Params | None = None,
    tuning: Tuning | Location | None = None,
    settings: Settings | None = None,
    frames: int | None = None,
    stream: str | None = None,
    progress: Progress | None = None,
    **sensor: object,
) -> Summary:
    """Process `source` and write `output`. Further keywords are those of `[sensor]`."""
    arguments.check_frames(frames)
    pipeline = arguments.chosen_pipeline(pipeline, params)
    tuning = arguments.chosen_tuning(tuning, settings, sensor)
    stream = stream.lower() if stream else pipeline.output_name
    bits = pipeline.formats[pipeline.stream(stream)].bits
    clip = arguments.open_input(
        source, tuning.sensor, pipeline.params.bits, size_given=sensor.get("size") is not None
    )
    tuning = arguments.fitted_to_clip(tuning, clip)
    runner = Runner(pipeline, tuning, streams=[stream])
    output = Path(output)
    _check_apart(source, output)
    arguments.note_assumptions(clip, pipeline, tuning, frames)

    if clip.length == 1 and frames is None:
        total, results = None, _until_settled(runner, clip, pipeline.params.bits)
    else:
        total = clip.count(frames)
        results = map(runner.process, clip.frames(total, bits=pipeline.params.bits))
    if clip.length > 1 and total != 1 and not keeps_every_frame(output):
        note(f"{output} gets the last frame only; a .npy output holds them all")

    per_frame: list[Statistics] = []
    width = height = 0

    def pictures() -> Iterator[Picture]:
        nonlocal width, height
        for result in results:
            height, width = result.pictures[stream].shape[:2]
            per_frame.append(labelled(pipeline, result.statistics))
            if progress:
                progress(len(per_frame), total)
            yield result.pictures[stream]

    write_pictures(output, pictures(), bits)
    return Summary(len(per_frame), width, height, per_frame)


def _until_settled(runner: Runner, still: Clip, bits: int) -> Iterator[Result]:
    """Repeat a still until a frame leaves the state as it was: the next would be the same."""
    for frame in still.frames(SETTLING_LIMIT, bits=bits):
        before = _control_state(runner)
        yield runner.process(frame)
        if _control_state(runner) == before:
            return
    note(f"exposure has not settled after {SETTLING_LIMIT} frames; choose a number with --frames")


def _control_state(runner: Runner) -> dict[str, dict[str, int]]:
    """All that the blocks carry to the next frame, but for their frame counters."""
    return {
        name: {key: value for key, value in state.items() if key != "frame"}
        for name, state in runner.state.items()
    }


def _check_apart(source: Source, output: Path) -> None:
    try:
        same = isinstance(source, str | PathLike) and output.samefile(source)
    except OSError:  # no such output yet, or one that writing will find fault with
        return
    if same:
        raise InputError(f"{output} is the input too; give -o another name")
