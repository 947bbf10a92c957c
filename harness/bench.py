"""A test bench for a composed design: frames, registers by name, and statistics."""

from collections import defaultdict, deque
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.harness import driver
from unglare.harness.diagnosis import diagnose
from unglare.harness.mismatch import Mismatch, SimulationError
from unglare.harness.simulation import Samples, Simulation
from unglare.model.description import Word, Words
from unglare.model.errors import InputError, unknown_name
from unglare.model.stream import Geometry
from unglare.rtl.design import Design
from unglare.rtl.registers import SYSTEM, system_words

# Clocks with no beat anywhere that make a hang: far more than any recovery or run of stalls.
_PATIENCE = 100_000
# The driver comes back this often at least, so that Ctrl-C is heard.
_SLICE = 200_000
_WHOLE_WORD = 0b1111


class Bench:
    """Every method that passes time raises SimulationError if the design hangs or misbehaves."""

    def __init__(self, design: Design, *, seed: int = 0, stall: float = 0.0) -> None:
        self.design = design
        self.simulation = Simulation(design, seed)
        self.simulation.stall(stall, stall)
        self._addresses = {f"{r.instance}.{r.name}": r.address for r in design.registers}
        instances = design.pipeline.instances
        metering = [name for name, it in instances.items() if it.block.statistics]
        self._published = {name: self.simulation.watch(f"{name}_publish") for name in metering}
        self._fetched = dict.fromkeys(metering, 0)
        # Finished frames and their statistics, oldest first.
        self.pictures: dict[str, deque[Samples]] = {s: deque() for s in design.pipeline.formats}
        self.statistics: dict[str, deque[dict[str, int]]] = {name: deque() for name in metering}
        linked = [name for name, it in instances.items() if it.links]
        self._sampled = {name: self.simulation.watch(f"{name}_sample") for name in linked}
        self._noted = dict.fromkeys(linked, 0)
        # What each linked field held, by the frame's number since power-up and by instance.
        self.links: defaultdict[int, dict[str, dict[str, int]]] = defaultdict(dict)
        self._accesses: deque[tuple[int, int, int, Callable[[int], None]]] = deque()
        self._words = {name: dict(words) for name, words in design.words.items()}
        self._accessing = False
        self.commits = 0

    @property
    def cycle(self) -> int:
        return int(self.simulation.status.cycle)

    def reset(self, cycles: int = 1) -> None:
        """Reset the design and drop all results. Tables keep what was committed."""
        self.simulation.reset(cycles)
        for queue in (*self.pictures.values(), *self.statistics.values(), self._accesses):
            queue.clear()
        self._accessing = False
        for name, words in self.design.words.items():
            self._words[name] |= {key: word for key, word in words.items() if isinstance(word, int)}

    def send(self, frame: NDArray[Any]) -> int:
        """Queue a well-formed frame of the committed size. Gives its number since power-up."""
        entering = self.design.pipeline.input
        number = int(self.simulation.progress[entering].frames) + self.simulation.owed(entering)
        height, width = frame.shape[:2]
        marks = np.zeros((height, width // self.design.pipeline.params.ppc), np.uint8)
        marks[0, 0] |= driver.TUSER
        marks[:, -1] |= driver.TLAST
        self.expect(Geometry(width, height))
        self.simulation.send(frame, marks)
        return number

    def expect(self, entering: Geometry) -> None:
        """Expect the frames that one of this size at the input leads to."""
        self.simulation.expect(self.design.pipeline.geometries(entering, self._words))

    def run(self, cycles: int) -> None:
        end = self.cycle + cycles
        while self.cycle < end:
            self._advance(min(end - self.cycle, _SLICE), patience=2**63)

    def run_until(self, done: Callable[[], object], *, poll: int = _SLICE) -> None:
        """Run until `done`, which is asked after each event and every `poll` clocks."""
        while not done():
            self._advance(poll, _PATIENCE)

    def next_frame(self) -> tuple[dict[str, Samples], dict[str, dict[str, int]]]:
        """The oldest frame not yet collected: every stream's picture, and all statistics."""
        self.run_until(lambda: all(self.pictures.values()) and all(self.statistics.values()))
        return (
            {stream: queue.popleft() for stream, queue in self.pictures.items()},
            {name: queue.popleft() for name, queue in self.statistics.items()},
        )

    def read(self, register: str | int) -> int:
        """Read a register, given by address or as `instance.name`."""
        return self._access(register, 0, driver.READ)

    def write(self, register: str | int, value: int, strobes: int = _WHOLE_WORD) -> None:
        self._access(register, value, strobes)

    def wait_for(self, register: str, value: int) -> None:
        """Poll a register. The polling itself is no sign of life."""
        moved, since = None, self.cycle
        while self.read(register) != value:
            now = [(at.frames, at.y, at.x) for at in self.simulation.progress.values()]
            if now != moved:
                moved, since = now, self.cycle
            elif self.cycle - since > _PATIENCE:
                self.run_until(lambda: False)
            self.run((self.cycle - since) // 2 + 16)

    def changes(self, geometry: Geometry, words: Mapping[str, Words]) -> dict[str, Word]:
        """The registers and tables that differ from these values."""
        self.design.check_fits(geometry, words)
        instances = self.design.pipeline.instances
        return {
            f"{name}.{key}": word
            for name, wanted in {**words, SYSTEM: system_words(geometry)}.items()
            for key, word in wanted.items()
            if word != self._words[name][key]
            and (name == SYSTEM or key not in instances[name].links)
        }

    def stage(self, changes: Mapping[str, Word]) -> None:
        """Write registers and tables, once the last commit is over."""
        self.wait_for("system.commit", 0)
        for register, word in changes.items():
            if isinstance(word, int):
                self.write(register, word)
            else:
                self.write(f"{register}_index", 0)
                for entry in word:
                    self.write(f"{register}_data", entry)
            name, _, key = register.partition(".")
            self._words[name][key] = word

    def commit(self) -> None:
        """Put what was staged in force for the next frame that has not started to enter."""
        self.write("system.commit", 1)
        self.commits += 1

    def _access(self, register: str | int, value: int, strobes: int) -> int:
        if isinstance(register, str):
            if register not in self._addresses:
                raise InputError(unknown_name("register", register, self._addresses))
            register = self._addresses[register]
        answer: list[int] = []
        self._accesses.append((register, value, strobes, answer.append))
        self.run_until(lambda: answer)
        return answer[0]

    def _advance(self, cycles: int, patience: int) -> None:
        simulation = self.simulation
        if self._accesses and not self._accessing:
            simulation.access(*self._accesses[0][:3])
            self._accessing = True
        for stream, picture in simulation.run(cycles, patience).items():
            self.pictures[stream].append(picture)
        if simulation.status.fault:
            silent = [name for name, queue in self.statistics.items() if not queue]
            raise SimulationError(diagnose(simulation, silent))
        if self._accessing and not simulation.status.bus_busy:
            self._accessing = False
            self._accesses.popleft()[3](simulation.status.bus_data)
        for name, count in self._published.items():
            if count.value != self._fetched[name]:
                self._fetched[name] = count.value
                self._fetch_statistics(name)
        for name, count in self._sampled.items():
            if count.value != self._noted[name]:
                self._noted[name] = count.value
                fields = self.design.pipeline.instances[name].links
                values = {field: simulation.level(f"{name}_{field}") for field in fields}
                self.links[self._frames_into(name)][name] = values

    def _frames_into(self, instance: str) -> int:
        stream = next(iter(self.design.pipeline.instances[instance].sources.values()))
        return int(self.simulation.progress[stream].frames)

    def _fetch_statistics(self, instance: str) -> None:
        """Read them over the bus while the stream goes on, as software would."""
        frames = self._frames_into(instance)
        if self._fetched[instance] > frames:
            message = f"{instance} published statistics that no frame called for, in frame {frames}"
            raise SimulationError(Mismatch("protocol", instance, frames, message))
        names = [s.name for s in self.design.pipeline.instances[instance].block.statistics]
        values: dict[str, int] = {}

        def keep(name: str, value: int) -> None:
            values[name] = value
            if len(values) == len(names):
                self.statistics[instance].append(values)

        for name in names:
            address = self._addresses[f"{instance}.stat_{name}"]
            self._accesses.append((address, 0, driver.READ, partial(keep, name)))
