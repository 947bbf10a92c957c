"""Turns a fault that the driver found into a mismatch that names a block."""

from collections.abc import Callable, Collection

from unglare.harness.driver import Fault
from unglare.harness.mismatch import Mismatch
from unglare.harness.simulation import Simulation
from unglare.harness.subject import CORE, GUARD
from unglare.model.pipeline import Pipeline

REGISTERS = "registers"

_BROKEN_RULES = {
    Fault.VALID_DROPPED: "dropped valid before its beat was taken",
    Fault.BEAT_CHANGED: "changed a beat while it was stalled",
    Fault.UNEXPECTED_BEAT: "gave a beat when no frame was due",
}
_MARKS = {
    Fault.WRONG_SOF: ("sof", "the start of a frame"),
    Fault.WRONG_EOL: ("eol", "the end of a line"),
    Fault.WRONG_EOF: ("eof", "the end of a frame"),
}


def diagnose(simulation: Simulation, find_hang: Callable[[], Mismatch]) -> Mismatch:
    status, subject = simulation.status, simulation.subject
    fault, frame = Fault(status.fault), simulation.progress[subject.output].frames
    if fault is Fault.HANG:
        if status.bus_busy:
            message = "an AXI4-Lite access got no answer"
            return Mismatch("hang", REGISTERS, frame, message, cycle=status.cycle)
        return find_hang()
    if fault is Fault.STOPPED:
        message = f"the design stopped: {status.message.decode(errors='replace')}"
        return Mismatch("protocol", subject.top, frame, message, cycle=status.cycle)
    if fault is Fault.BUS_ERROR:
        message = "the AXI4-Lite slave answered with an error, or before it was asked"
        return Mismatch("protocol", REGISTERS, frame, message, cycle=status.cycle)

    stream = simulation.streams[status.fault_probe]
    tap, at = subject.streams[stream], simulation.progress[stream]
    if fault in _MARKS:
        role, meaning = _MARKS[fault]
        name = tap.nets[role].rpartition("_")[2]
        if simulation.level(tap.nets[role]):
            broken = f"raised {name} away from {meaning}"
        else:
            broken = f"gave no {name} at {meaning}"
    else:
        broken = _BROKEN_RULES[fault]
    message = f"{tap.block} {broken}, in frame {at.frames} at x={at.x}, y={at.y}"
    return Mismatch("protocol", tap.block, at.frames, message, at.x, at.y, cycle=status.cycle)


def hang_at_the_ports(simulation: Simulation) -> Mismatch:
    """For a design whose inside is not known."""
    subject = simulation.subject
    symptom = "it takes no more input" if simulation.sending else "its output ends early"
    return _stopped(simulation, subject.streams[subject.output].block, subject.output, symptom)


def hang_in_pipeline(
    simulation: Simulation, pipeline: Pipeline, silent: Collection[str]
) -> Mismatch:
    """`silent` are the instances whose statistics are overdue."""

    def high(net: str) -> bool:
        return bool(simulation.level(f"{CORE}.{net}"))

    # A stall spreads upstream, so its cause is the last block that takes no input.
    for name, instance in reversed(list(pipeline.instances.items())):
        for port, stream in instance.sources.items():
            stuck = high(f"{stream}_valid") and not high(f"{stream}_ready")
            if stuck and not high(f"{name}_{port}_ready"):
                return _stopped(simulation, name, stream, "it takes no more input")
    if simulation.sending:
        return _stopped(simulation, GUARD, pipeline.input, "it takes no more input")
    for stream in filter(simulation.owed, pipeline.formats):
        block = simulation.subject.streams[stream].block
        return _stopped(simulation, block, stream, "its output ends early")
    for name, instance in pipeline.instances.items():
        stream = next(iter(instance.sources.values()))
        if name in silent:
            return _stopped(simulation, name, stream, "it gives no statistics")
        if not high(f"{name}_idle"):
            return _stopped(simulation, name, stream, "it never becomes idle")
    return _stopped(simulation, REGISTERS, pipeline.input, "a commit or `idle` never settles")


def _stopped(simulation: Simulation, block: str, stream: str, symptom: str) -> Mismatch:
    at = simulation.progress[stream]
    cycle = at.last_cycle or max(other.last_cycle for other in simulation.progress.values())
    message = f"{block} stopped: {symptom}, in frame {at.frames} at x={at.x}, y={at.y}"
    return Mismatch("hang", block, at.frames, message, at.x, at.y, cycle=cycle)
