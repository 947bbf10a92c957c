"""What the tests know of unruly.v."""

import re
from pathlib import Path

import numpy as np

SIMULATORS = ["icarus", "verilator"]
VERILOG = Path(__file__).with_suffix(".v")
FAULTS = {name: int(n) for name, n in re.findall(r"\b([A-Z_]+) = (\d+)", VERILOG.read_text())}
OFFSET = 4  # the register's address

FRAME = np.random.default_rng(0).integers(1, 60_000, (4, 16), np.uint16)
FRAME[1, 5] = 0xFFFF


def model(frame, offset=0):
    below_saturated = np.vstack([np.zeros_like(frame[:1], bool), frame[:-1] == 0xFFFF])
    return np.where(below_saturated, 0, (frame.astype(int) + offset) & 0xFFFF)


def held(fault):
    return {"fault": FAULTS[fault] if fault else 0}
