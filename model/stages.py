"""Splits a pipeline into runs of C blocks, which the engine fuses, and the NumPy blocks between."""

import inspect
import operator
from array import array
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.model import native
from unglare.model.description import Frame, Outcome, Readings, Statistic, Word
from unglare.model.errors import InputError, unknown_name
from unglare.model.pipeline import Instance, Pipeline
from unglare.model.records import Records
from unglare.model.samples import out_of_range
from unglare.model.stream import BAYER_ORDERS, Format, Geometry

# An instance's named integers, and under _MEMORY what only its C understands.
State = dict[str, Any]
_MEMORY = "_memory"
_NO_MOSAIC = -1  # in place of a Bayer order, for c/binding.c


@dataclass(frozen=True)
class _Memory:
    """The C trusts these bytes, so it gets back only what the same type of block wrote."""

    block: str
    data: bytes = field(repr=False)


@dataclass
class Passage:
    """One frame on its way through the stages, each of which adds to it."""

    rows: NDArray[np.uint16]  # the input, as the engine reads it
    geometries: Mapping[str, Geometry]
    words: Mapping[str, Mapping[str, Word]]
    state: dict[str, State]
    threads: int
    path: int
    pictures: dict[str, NDArray[Any]] = field(default_factory=dict)  # by stream
    statistics: dict[str, Readings] = field(default_factory=dict)


class NativeStage:
    """Blocks that run in one call of the engine. Of its streams, only `kept` become pictures."""

    def __init__(
        self,
        pipeline: Pipeline,
        instances: Sequence[Instance],
        kept: Collection[str],
        records: Mapping[str, Records],
        *,
        first: bool,
    ) -> None:
        self._formats, self._instances = pipeline.formats, instances
        self._records, self._first = records, first
        made = [stream for it in instances for stream in it.streams.values()]
        read = (stream for it in instances for stream in it.sources.values() if stream not in made)
        self._entering = [pipeline.input] if first else list(dict.fromkeys(read))
        self._index = {stream: index for index, stream in enumerate((*self._entering, *made))}
        self._kept = [s for s in (self._index if first else made) if s in kept]

    def run(self, passage: Passage) -> None:
        entering = [passage.rows] if self._first else [_rows(passage, s) for s in self._entering]
        for stream in self._kept:
            passage.pictures[stream] = _blank(self._formats[stream], passage.geometries[stream])
        streams = [self._stream(stream, passage) for stream in self._index]
        feeds = [_feed(index, rows) for index, rows in enumerate(entering) if index]
        nodes = {it.name: self._node(it, passage) for it in self._instances}
        try:
            fits = native.engine().run(
                entering[0], streams, [*feeds, *nodes.values()], passage.threads, passage.path
            )
        except ValueError as error:
            if not (folders := {str(it.type.folder) for it in self._instances if it.type.folder}):
                raise
            raise InputError(f"{error}; mend the block in {' or '.join(sorted(folders))}") from None
        if not fits:
            rows, given = entering[0], self._formats[self._entering[0]]
            raise out_of_range(rows.reshape(len(rows), -1, given.channels), given.bits)

        for name, (block, *_, state, measured, _, memory) in nodes.items():
            records = self._records[name]
            passage.state[name] = dict(zip(records.state, state, strict=True))
            if memory:
                passage.state[name][_MEMORY] = _Memory(block, bytes(memory))
            if measured:
                passage.statistics[name] = records.unpack_statistics(measured)

    def _stream(self, name: str, passage: Passage) -> native.Stream:
        stream, geometry = self._formats[name], passage.geometries[name]
        picture = passage.pictures[name] if name in self._kept else None
        bayer = BAYER_ORDERS.index(geometry.bayer) if stream.kind == "mosaic" else _NO_MOSAIC
        return geometry.width, geometry.height, stream.channels, stream.bits, bayer, picture

    def _node(self, instance: Instance, passage: Passage) -> native.Node:
        records = self._records[instance.name]
        return (
            native.registered_name(instance.type),
            [self._index[instance.sources[port]] for port in instance.block.accepts],
            [self._index[stream] for stream in instance.streams.values()],
            records.pack_words(passage.words[instance.name]),
            records.pack_state(passage.state[instance.name]),
            records.blank_statistics(),
            _recalled(instance, passage.state[instance.name]),
            bytearray(),
        )


class NumpyStage:
    """One block whose model is a Python method. Nothing that it returns is taken on trust."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance

    def run(self, passage: Passage) -> None:
        name, block, sources = self._instance.name, self._instance.block, self._instance.sources
        # Wide copies: the model's arithmetic does not wrap, and it cannot spoil a shared stream.
        frame = Frame(
            pixels={port: passage.pictures[s].astype(np.int64) for port, s in sources.items()},
            bayer={port: passage.geometries[s].bayer for port, s in sources.items()},
            words={
                key: word if isinstance(word, int) else np.array(word, np.int64)
                for key, word in passage.words[name].items()
            },
            state=dict(passage.state[name]),
        )
        outcome = block.model(frame)
        if not isinstance(outcome, Outcome):
            raise self._fault(f"returned {type(outcome).__name__}; return an Outcome")

        self._check_names("output", outcome.pixels, block.outputs)
        for port, stream in self._instance.streams.items():
            picture = _blank(block.outputs[port], passage.geometries[stream])
            picture[...] = self._pixels(port, outcome.pixels[port], picture.shape)
            passage.pictures[stream] = picture

        self._check_names("statistic", outcome.statistics, [it.name for it in block.statistics])
        if block.statistics:
            passage.statistics[name] = {
                it.name: self._statistic(it, outcome.statistics[it.name]) for it in block.statistics
            }

        self._check_names("state", outcome.state, block.state)
        passage.state[name] = {key: self._whole(key, outcome.state[key]) for key in block.state}

    def _check_names(self, what: str, given: object, declared: Collection[str]) -> None:
        if not isinstance(given, Mapping):
            raise self._fault(f"gave {type(given).__name__} for each {what}; give a dict, by name")
        for key in given.keys() - declared:
            raise self._fault(f"gave the {unknown_name(what, str(key), declared)}")
        for key in declared:
            if key not in given:
                raise self._fault(f"left out the {what} '{key}'; put it in the Outcome")

    def _pixels(self, port: str, given: object, shape: tuple[int, ...]) -> NDArray[Any]:
        if not isinstance(given, np.ndarray) or given.dtype.kind not in "iu":
            kind = given.dtype if isinstance(given, np.ndarray) else type(given).__name__
            raise self._fault(f"gave {kind} at '{port}'; round it to an array of integers")
        pixels = given[..., np.newaxis] if given.ndim == 2 else given
        if pixels.shape != shape:
            raise self._fault(
                f"gave the shape {given.shape} at '{port}'; give {shape}, or state another in "
                "`outputs` and `geometries`"
            )
        full = 2 ** self._instance.block.outputs[port].bits - 1
        if pixels.min() < 0 or pixels.max() > full:
            y, x, channel = np.argwhere((pixels < 0) | (pixels > full))[0]
            raise self._fault(
                f"gave {pixels[y, x, channel]} at '{port}', x={x}, y={y}; clip it to 0 to {full}"
            )
        return pixels

    def _statistic(self, described: Statistic, given: Any) -> Word:
        key, entries = described.name, described.entries
        if entries is None:
            return self._fitting(key, given, described.bits)
        if np.size(given) != entries:
            raise self._fault(f"gave {np.size(given)} values for '{key}'; give {entries}")
        return tuple(self._fitting(key, it, described.bits) for it in np.ravel(given))

    def _fitting(self, key: str, given: object, bits: int) -> int:
        value = self._whole(key, given)
        if not 0 <= value < 2**bits:
            raise self._fault(f"gave {value} for '{key}'; keep it from 0 to {2**bits - 1}")
        return value

    def _whole(self, key: str, given: Any) -> int:
        try:
            return operator.index(given)
        except TypeError:
            raise self._fault(f"gave {type(given).__name__} for '{key}'; give an integer") from None

    def _fault(self, what: str) -> InputError:
        code = inspect.unwrap(self._instance.type.described.model).__code__
        return InputError(
            f"{code.co_filename}:{code.co_firstlineno}: the model of {self._instance.name} {what}"
        )


def plan_stages(
    pipeline: Pipeline,
    wanted: Collection[str],
    records: Mapping[str, Records],
) -> list[NativeStage | NumpyStage]:
    """The first stage is always native, if need be with no block, since it checks the input."""
    runs: list[list[Instance]] = [[]]
    for instance in pipeline.instances.values():
        if instance.type.in_numpy or any(it.type.in_numpy for it in runs[-1]):
            runs.append([])
        runs[-1].append(instance)

    stages: list[NativeStage | NumpyStage] = []
    for index, run in enumerate(runs):
        if run and run[0].type.in_numpy:
            stages.append(NumpyStage(run[0]))
        else:
            read_later = {
                s for rest in runs[index + 1 :] for it in rest for s in it.sources.values()
            }
            kept = {*wanted, *read_later}
            stages.append(NativeStage(pipeline, run, kept, records, first=not index))
    return stages


def _blank(stream: Format, geometry: Geometry) -> NDArray[Any]:
    shape = (geometry.height, geometry.width, stream.channels)
    return np.empty(shape, np.uint8 if stream.bits <= 8 else np.uint16)


def _rows(passage: Passage, stream: str) -> NDArray[np.uint16]:
    picture = passage.pictures[stream]
    return picture.reshape(len(picture), -1).astype(np.uint16, copy=False)


def _recalled(instance: Instance, state: State) -> bytes:
    if (memory := state.get(_MEMORY)) is None:
        return b""
    if not isinstance(memory, _Memory) or memory.block != native.registered_name(instance.type):
        raise InputError(
            f"the state of {instance.name} holds a {_MEMORY} that this block did not write; "
            "copy a runner's state whole, or call reset()"
        )
    return memory.data


def _feed(stream: int, rows: NDArray[np.uint16]) -> native.Node:
    """The node of `c/feed.c`, for the streams that enter beside the first."""
    address, none = array("q", [rows.ctypes.data]), array("q")
    return "_feed", [], [stream], address, none, none, b"", bytearray()
