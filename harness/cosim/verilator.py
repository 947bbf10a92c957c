"""Steps a design from MyHDL, through pyverilator."""

from typing import Any

from myhdl import always, block

from unglare.harness import rules
from unglare.harness.cosim.nets import Nets, inputs_of, outputs_of
from unglare.harness.driver import Fault
from unglare.harness.native import Instance
from unglare.harness.subject import Subject
from unglare.harness.wrapper import alias


class Verilator:
    """Two-state: what no reset has reached starts from random values, by `seed`."""

    def __init__(self, subject: Subject, seed: int = 0) -> None:
        self._instance = made = Instance(subject, seed)
        ports = {path: made.variable(path) for path in (*inputs_of(subject), *outputs_of(subject))}
        self._aliases = {path: alias(port) for path, port in ports.items()}
        self.nets = Nets(subject, {path: port.bits for path, port in ports.items()})

    @block
    def logic(self) -> Any:
        nets, dut = self.nets, self._instance.dut
        inputs = {self._aliases[path]: nets.signals[path] for path in nets.inputs}
        outputs = {self._aliases[path]: nets.signals[path] for path in nets.observed}
        written: dict[str, int] = {}

        @always(*inputs.values())
        def evaluate() -> None:
            for name, signal in inputs.items():
                if written.get(name) != int(signal):
                    dut[name] = written[name] = int(signal)
            if reason := self._settle():
                top = nets.subject.top
                nets.broken(Fault.STOPPED, top, rules.stopped(top, reason, nets.cycle))
            for name, signal in outputs.items():
                signal.next = dut[name]

        return evaluate

    def _settle(self) -> str | None:
        if self.nets.cycle > 1:
            return self._instance.settle(lenient=False)
        with self._instance.in_its_folder():
            return self._instance.settle(lenient=True)
