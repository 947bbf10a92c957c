"""A MyHDL bench round the `classic` core: `python myhdl_bench.py icarus`, or `verilator`."""

import sys

import numpy as np
from myhdl import StopSimulation, block, instance

import unglare
from unglare.benches import Master, Sink, Source, open_core

WIDTH, HEIGHT = 32, 16


@block
def bench(sim):
    core = open_core("classic", sim=sim)
    source, sink = Source(core.s_axis, stall=0.2), Sink(core.m_axis, stall=0.2)
    bus, registers = Master(core.s_axi), core.registers

    @instance
    def test():
        yield core.reset()
        yield bus.write(registers["system.width"], WIDTH)
        yield bus.write(registers["system.height"], HEIGHT)
        yield bus.write(registers["system.commit"], 1)

        frame = np.random.default_rng(0).integers(0, 1024, (HEIGHT, WIDTH))
        source.send(frame)
        picture = sink.expect(WIDTH, HEIGHT)
        yield sink.wait()
        model = unglare.Runner(unglare.load_pipeline("classic"))
        np.testing.assert_array_equal(picture, model.process(frame).pictures["rgb"])

        yield bus.read(registers["system.frames_out"])
        raise StopSimulation(f"{bus.data} frame has left the core, and it equals the model's")

    return core.logic(), source.logic(), sink.logic(), bus.logic(), test


if __name__ == "__main__":
    bench(sys.argv[1] if len(sys.argv) > 1 else "icarus").run_sim()
