"""The four resources by which FPGA designs are compared, and limits on them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from unglare.model.errors import InputError, unknown_name

LABELS = {"lut": "LUTs", "ff": "flip-flops", "bram": "block RAM tiles", "dsp": "DSPs"}


@dataclass(frozen=True)
class Resources:
    lut: int
    ff: int
    bram: float  # 36 kb tiles, halves included
    dsp: int


# Wu and Wu (Chalmers, 2026), from Vivado: their core at 4 px/clk, and their whole camera.
THESIS_PART = "xc7z035ffg676-2"
THESIS_MHZ = 178.6
THESIS_CORE = Resources(lut=2768, ff=2596, bram=45, dsp=13)
THESIS_SYSTEM = Resources(lut=6354, ff=7398, bram=60, dsp=13)


def read_budget(limits: Mapping[str, float | str]) -> dict[str, float]:
    """Checks a user's limits, such as `{"lut": 4000}`."""
    budget = {}
    for name, given in limits.items():
        if name.lower() not in LABELS:
            raise InputError(f"--budget: {unknown_name('resource', name, LABELS)}")
        try:
            limit = float(given)
        except ValueError:
            limit = math.nan
        if not 0 <= limit < math.inf:
            raise InputError(f"--budget: {name} must be a number from 0 up, not '{given}'")
        budget[name.lower()] = limit
    return budget
