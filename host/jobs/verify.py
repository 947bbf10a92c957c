"""Simulates the Verilog and compares it with the C model."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from unglare.camera.night_road import night_road
from unglare.formats.clip import Clip
from unglare.formats.inputs import Source
from unglare.harness.verification import Verdict, verify_block, verify_design
from unglare.jobs import arguments, fitting
from unglare.jobs.arguments import Location, Params, Progress, Settings
from unglare.jobs.recording import Recording
from unglare.model.errors import InputError, unknown_name
from unglare.model.outputs import whole_folder
from unglare.model.pipeline import Pipeline
from unglare.model.pipeline_file import with_params
from unglare.model.stream import BAYER_ORDERS
from unglare.model.tuning import Tuning
from unglare.notes import note
from unglare.rtl.composer import compose
from unglare.rtl.design import Design, load_design
from unglare.web.report import REPORT, drop_stale_difference, write_report

BUILT_IN_SIZE = (320, 180)
BUILT_IN_FRAMES = 4
STILL_FRAMES = 2  # the second is processed with what the first has fed back


def verify(
    source: Source | None = None,
    output: Location | None = None,
    *,
    pipeline: Pipeline | Location | None = None,
    params: Params | None = None,
    tuning: Tuning | Location | None = None,
    settings: Settings | None = None,
    frames: int | None = None,
    skip: int = 0,
    stall: float = 0.0,
    seed: int = 0,
    block: str | None = None,
    rtl: Location | None = None,
    output_on_mismatch: Location | None = None,
    progress: Progress | None = None,
    **sensor: object,
) -> Verdict:
    """Compare RTL and model on `source`, or on a built-in clip, and report into `output`.

    A mismatch raises nothing: see the verdict's `passed`. Further keywords are those of `[sensor]`.
    """
    arguments.check_frames(frames)
    _check_stalls(stall, seed)
    design = None if rtl is None else _exported(Path(rtl), pipeline, params, block)
    pipeline = (
        design.pipeline if design else arguments.chosen_pipeline(pipeline or "classic", params)
    )
    given, tuning = arguments.given_tuning(settings, sensor), arguments.loaded_tuning(tuning)
    defaults = _power_up(design) if design else Tuning()

    if source is None:
        if skip:
            raise InputError("--skip passes over frames of an INPUT; name one, or drop --skip")
        tuning = given.over(tuning.over(defaults, pipeline), pipeline)
        clip = _built_in_clip(pipeline, tuning, frames, seed)
        tuning = tuning.with_sensor(size=(clip.width, clip.height))
    else:
        clip, tuning = arguments.open_input(
            source, pipeline, given, tuning, defaults, skip=skip, frames=frames
        )
        arguments.note_assumptions(clip, pipeline)
    fixed = pipeline.params.model_dump() if design else params or {}
    pipeline = _built_to_fit(pipeline, clip, set(fixed), rtl)
    tuning.words(pipeline)  # a wrong setting shows here, before a simulator is built

    if block is None:
        compare = partial(verify_design, design or compose(pipeline))
    elif block.lower() in pipeline.instances:
        compare = partial(verify_block, pipeline, block.lower())
    else:
        raise InputError(f"--block: {unknown_name('block', block, pipeline.instances)}")
    total = clip.count(STILL_FRAMES if frames is None and clip.still else frames)
    recording = Recording(pipeline, total, progress)
    simulate = partial(
        compare,
        clip.frames(total, bits=pipeline.params.bits),
        tuning,
        stall=stall,
        seed=seed,
        on_frame=recording.add,
    )
    verdict = _reported(simulate, recording, clip, output, output_on_mismatch)
    if verdict.passed:
        arguments.note_shortfall(clip, verdict.frames, frames)
    return verdict


def _check_stalls(stall: float, seed: int) -> None:
    if not 0 <= stall < 1:
        raise InputError(f"--stall is a share of clocks, from 0 to below 1, not {stall:g}")
    if not 0 <= seed < 2**31:
        raise InputError(f"--seed must be from 0 to {2**31 - 1}, not {seed}")


def _exported(
    folder: Path, pipeline: Pipeline | Location | None, params: Params | None, block: str | None
) -> Design:
    """The design in `folder`, provided that nothing else asked for contradicts it."""
    if block is not None:
        raise InputError("--rtl is verified whole, and a mismatch names its block; drop --block")
    design = load_design(folder)
    built = design.pipeline
    if pipeline is not None:
        asked = arguments.chosen_pipeline(pipeline, built.params.model_dump())
        if asked.document != built.document:
            raise InputError(
                f"{folder} holds another pipeline ({built.name}, as it was exported); "
                "drop --pipeline, or export again"
            )
    for name, value in with_params(built, **(params or {})).params:
        if value != getattr(built.params, name):
            raise InputError(
                f"{folder} was exported with {name}={getattr(built.params, name)}; "
                f"drop {fitting.as_flags({name: value})}, or export again"
            )
    return design


def _power_up(design: Design) -> Tuning:
    """The design's tuning, with what its core assumes spelt out."""
    sensor = design.tuning.sensor
    return design.tuning.with_sensor(
        bits=sensor.bits or design.pipeline.params.bits, bayer=sensor.bayer or BAYER_ORDERS[0]
    )


def _built_in_clip(pipeline: Pipeline, tuning: Tuning, frames: int | None, seed: int) -> Clip:
    built = pipeline.params
    width, height = tuning.sensor.size or (
        min(BUILT_IN_SIZE[0], built.max_width - built.max_width % 2),
        min(BUILT_IN_SIZE[1], built.max_height),
    )
    length, bayer = frames or BUILT_IN_FRAMES, tuning.sensor.bayer or BAYER_ORDERS[0]
    read = partial(night_road, width, height, length, seed, bayer, bits=built.bits)
    return Clip("the built-in clip", width, height, length, built.bits, read)


def _built_to_fit(
    pipeline: Pipeline, clip: Clip, fixed: set[str], rtl: Location | None
) -> Pipeline:
    try:
        changed = fitting.raised_maximums(pipeline, (clip.width, clip.height), fixed)
        changed |= fitting.lowered_ppc(pipeline, clip.width, fixed)
    except InputError as error:
        raise error if rtl is None else InputError(f"{rtl}: {error}, so export it again") from None
    if not changed:
        return pipeline
    if clip.bits != pipeline.params.bits:  # else `export` would follow the sensor's depth
        fixed = fixed | {"bits"}
    same_core = {name: getattr(pipeline.params, name) for name in sorted(fixed)} | changed
    note(
        f"the core is built to fit {clip.width}x{clip.height}; "
        f"to export the same core, give {fitting.as_flags(same_core)}"
    )
    return with_params(pipeline, **changed)


def _reported(
    simulate: Callable[[], Verdict],
    recording: Recording,
    clip: Clip,
    output: Location | None,
    output_on_mismatch: Location | None,
) -> Verdict:
    def write(folder: Path, verdict: Verdict) -> None:
        subject = f"{Path(clip.name).name}, {clip.width}x{clip.height}"
        write_report(folder, subject, verdict, recording.per_frame, recording.last_figure())

    if output is not None:
        with whole_folder(Path(output)) as staging:  # refuses a bad folder before the long part
            verdict = simulate()
            write(staging, verdict)
        drop_stale_difference(Path(output), verdict)
        return verdict

    verdict = simulate()
    if not verdict.passed and output_on_mismatch is not None:
        try:
            with whole_folder(Path(output_on_mismatch)) as staging:
                write(staging, verdict)
        except InputError as error:  # nobody asked for the report, and the verdict still stands
            note(f"{error}; give -o DIR for a report")
        else:
            drop_stale_difference(Path(output_on_mismatch), verdict)
            note(f"the report on the mismatch is {Path(output_on_mismatch, REPORT)}")
    return verdict
