"""Loads tunings into a running core, and reads what it measured."""

import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Self

from numpy.typing import NDArray

from unglare.device.backend import Backend, Built
from unglare.device.mapped import Mapped, Uio
from unglare.device.overlay import OverlayCell
from unglare.jobs import arguments
from unglare.jobs.arguments import Location, Settings
from unglare.model.description import Readings, Statistic, Word
from unglare.model.errors import InputError, UnglareError
from unglare.model.pipeline import Pipeline
from unglare.model.records import Records
from unglare.model.stream import BAYER_ORDERS, Geometry
from unglare.model.tuning import Tuning
from unglare.rtl.composer import compose
from unglare.rtl.design import MANIFEST, Design, load_design
from unglare.rtl.registers import COUNTERS, LATENCIES, SYSTEM, system_words
from unglare.vivado.manifest import SOURCES, Manifest

Core = Design | Pipeline | Location

_PATIENCE_SECONDS = 1.0
_MOST_REREADS = 8
# The registers that say what a core is, and what it means if one differs.
_IDENTITY = {
    "magic": "is no unglare core; check the address and the bitstream",
    "version": "has another version of the register map; use the unglare that exported it",
    "pipeline_hash": "is another pipeline or build; give the folder that it was exported to",
}


class Device:
    """A running core. Open one with `uio`, `memory`, `pynq` or `simulated`.

    Their `core` is a build's folder, an export or its folder, or else a pipeline, its name or its
    file. A device serves one thread at a time.
    """

    def __init__(self, backend: Backend, design: Design) -> None:
        self.pipeline = design.pipeline
        self._design = design
        self._registers = {(it.instance, it.name): it for it in design.registers}
        self._open_backend: Backend | None = backend
        self._sizes = self._staged_sizes = self.pipeline.geometries(design.geometry, design.words)
        try:
            self._check_identity()
        except BaseException:
            self.close()
            raise

    @classmethod
    def uio(cls, path: Location, core: Core = "classic") -> Self:
        """Through the first map of a UIO device, such as /dev/uio0."""
        built = _built(core)
        return cls(Uio(path, built), built.design)

    @classmethod
    def memory(cls, address: int, core: Core = "classic", *, path: Location = "/dev/mem") -> Self:
        """At a physical address."""
        built = _built(core)
        return cls(Mapped(path, address, built), built.design)

    @classmethod
    def pynq(cls, overlay: Any, core: Core = "classic", *, cell: str = "isp") -> Self:
        """In a `pynq.Overlay`."""
        built = _built(core)
        return cls(OverlayCell(overlay, cell, built), built.design)

    @classmethod
    def simulated(cls, frames: Iterable[NDArray[Any]], core: Core = "classic") -> Self:
        """In Verilator. Each `grab` takes one of `frames`, so a generator can close a loop."""
        from unglare.device.simulated import Simulated  # a board has no use for the harness

        design = _built(core).design
        return cls(Simulated(design, frames), design)

    def load(
        self,
        tuning: Tuning | Location | None = None,
        *,
        settings: Settings | None = None,
        **sensor: object,
    ) -> None:
        """Stage every setting for the next commit. Further keywords are those of `[sensor]`.

        What is not given returns to its power-up value, except for the size and the Bayer order.
        """
        arguments.check_keywords(self.load, sensor)
        given = Tuning().with_sensor(**sensor).with_settings(settings or {})
        given = given.over(arguments.loaded_tuning(tuning), self.pipeline)
        derived = given.over(self._design.tuning, self.pipeline).words(self.pipeline)
        instances = self.pipeline.instances.items()
        words = {name: Records.described(it).checked(derived[name]) for name, it in instances}
        size = given.sensor.size or (self._read(SYSTEM, "width"), self._read(SYSTEM, "height"))
        geometry = Geometry(*size, given.sensor.bayer or BAYER_ORDERS[self._read(SYSTEM, "bayer")])
        self._design.check_fits(geometry, words)
        arguments.note_unheeded(given, self.pipeline)

        self._await_commit(_PATIENCE_SECONDS)
        for key, word in system_words(geometry).items():
            self._stage(SYSTEM, key, word)
        for name, instance in instances:
            for key, word in words[name].items():
                if key not in instance.links:
                    self._stage(name, key, word)
        self._staged_sizes = self.pipeline.geometries(geometry, words)

    def commit(self, timeout: float = _PATIENCE_SECONDS) -> None:
        """Put what is staged in force, and wait up to `timeout` seconds for every block."""
        if not timeout >= 0:
            raise InputError(f"timeout must be 0 seconds or more, not {timeout}")
        if not self._read(SYSTEM, "commit"):  # behind a pending one, nothing new can be staged
            self._write(SYSTEM, "commit", 1)
        self._sizes = self._staged_sizes
        self._await_commit(timeout)

    def statistics(self) -> dict[str, Readings]:
        """The latest, by instance. Those of one instance belong to one frame."""
        return {
            name: self._steady(name, instance.block.statistics)
            for name, instance in self.pipeline.instances.items()
            if instance.block.statistics
        }

    def counters(self) -> dict[str, int]:
        """Of frames, and of each fault in the input."""
        return {name: self._read(SYSTEM, name) for name in COUNTERS}

    def latency(self) -> dict[str, int]:
        """The `last` and `greatest` clocks from a frame's first pixel in to its first out."""
        return {name.removeprefix("latency_"): self._read(SYSTEM, name) for name in LATENCIES}

    def grab(self, stream: str | None = None) -> NDArray[Any]:
        """The next frame at the output, or on `stream`, in the form that a `Runner` gives.

        A board has only the output, and only its top 8 bits.
        """
        chosen = self.pipeline.stream(stream or self.pipeline.output_name)
        return self._backend.grab(chosen, self._sizes)

    def close(self) -> None:
        """A core on a board runs on."""
        if self._open_backend:
            self._open_backend.close()
            self._open_backend = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def _backend(self) -> Backend:
        if not self._open_backend:
            raise InputError("the device is closed; open another")
        return self._open_backend

    def _read(self, instance: str, name: str) -> int:
        return self._backend.read(self._registers[instance, name].address)

    def _write(self, instance: str, name: str, word: int) -> None:
        self._backend.write(self._registers[instance, name].address, word)

    def _check_identity(self) -> None:
        for name, meaning in _IDENTITY.items():
            found, wanted = self._read(SYSTEM, name), self._registers[SYSTEM, name].reset
            if found != wanted:
                raise InputError(
                    f"{name} reads {found:#x} and not the {wanted:#x} of {self.pipeline.name}, "
                    f"so {self._backend.place} {meaning}"
                )

    def _stage(self, instance: str, name: str, word: Word) -> None:
        if isinstance(word, tuple):
            self._write(instance, f"{name}_index", 0)
            for entry in word:
                self._write(instance, f"{name}_data", entry)
            return
        self._write(instance, name, word)
        if self._read(instance, name) != word:
            raise UnglareError(
                f"{self._backend.place} dropped the write of {word} to {instance}.{name}; "
                "check that no other program commits to it, and load again"
            )

    def _await_commit(self, timeout: float) -> None:
        deadline, late = time.monotonic() + timeout, False
        while self._read(SYSTEM, "commit"):
            if late:
                raise UnglareError(
                    f"a commit is still pending in {self._backend.place} after {timeout:g} s; "
                    "check that the core's output is being taken"
                )
            late = time.monotonic() >= deadline
            self._backend.pause()

    def _steady(self, instance: str, described: Sequence[Statistic]) -> Readings:
        """They all change on one clock, so two equal readings in a row are of one frame.

        So is an array that is read between them, since they then hold the frame's number.
        """
        registers = {it.name: self._registers[instance, f"stat_{it.name}"] for it in described}
        read = self._backend.read

        def scalars() -> Readings:
            return {name: read(it.address) for name, it in registers.items() if not it.array}

        last = scalars()
        for _ in range(_MOST_REREADS):
            arrays = {n: tuple(map(read, it.addresses)) for n, it in registers.items() if it.array}
            before, last = last, scalars()
            if last == before:
                return last | arrays
        raise UnglareError(
            f"the statistics of {instance} changed during every reading; lower the frame rate"
        )


def _built(core: Core) -> Built:
    if isinstance(core, Design):
        return Built(core)
    if not isinstance(core, Pipeline):
        if build := Manifest.load(Path(core)):
            return Built(load_design(Path(core, SOURCES)), build.frames)
        if Path(core, MANIFEST).is_file():
            return Built(load_design(core))
    return Built(compose(arguments.chosen_pipeline(core, None)))
