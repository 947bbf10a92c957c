"""A core behind its registers, on a board or in the simulator."""

import time
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial

from unglare.device.backend import Pictures
from unglare.device.bus import Bus
from unglare.model.description import Readings, Statistic, Word, Words, scalar
from unglare.model.errors import InputError, UnglareError
from unglare.model.stream import BAYER_ORDERS, Geometry
from unglare.rtl.design import Design
from unglare.rtl.registers import COUNTERS, LATENCIES, SYSTEM, system_words

_PATIENCE_SECONDS = 1.0
_MOST_REREADS = 8
# The registers that say what a core is, and what it means if one differs.
_IDENTITY = {
    "magic": "is no unglare core; check the address and the bitstream",
    "version": "has another version of the register map; use the unglare that exported it",
    "pipeline_hash": "is another pipeline or build; give the folder that it was exported to",
}


class _LazyWords(Mapping[str, Word]):
    """Of one instance. A size depends on few of them, and each costs a read."""

    def __init__(self, names: Collection[str], fetch: Callable[[str], Word]) -> None:
        self._names, self._fetch = names, fetch

    def __getitem__(self, name: str) -> Word:
        return self._fetch(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class Registers:
    def __init__(self, bus: Bus, design: Design) -> None:
        self._bus, self._design = bus, design
        self._registers = {(it.instance, it.name): it for it in design.registers}
        self._tables: dict[tuple[str, str], Word] = {}  # as last written: they cannot be read
        # A field reads as staged, so these hold what is in force until a commit has landed.
        self._replaced: dict[tuple[str, str], int] = {}
        self._committing = False
        try:
            self._check_identity()
        except BaseException:
            self.close()
            raise

    def staged_geometry(self) -> Geometry:
        return _geometry(partial(self._read, SYSTEM))

    def sizes(self) -> dict[str, Geometry]:
        """From the registers, since another program may have set them."""
        if self._committing:
            self._is_pending()
        words = {
            name: _LazyWords(it, partial(self._in_force, name))
            for name, it in self._design.words.items()
        }
        return self._design.pipeline.geometries(_geometry(partial(self._in_force, SYSTEM)), words)

    def stage(self, geometry: Geometry, words: Mapping[str, Words]) -> None:
        self._design.check_fits(geometry, words)
        self._await_commit(_PATIENCE_SECONDS)
        for key, word in system_words(geometry).items():
            self._stage(SYSTEM, key, word)
        for name, instance in self._design.pipeline.instances.items():
            for key, word in words[name].items():
                if key not in instance.links:
                    self._stage(name, key, word)

    def commit(self, timeout: float) -> None:
        if not self._read(SYSTEM, "commit"):  # behind a pending one, nothing new can be staged
            self._write(SYSTEM, "commit", 1)
        self._committing = True
        self._await_commit(timeout)

    def statistics(self, instance: str) -> Readings:
        return self._steady(instance, self._design.pipeline.instances[instance].block.statistics)

    def counters(self) -> dict[str, int]:
        return {name: self._read(SYSTEM, name) for name in COUNTERS}

    def latency(self) -> dict[str, int]:
        return {name.removeprefix("latency_"): self._read(SYSTEM, name) for name in LATENCIES}

    def grab(self, streams: Collection[str]) -> Pictures:
        sizes = self.sizes()
        pictures = self._bus.grab(streams, sizes)
        # On a board, a commit may have landed meanwhile.
        return pictures if self.sizes() == sizes else self._bus.grab(streams, self.sizes())

    def close(self) -> None:
        self._bus.close()

    def _read(self, instance: str, name: str) -> int:
        return self._bus.read(self._registers[instance, name].address)

    def _write(self, instance: str, name: str, word: int) -> None:
        self._bus.write(self._registers[instance, name].address, word)

    def _check_identity(self) -> None:
        for name, meaning in _IDENTITY.items():
            found, wanted = self._read(SYSTEM, name), self._registers[SYSTEM, name].reset
            if found != wanted:
                raise InputError(
                    f"{name} reads {found:#x} and not the {wanted:#x} of "
                    f"{self._design.pipeline.name}, so {self._bus.place} {meaning}"
                )

    def _in_force(self, instance: str, name: str) -> Word:
        if (key := (instance, name)) in self._replaced:
            return self._replaced[key]
        if key in self._registers:
            return self._read(instance, name)
        return self._tables.get(key) or self._design.words[instance][name]  # or a linked field

    def _stage(self, instance: str, name: str, word: Word) -> None:
        """Only what differs, since a table takes long."""
        key = instance, name
        if isinstance(word, tuple):
            if self._tables.pop(key, None) != word:
                self._write_table(instance, name, word)
            self._tables[key] = word
        elif (held := self._read(instance, name)) != word:
            self._replaced.setdefault(key, held)
            self._write_field(instance, name, word)

    def _write_table(self, instance: str, name: str, entries: Sequence[int]) -> None:
        self._write(instance, f"{name}_index", 0)
        for entry in entries:
            self._write(instance, f"{name}_data", entry)

    def _write_field(self, instance: str, name: str, word: int) -> None:
        self._write(instance, name, word)
        if self._read(instance, name) != word:
            raise UnglareError(
                f"{self._bus.place} dropped the write of {word} to {instance}.{name}; "
                "check that no other program commits to it, and load again"
            )

    def _is_pending(self) -> bool:
        pending = bool(self._read(SYSTEM, "commit"))
        if self._committing and not pending:
            self._committing, self._replaced = False, {}
        return pending

    def _await_commit(self, timeout: float) -> None:
        deadline, late = time.monotonic() + timeout, False
        while self._is_pending():
            if late:
                raise UnglareError(
                    f"a commit is still pending in {self._bus.place} after {timeout:g} s; "
                    "check that the core's output is being taken"
                )
            late = time.monotonic() >= deadline
            self._bus.pause()

    def _steady(self, instance: str, described: Sequence[Statistic]) -> Readings:
        """They all change on one clock, so two equal readings in a row are of one frame.

        So is an array that is read between them, since they then hold the frame's number.
        """
        registers = {it.name: self._registers[instance, f"stat_{it.name}"] for it in described}
        read = self._bus.read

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


def _geometry(read: Callable[[str], Word]) -> Geometry:
    width, height, bayer = (scalar(read(it)) for it in ("width", "height", "bayer"))
    return Geometry(width, height, BAYER_ORDERS[bayer])
