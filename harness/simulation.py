"""A design in Verilator, with the native driver on its ports."""

import contextlib
import ctypes
import os
import weakref
from collections import deque
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from unglare.harness import driver
from unglare.harness.build import Flavour, build
from unglare.harness.subject import Subject, Tap, subject_of
from unglare.harness.wrapper import pyverilator
from unglare.model.errors import InputError
from unglare.rtl.design import Design

Samples = NDArray[np.uint16]

MAX_STALL = 0.99
_RESET_CYCLES = 4
_LARGEST_SEED = 2**31 - 1  # Verilator's


class Size(Protocol):
    @property
    def width(self) -> int: ...
    @property
    def height(self) -> int: ...


class Observer(Protocol):
    """Looks on between the driver's runs. Nothing that the design sees depends on it."""

    def before(self) -> int:
        """The most clocks that may pass before `after`."""

    def after(self) -> None: ...


class Simulation:
    """Moves beats and bus words, and knows nothing of what they mean.

    `dut` is pyverilator's view of the same instance: read `dut.io` and `dut.internals`, or write
    inputs and step the clock, between runs of the driver.
    """

    def __init__(
        self, design: Design | Subject, seed: int = 0, flavour: Flavour = Flavour.FAST
    ) -> None:
        self.subject = subject = design if isinstance(design, Subject) else subject_of(design)
        self.observer: Observer | None = None
        built = build(subject, flavour)
        # Unreset state starts from random values. To Verilator, a seed of 0 means the time of day.
        options = ("+verilator+rand+reset+2", f"+verilator+seed+{seed % _LARGEST_SEED + 1}")
        self.dut = pyverilator().PyVerilator(
            str(built.library), auto_eval=False, command_args=options
        )
        self._library = library = driver.declare(self.dut.lib)
        self.variables = {variable.path: variable for variable in built.variables}
        self._signals = {
            variable.path: library.ug_signal(self.dut.model, index)
            for index, variable in enumerate(built.variables)
        }
        self._driver = library.ug_open(
            ctypes.cast(library.eval, ctypes.c_void_p),
            self.dut.model,
            self._signal("aclk"),
            self._signal("aresetn"),
            self._stream(subject.source),
            self._stream(subject.streams[subject.output]),
            driver.Bus(*(self._signal(f"s_axi_{name}") for name in driver.BUS_SIGNALS)),
            seed % 2**64,
        )
        weakref.finalize(self, library.ug_close, self._driver)
        self.status: driver.Status = library.ug_status(self._driver).contents

        # In the driver's order, which has the output first.
        self.streams = list(dict.fromkeys((subject.output, *subject.streams)))
        for stream in self.streams[1:]:
            library.ug_probe(self._driver, self._stream(subject.streams[stream]))
        self.progress: dict[str, driver.Progress] = {
            stream: library.ug_progress(self._driver, index).contents
            for index, stream in enumerate(self.streams)
        }

        # The driver holds bare pointers, so these keep its arrays alive.
        self._sending: deque[tuple[Samples, NDArray[np.uint8]]] = deque()
        self._filling: dict[str, deque[Samples]] = {stream: deque() for stream in self.streams}
        self._sent = 0
        self._filled = dict.fromkeys(self.streams, 0)
        self._trace: int | None = None
        self.stall(0, 0)
        for port, value in subject.held.items():
            self.dut[port] = value
        # `$readmemh` runs in the first evaluation, and looks in the working folder.
        with contextlib.chdir(subject.folder) if subject.folder else contextlib.nullcontext():
            self.reset()

    def stall(self, source: float, sink: float) -> None:
        """Hold back each side on about this share of the clocks."""
        for share in (source, sink):
            if not 0 <= share <= MAX_STALL:
                raise InputError(f"--stall must be from 0 to {MAX_STALL}, not {share}")
        self._library.ug_stall(self._driver, source, sink)

    def refuse_output(self) -> None:
        """Never be ready for a beat."""
        self._library.ug_stall(self._driver, 0, 1)

    def reset(self, cycles: int = _RESET_CYCLES) -> None:
        """Reset the design, and forget what was sent and expected."""
        self._library.ug_reset(self._driver, cycles)
        if self.status.fault:
            reason = self.status.message.decode(errors="replace")
            raise InputError(f"{self.subject.origin} stopped before its first frame: {reason}")
        self._sending.clear()
        for queue in self._filling.values():
            queue.clear()

    def send(self, samples: NDArray[Any], marks: NDArray[np.uint8]) -> None:
        """Queue beats for the input: their samples in array order, and their TUSER and TLAST."""
        entering = self.subject.source
        samples = np.ascontiguousarray(samples, np.uint16)
        marks = np.ascontiguousarray(marks, np.uint8)
        if not marks.size or samples.size != marks.size * entering.lanes * entering.channels:
            raise InputError(f"{samples.size} samples do not fill {marks.size} beats")
        self._sending.append((samples, marks))
        self._library.ug_send(self._driver, samples.ctypes.data, marks.ctypes.data, marks.size)

    def send_frame(self, frame: NDArray[Any]) -> None:
        """Queue a frame with the marks that it should have."""
        marks = np.zeros((len(frame), frame.shape[1] // self.subject.source.lanes), np.uint8)
        marks[0, 0] |= driver.TUSER
        marks[:, -1] |= driver.TLAST
        self.send(frame, marks)

    def expect(self, sizes: Mapping[str, Size]) -> None:
        """Make room for one more frame on every stream."""
        for index, stream in enumerate(self.streams):
            size, tap = sizes[stream], self.subject.streams[stream]
            if size.width % tap.lanes or not size.width * size.height:
                raise InputError(f"a line of {size.width} on {stream} is not whole beats")
            frame = np.empty((size.height, size.width, tap.channels), np.uint16)
            self._filling[stream].append(frame)
            self._library.ug_expect(self._driver, index, frame.ctypes.data, size.width, size.height)

    def access(self, address: int, data: int = 0, strobes: int = driver.READ) -> None:
        """Start a bus access. It is over when `status.bus_busy` falls."""
        address_bits = self.variables["s_axi_awaddr"].bits
        if not 0 <= address < 1 << address_bits or not 0 <= data < 1 << 32:
            raise InputError(f"the bus takes {address_bits}-bit addresses and 32-bit words")
        self._library.ug_access(self._driver, address, data, strobes)

    def watch(self, pulse: str) -> ctypes.c_uint32:
        """A live count of a net's pulses, each of which ends a `run`."""
        count: ctypes.c_uint32 = self._library.ug_watch(self._driver, self._signal(pulse)).contents
        return count

    def level(self, path: str) -> int:
        """The value of a port, or of a net that the build has kept."""
        return int.from_bytes(self.memory(path), "little")

    def memory(self, path: str) -> bytes:
        signal = self._signal(path)
        return ctypes.string_at(signal.address, signal.bytes)

    def record(self, path: Path | None) -> None:
        """Dump each edge from now on into a new VCD file, or none. It needs a traced build."""
        if self._trace:
            self._library.stop_vcd_trace(self._trace)
        start = self._library.start_vcd_trace
        self._trace = start(self.dut.model, os.fsencode(path)) if path else None
        dump = ctypes.cast(self._library.add_to_vcd_trace, ctypes.c_void_p)
        self._library.ug_record(self._driver, dump, self._trace)

    def run(self, cycles: int, patience: int) -> dict[str, Samples]:
        """Run until the next event, or for `cycles`. Gives the frames that were finished."""
        if self.observer is None:
            self._library.ug_run(self._driver, cycles, patience)
        else:
            self._run_observed(self.observer, self.status.cycle + cycles, patience)
        if self._sent != self.status.sent:
            self._sent += 1
            self._sending.popleft()
        finished = {}
        for stream, progress in self.progress.items():
            if self._filled[stream] != progress.frames:
                self._filled[stream] += 1
                finished[stream] = self._filling[stream].popleft()
        return finished

    def _run_observed(self, observer: Observer, end: int, patience: int) -> None:
        status = self.status
        while status.cycle < end and not status.fault:
            self._library.ug_run(self._driver, min(observer.before(), end - status.cycle), patience)
            observer.after()
            if status.event:
                return

    @property
    def sending(self) -> bool:
        return bool(self._sending)

    @property
    def wrong_mark(self) -> bool:
        """The run ended at a beat whose sof, eol or eof was wrong."""
        return self.status.fault in driver.WRONG_MARKS

    def owed(self, stream: str) -> int:
        """Frames that are expected on `stream` and have not been finished."""
        return len(self._filling[stream])

    def unfinished(self, stream: str) -> Samples | None:
        """The frame that is coming on `stream`. It holds noise from `progress` onwards."""
        return self._filling[stream][0] if self._filling[stream] else None

    def _signal(self, path: str) -> driver.Signal:
        if path not in self._signals:
            raise InputError(
                f"{self.subject.origin} has no signal {path}, which the comparison needs; "
                "give it back its name"
            )
        signal: driver.Signal = self._signals[path]
        return signal

    def _stream(self, tap: Tap) -> driver.Stream:
        signals = {role: self._signal(net) for role, net in tap.nets.items()}
        beat_bits = tap.bits * tap.lanes * tap.channels
        if not beat_bits <= self.variables[tap.nets["data"]].bits < beat_bits + 8:
            raise InputError(f"{self.subject.origin}: {tap.nets['data']} must be {beat_bits} bits")
        shape = {"bits": tap.bits, "lanes": tap.lanes, "channels": tap.channels}
        return driver.Stream(**signals, **shape, wire_order=tap.order)
