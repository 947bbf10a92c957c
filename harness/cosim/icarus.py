"""Runs a design in Icarus, joined to MyHDL by co-simulation."""

import re
import shutil
import tempfile
import weakref
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
from myhdl import Cosimulation, CosimulationError, Signal, always, block, intbv

from unglare.harness import rules
from unglare.harness.cosim.nets import Nets, inputs_of, outputs_of
from unglare.harness.cosim.vpi import plug_in
from unglare.harness.driver import Fault
from unglare.harness.subject import Subject
from unglare.model.errors import InputError, ToolError
from unglare.rtl.tools import find_tool

_ROOT = "unglare_cosim"
_TEMPLATE = Path(__file__).with_name("cosim.v.j2")
_EXCHANGE_BYTES = 4096  # fixed in MyHDL and in its plug-in
_PRECISION = re.compile(rb"^:vpi_time_precision - (\d+);", re.M)  # as a negative power of ten
_PICOSECOND = 12  # MyHDL's step is 1000 of Icarus's, whatever their length
# Words such as `bit` and `logic` are plain names in older Verilog.
_LANGUAGES = ("-g2012", "-g2005")
# MyHDL starts the simulator with our own folder and streams. `$readmemh` looks in the working
# folder, and standard output is for the command's result, whatever the design displays.
_LAUNCHER = 'cd "$1" && shift && "$@" </dev/null | grep -av --line-buffered "^VCD info" >&2'
# Icarus's own lines name a file and a line, unlike a design's `$display("ERROR: ...")`.
_COMPLAINT = re.compile(r"^(?:ERROR|FATAL): (.*:\d+: .*)|^(.*: \$(?:finish|stop)) called", re.M)


class Icarus:
    """Four-state. `inner` are further nets to observe, by their path below the top."""

    def __init__(self, subject: Subject, inner: Sequence[str] = ()) -> None:
        self._subject, self._iverilog = subject, find_tool("iverilog")
        self._folder = Path(tempfile.mkdtemp(prefix="unglare-"))
        # MyHDL keeps every block for good, so this would otherwise wait for the process's end.
        self.remove_files = weakref.finalize(self, shutil.rmtree, self._folder, ignore_errors=True)
        self.dump, self._log = self._folder / "dump.vcd", self._folder / "log"
        self._log_read = 0
        self.cut = Signal(intbv(0)[2:])  # see the template
        further = (*subject.streams[subject.output].sidebands, *subject.interrupts, *inner)
        self.nets = Nets(
            subject, self._measure([*inputs_of(subject), *outputs_of(subject), *further])
        )

    @block
    def logic(self) -> Any:
        nets, top = self.nets, self._subject.top

        @always(nets.clock.negedge)
        def heed_assertions() -> None:
            # The first rising edge meets X, at which any assertion may fire.
            if (reason := self.complaint()) and nets.cycle > 1:
                nets.broken(Fault.STOPPED, top, rules.stopped(top, reason, nets.cycle))

        @always(nets.clock.posedge)
        def check_interrupts() -> None:
            if nets.reset_n and nets.unknown_bits:
                for net, owner in self._subject.interrupts.items():
                    nets.check_known(net, owner)

        return self._start(), heed_assertions, check_interrupts

    def complaint(self) -> str | None:
        """The first failed assertion, `$error`, `$stop` or `$finish` since the last call."""
        if not self._log.exists() or self._log.stat().st_size == self._log_read:
            return None
        with self._log.open("rb") as log:
            log.seek(self._log_read)
            found = _COMPLAINT.search(log.read().decode(errors="replace"))
            self._log_read = log.tell()
        return (found[1] or found[2]).strip() if found else None

    def _start(self) -> Any:
        nets = self.nets
        signals = {"cut": self.cut, "unknown": nets.unknown_bits}
        signals |= {f"i{index}": nets.signals[path] for index, path in enumerate(nets.inputs)}
        signals |= {f"o{index}": nets.signals[path] for index, path in enumerate(nets.observed)}
        if sum(len(name) + len(it) // 4 + 3 for name, it in signals.items()) >= _EXCHANGE_BYTES:
            raise InputError(
                f"{self._subject.origin} has more streams than MyHDL can exchange with Icarus; "
                "verify each with --block, or use --sim verilator"
            )
        program = self._compile(
            widths=nets.widths, offsets=nets.offsets, unknown_width=len(nets.unknown_bits)
        )
        vvp, plugged = self._iverilog.companion("vvp").path, plug_in(self._iverilog)
        command = (vvp, "-n", "-i", "-l", self._log, "-m", plugged, program)
        folder = self._subject.folder or Path.cwd()
        launch = ("/bin/sh", "-c", _LAUNCHER, "sh", folder, *command, f"+{_ROOT}_dump={self.dump}")
        try:
            return Cosimulation([str(word) for word in launch], **signals)
        except CosimulationError:
            reason = self.complaint() or "Icarus ended at once"
            raise InputError(
                f"{self._subject.origin} stopped before its first frame: {reason}"
            ) from None

    def _measure(self, paths: Sequence[str]) -> dict[str, int]:
        """Each net's width, which MyHDL must know before the simulation starts."""
        program = self._compile(widths=defaultdict(lambda: 1), measured=paths)
        if (power := _PRECISION.search(program.read_bytes())) and int(power[1]) > _PICOSECOND:
            raise InputError(
                f"{self._subject.origin} has a `timescale finer than 1ps, which would make "
                "MyHDL's clock too short for its delays; change it, or use --sim verilator"
            )
        vvp = self._iverilog.companion("vvp")
        printed = vvp.run("-n", program, cwd=self._subject.folder, check=False).stdout
        found = dict(re.findall(rf"^{_ROOT} (\S+) (\d+)$", printed, re.MULTILINE))
        for path in paths:
            if not int(found.get(path, 0)):
                raise self._subject.lacks(path)
        return {path: int(found[path]) for path in paths}

    def _compile(self, **facts: object) -> Path:
        subject, program = self._subject, self._folder / "program.vvp"
        template = jinja2.Template(_TEMPLATE.read_text(), trim_blocks=True)
        root = self._folder / f"{_ROOT}.v"
        text = template.render(root=_ROOT, top=subject.top, inputs=inputs_of(subject), **facts)
        root.write_text(f"{text}\n")
        options = (option for option in subject.options if option.startswith(("-I", "-D")))
        # The root comes first, so that a file with no timescale has its one.
        arguments = ("-s", _ROOT, "-o", str(program), *options, "--", str(root), *subject.verilog)
        refusals = []
        with subject.on_disk() as sources:
            for language in _LANGUAGES:
                try:
                    self._iverilog.run(language, *arguments, cwd=sources)
                except ToolError as error:
                    refusals.append(error)
                else:
                    return program
        raise InputError(f"{subject.origin} does not compile in Icarus; {refusals[0]}")
