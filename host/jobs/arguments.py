"""Turns the arguments that jobs share into a pipeline, a tuning and a clip."""

from collections.abc import Callable, Mapping
from os import PathLike

from unglare.formats.clip import Clip
from unglare.formats.inputs import Source, open_clip
from unglare.model.errors import InputError
from unglare.model.pipeline import Pipeline
from unglare.model.pipeline_file import load_pipeline, with_params
from unglare.model.sensor import Sensor
from unglare.model.stream import BAYER_ORDERS
from unglare.model.tuning import Tuning, load_tuning
from unglare.notes import counted, note

Location = str | PathLike[str]
Params = Mapping[str, int | str]
Settings = Mapping[str, object]
Progress = Callable[[int, int | None], None]  # frames done, and of how many if that is known


def chosen_pipeline(pipeline: Pipeline | Location, params: Params | None) -> Pipeline:
    if isinstance(pipeline, Pipeline):
        return with_params(pipeline, **params) if params else pipeline
    return load_pipeline(pipeline, **(params or {}))


def chosen_tuning(
    tuning: Tuning | Location | None, settings: Settings | None, facts: Mapping[str, object]
) -> Tuning:
    """The tuning, with single settings and facts about the sensor on top."""
    if not isinstance(tuning, Tuning):
        tuning = Tuning() if tuning is None else load_tuning(tuning)
    return layered(tuning, Tuning(_sensor(facts)).with_settings(settings or {}, "--set"))


def _sensor(facts: Mapping[str, object]) -> Sensor:
    try:
        return Sensor.read(facts, "")
    except InputError as error:
        # The message starts with the key at fault, which the user typed as a flag.
        fault = str(error).removeprefix(": ")
        raise InputError(f"--{fault}" if fault.startswith(tuple(facts)) else fault) from None


def layered(base: Tuning, top: Tuning) -> Tuning:
    """`top` over `base`. A black level keeps its share of full scale if `top` changes the depth."""
    facts = top.sensor.model_dump(exclude_none=True)
    black, bits = base.sensor.black, base.sensor.bits
    if black and bits and top.sensor.bits:
        facts.setdefault("black", [level * 2.0 ** (top.sensor.bits - bits) for level in black])
    return Tuning(
        base.with_sensor(**facts).sensor,
        {**base.settings, **top.settings},
        {**base.origins, **top.origins},
    )


def open_input(source: Source, sensor: Sensor, default_bits: int, *, size_given: bool) -> Clip:
    """Open `source`. Its own size outranks a tuning's, but must agree with one given outright."""
    clip = open_clip(source, sensor, default_bits)
    if sensor.size and sensor.size != (clip.width, clip.height):
        conflict = "{} is {}x{}, not {}x{}".format(clip.name, clip.width, clip.height, *sensor.size)
        if size_given:
            raise InputError(f"{conflict}; leave out --size")
        note(f"{conflict} as the tuning says; its own size is used")
    next(clip.frames(1))  # a wrong depth shows here, before a simulator is built for it
    return clip


def fitted_to_clip(tuning: Tuning, clip: Clip) -> Tuning:
    return tuning.with_sensor(size=(clip.width, clip.height), bits=clip.bits)


def note_assumptions(clip: Clip, pipeline: Pipeline, tuning: Tuning, frames: int | None) -> None:
    if clip.bits != pipeline.params.bits:
        note(f"{clip.bits}-bit samples are shifted to the pipeline's {pipeline.params.bits} bits")
    if tuning.sensor.bayer is None:
        note(f"the Bayer order is taken as {BAYER_ORDERS[0]}; if colours are wrong, give --bayer")
    if frames is not None and 1 < clip.length < frames:
        note(f"{clip.name} has only {counted(clip.length, 'frame')}, not {frames:,}")


def check_frames(frames: int | None) -> None:
    if frames is not None and frames < 1:
        raise InputError(f"--frames must be at least 1, not {frames}")
