"""A design in Verilator, with the native driver on its ports."""

import contextlib
import ctypes
import weakref
from collections import deque
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from unglare.harness import driver
from unglare.harness.build import build
from unglare.harness.wrapper import Signals, pyverilator
from unglare.model.errors import InputError
from unglare.model.stream import Format, Geometry
from unglare.rtl.design import Design

Samples = NDArray[np.uint16]

MAX_STALL = 0.99
_RESET_CYCLES = 4
_LARGEST_SEED = 2**31 - 1  # Verilator's


class Simulation:
    """Moves beats and bus words, and knows nothing of what they mean.

    `dut` is pyverilator's view of the same instance: read `dut.io` and `dut.internals`, or write
    inputs and step the clock, between runs of the driver.
    """

    def __init__(self, design: Design, seed: int = 0) -> None:
        self.design = design
        pipeline = design.pipeline
        # Unreset state starts from random values. To Verilator, a seed of 0 means the time of day.
        options = ("+verilator+rand+reset+2", f"+verilator+seed+{seed % _LARGEST_SEED + 1}")
        self.dut = pyverilator().PyVerilator(
            str(build(design)), auto_eval=False, command_args=options
        )
        self._library = library = driver.declare(self.dut.lib)
        self._signals = {
            name: library.ug_signal(self.dut.model, index)
            for index, name in enumerate(Signals.of(design).names)
        }
        self._driver = library.ug_open(
            ctypes.cast(library.eval, ctypes.c_void_p),
            self.dut.model,
            self._signals["aclk"],
            self._signals["aresetn"],
            self._axi_stream("s_axis", pipeline.formats[pipeline.input]),
            self._axi_stream("m_axis", pipeline.formats[pipeline.output]),
            driver.Bus(*(self._signals[f"s_axi_{name}"] for name in driver.BUS_SIGNALS)),
            seed % 2**64,
        )
        weakref.finalize(self, library.ug_close, self._driver)
        self.status: driver.Status = library.ug_status(self._driver).contents

        # The output is judged at the top's own ports, which the driver calls probe 0.
        self.streams = list(dict.fromkeys((pipeline.output, *pipeline.formats)))
        for stream in self.streams[1:]:
            parts = (f"{stream}_{name}" for name in ("valid", "ready", "data", "sof", "eol", "eof"))
            library.ug_probe(self._driver, self._stream(pipeline.formats[stream], *parts))
        self.progress: dict[str, driver.Progress] = {
            stream: library.ug_progress(self._driver, index).contents
            for index, stream in enumerate(self.streams)
        }

        # The driver holds bare pointers, so these keep its arrays alive.
        self._sending: deque[tuple[Samples, NDArray[np.uint8]]] = deque()
        self._filling: dict[str, deque[Samples]] = {stream: deque() for stream in self.streams}
        self._sent = 0
        self._filled = dict.fromkeys(self.streams, 0)
        self.stall(0, 0)
        # `$readmemh` runs in the first evaluation, and looks in the working folder.
        with contextlib.chdir(design.folder) if design.folder else contextlib.nullcontext():
            self.reset()

    def stall(self, source: float, sink: float) -> None:
        """Hold back each side on about this share of the clocks."""
        for share in (source, sink):
            if not 0 <= share <= MAX_STALL:
                raise InputError(f"--stall must be from 0 to {MAX_STALL}, not {share}")
        self._library.ug_stall(self._driver, source, sink)

    def reset(self, cycles: int = _RESET_CYCLES) -> None:
        """Reset the design, and forget what was sent and expected."""
        self._library.ug_reset(self._driver, cycles)
        self._sending.clear()
        for queue in self._filling.values():
            queue.clear()

    def send(self, samples: NDArray[Any], marks: NDArray[np.uint8]) -> None:
        """Queue beats for the input: their samples in array order, and their TUSER and TLAST."""
        entering = self.design.pipeline.formats[self.design.pipeline.input]
        samples = np.ascontiguousarray(samples, np.uint16)
        marks = np.ascontiguousarray(marks, np.uint8)
        if not marks.size or samples.size != marks.size * entering.ppc * entering.channels:
            raise InputError(f"{samples.size} samples do not fill {marks.size} beats")
        self._sending.append((samples, marks))
        self._library.ug_send(self._driver, samples.ctypes.data, marks.ctypes.data, marks.size)

    def expect(self, geometries: Mapping[str, Geometry]) -> None:
        """Make room for one more frame on every stream."""
        for index, stream in enumerate(self.streams):
            size, shape = geometries[stream], self.design.pipeline.formats[stream]
            if size.width % shape.ppc:
                raise InputError(f"a line of {size.width} on {stream} is not whole beats")
            frame = np.empty((size.height, size.width, shape.channels), np.uint16)
            self._filling[stream].append(frame)
            self._library.ug_expect(self._driver, index, frame.ctypes.data, size.width, size.height)

    def access(self, address: int, data: int = 0, strobes: int = driver.READ) -> None:
        """Start a bus access. It is over when `status.bus_busy` falls."""
        address %= 1 << self.design.address_bits
        self._library.ug_access(self._driver, address, data, strobes)

    def watch(self, pulse: str) -> ctypes.c_uint32:
        """A live count of a net's pulses, each of which ends a `run`."""
        count: ctypes.c_uint32 = self._library.ug_watch(self._driver, self._signals[pulse]).contents
        return count

    def level(self, name: str) -> int:
        """The value of a port, or of a probed net of the core."""
        signal = self._signals[name]
        return int.from_bytes(ctypes.string_at(signal.address, signal.bytes), "little")

    def run(self, cycles: int, patience: int) -> dict[str, Samples]:
        """Run until the next event, or for `cycles`. Gives the frames that were finished."""
        self._library.ug_run(self._driver, cycles, patience)
        if self._sent != self.status.sent:
            self._sent += 1
            self._sending.popleft()
        finished = {}
        for stream, progress in self.progress.items():
            if self._filled[stream] != progress.frames:
                self._filled[stream] += 1
                finished[stream] = self._filling[stream].popleft()
        return finished

    @property
    def sending(self) -> bool:
        return bool(self._sending)

    def owed(self, stream: str) -> int:
        """Frames that are expected on `stream` and have not been finished."""
        return len(self._filling[stream])

    def refusing(self, stream: str) -> list[str]:
        """The instances that read `stream` and are not ready."""
        return [
            name
            for name, instance in self.design.pipeline.instances.items()
            for port, source in instance.sources.items()
            if source == stream and not self.level(f"{name}_{port}_ready")
        ]

    def _axi_stream(self, port: str, shape: Format) -> driver.Stream:
        parts = ("valid", "ready", "data", "user", "last")
        return self._stream(shape, *(f"{port}_t{name}" for name in parts))

    def _stream(self, shape: Format, *names: str) -> driver.Stream:
        signals = [self._signals[name] for name in names]
        if not shape.beat_bits <= signals[2].bytes * 8 < shape.beat_bits + 40:
            raise InputError(f"{self.design.origin}: {names[2]} must carry {shape.beat_bits} bits")
        return driver.Stream(
            *signals,
            bits=shape.bits,
            lanes=shape.ppc,
            channels=shape.channels,
            wire_order=shape.wire_order,
        )
