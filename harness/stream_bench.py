"""A test bench for any top with a video stream each way and a register bus."""

from collections import deque
from collections.abc import Callable

from unglare.harness import driver
from unglare.harness.diagnosis import diagnose, hang_at_the_ports
from unglare.harness.driver import PATIENCE, Samples
from unglare.harness.mismatch import Mismatch, SimulationError
from unglare.harness.simulation import Simulation
from unglare.model.errors import InputError

# The driver comes back this often at least, so that Ctrl-C is heard.
_SLICE = 200_000


class StreamBench:
    """Every method that passes time raises SimulationError if the design hangs or misbehaves."""

    def __init__(self, simulation: Simulation, stall: float = 0.0) -> None:
        self.simulation = simulation
        simulation.stall(stall, stall)
        # Finished frames, oldest first.
        self.pictures: dict[str, deque[Samples]] = {s: deque() for s in simulation.subject.streams}
        self._accesses: deque[tuple[int, int, int, Callable[[int], None]]] = deque()
        self._accessing = False

    @property
    def cycle(self) -> int:
        return int(self.simulation.status.cycle)

    def reset(self, cycles: int = 1) -> None:
        """Reset the design and drop all results."""
        self.simulation.reset(cycles)
        for queue in self.pictures.values():
            queue.clear()
        self._accesses.clear()
        self._accessing = False

    def run(self, cycles: int) -> None:
        end = self.cycle + cycles
        while self.cycle < end:
            self._advance(min(end - self.cycle, _SLICE), patience=2**63)

    def run_until(self, done: Callable[[], object], *, poll: int = _SLICE) -> None:
        """Run until `done`, which is asked after each event and every `poll` clocks."""
        while not done():
            self._advance(poll, PATIENCE)

    def access(self, address: int, value: int = 0, strobes: int = driver.READ) -> int:
        """One read or write, while the streams go on."""
        answer: list[int] = []
        self._accesses.append((address, value, strobes, answer.append))
        self.run_until(lambda: answer)
        return answer[0]

    def _advance(self, cycles: int, patience: int) -> None:
        simulation = self.simulation
        if self._accesses and not self._accessing:
            try:
                simulation.access(*self._accesses[0][:3])
            except InputError:
                self._accesses.popleft()
                raise
            self._accessing = True
        for stream, picture in simulation.run(cycles, patience).items():
            self.pictures[stream].append(picture)
        if simulation.status.fault:
            raise SimulationError(self._diagnose())
        if self._accessing and not simulation.status.bus_busy:
            self._accessing = False
            self._accesses.popleft()[3](simulation.status.bus_data)

    def _diagnose(self) -> Mismatch:
        return diagnose(self.simulation, self._find_hang)

    def _find_hang(self) -> Mismatch:
        return hang_at_the_ports(self.simulation)
