"""The core's own count of its latency, against what the simulator counts at its ports."""

import pytest

from tests.rtl_cases import Rig, classic


def counted(rig):
    return [rig.bench.read(f"system.latency_{name}") for name in ("last", "greatest")]


@pytest.mark.parametrize("stall", [0, 0.4])
def test_the_first_frames_latency_is_the_simulators(stall):
    rig = Rig(classic(), stall=stall)
    assert counted(rig) == [0, 0]
    measured = rig.verify([rig.case(rig.frame(64, 16))]).latency_cycles
    assert counted(rig) == [measured, measured]
    assert measured > 6 * 64 // 4


def test_the_greatest_outlasts_a_quicker_frame():
    widths = (32, 128, 64)
    alone = []
    for width in widths:
        rig = Rig(classic())
        alone.append(rig.verify([rig.case(rig.frame(width, 16))]).latency_cycles)
    rig = Rig(classic())
    for count, width in enumerate(widths, 1):
        rig.configure(width, 16)
        rig.bench.send(rig.frame(width, 16))
        rig.bench.next_frame()
        assert counted(rig) == [alone[count - 1], max(alone[:count])]
    assert alone[0] < alone[2] < alone[1]
