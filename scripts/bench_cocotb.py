"""The cocotb side of the benchmark: one frame through cocotbext-axi, compared with the model.

Logging is off, and the pixels are packed before the timing starts.
"""

import json
import logging
import time
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource


@cocotb.test()
async def one_frame(dut: Any) -> None:
    job = json.loads(Path("job.json").read_text())
    Clock(dut.aclk, 10, "ns", impl="gpi").start()
    for name in ("aresetn", "s_axis_tvalid", "s_axi_awvalid", "s_axi_wvalid", "s_axi_arvalid"):
        getattr(dut, name).value = 0
    await ClockCycles(dut.aclk, 4)
    lanes = {"byte_lanes": 1} if job["whole_beats"] else {}
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.aclk, **lanes)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.aclk, **lanes)
    for agent in (source, sink):
        agent.log.setLevel(logging.WARNING)
    lines_in = [_in_lanes(line, source) for line in job["lines_in"]]
    lines_out = [_in_lanes(line, sink) for line in job["lines_out"]]
    dut.aresetn.value = 1
    await RisingEdge(dut.s_axis_tready)

    start = time.process_time()
    for y, line in enumerate(lines_in):
        source.send_nowait(AxiStreamFrame(line, tuser=[int(y == 0)] * source.byte_lanes + [0]))
    for line in lines_out:
        assert (await sink.recv()).tdata == line
    Path("seconds.json").write_text(json.dumps(time.process_time() - start))


def _in_lanes(beats: list[int], agent: Any) -> bytes | list[int]:
    if agent.byte_lanes == 1:
        return beats
    return b"".join(beat.to_bytes(agent.byte_lanes, "little") for beat in beats)
