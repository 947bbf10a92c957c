"""Turns a fault that the driver found into a mismatch that names a block."""

from collections.abc import Collection

from unglare.harness.driver import Fault
from unglare.harness.mismatch import Mismatch
from unglare.harness.simulation import Simulation
from unglare.model.pipeline import Pipeline

GUARD = "guard"
REGISTERS = "registers"

_BROKEN_RULES = {
    Fault.VALID_DROPPED: "dropped valid before its beat was taken",
    Fault.BEAT_CHANGED: "changed a beat while it was stalled",
    Fault.UNEXPECTED_BEAT: "gave a beat when no frame was due",
    Fault.WRONG_SOF: "marked the start of the frame wrongly",
    Fault.WRONG_EOL: "marked the end of a line wrongly",
    Fault.WRONG_EOF: "marked the end of the frame wrongly",
}


def maker_of(stream: str, pipeline: Pipeline) -> str:
    """The instance that drives a stream."""
    makers = (name for name, it in pipeline.instances.items() if stream in it.streams.values())
    return next(makers, GUARD)


def diagnose(simulation: Simulation, silent: Collection[str]) -> Mismatch:
    """`silent` are the instances whose statistics are overdue."""
    status, pipeline = simulation.status, simulation.design.pipeline
    fault, frame = Fault(status.fault), simulation.progress[pipeline.output].frames
    if fault is Fault.HANG:
        return _hang(simulation, silent)
    if fault is Fault.STOPPED:
        reason = status.message.decode(errors="replace")
        return Mismatch("protocol", simulation.design.top, frame, f"the design stopped: {reason}")
    if fault is Fault.BUS_ERROR:
        message = "the AXI4-Lite slave answered with an error, or before it was asked"
        return Mismatch("protocol", REGISTERS, frame, message)
    stream = simulation.streams[status.fault_probe]
    block, at = maker_of(stream, pipeline), simulation.progress[stream]
    message = f"{block} {_BROKEN_RULES[fault]}, in frame {at.frames} at x={at.x}, y={at.y}"
    return Mismatch("protocol", block, at.frames, message, at.x, at.y)


def _hang(simulation: Simulation, silent: Collection[str]) -> Mismatch:
    pipeline = simulation.design.pipeline

    def stopped(block: str, stream: str, symptom: str) -> Mismatch:
        at = simulation.progress[stream]
        place = f"in frame {at.frames} at x={at.x}, y={at.y}"
        message = f"{block} stopped: {symptom}, {place} (cycle {simulation.status.cycle})"
        return Mismatch("hang", block, at.frames, message, at.x, at.y)

    def stuck(stream: str) -> bool:
        return simulation.level(f"{stream}_valid") > simulation.level(f"{stream}_ready")

    if simulation.status.bus_busy:
        return stopped(REGISTERS, pipeline.input, "an AXI4-Lite access got no answer")

    # A stall spreads upstream, so its cause is the last block that takes no input.
    for stream in filter(stuck, reversed(list(pipeline.formats))):
        for name in simulation.refusing(stream):
            return stopped(name, stream, "it takes no more input")
    if simulation.sending:
        return stopped(GUARD, pipeline.input, "it takes no more input")
    for stream in filter(simulation.owed, pipeline.formats):
        return stopped(maker_of(stream, pipeline), stream, "its output ends early")
    for name, instance in pipeline.instances.items():
        stream = next(iter(instance.sources.values()))
        if name in silent:
            return stopped(name, stream, "it gives no statistics")
        if not simulation.level(f"{name}_idle"):
            return stopped(name, stream, "it never becomes idle")
    return stopped(REGISTERS, pipeline.input, "a commit or the idle flag never settles")
