"""A frame that the guard repaired is counted, publishes nothing, and feeds no block's state."""

from copy import deepcopy

import numpy as np
import pytest

from tests.rtl_cases import Rig, lone_block
from unglare.harness.driver import TLAST, frame_marks

BLOCKS = [
    "black",
    "defects",
    "exposure",
    "global_tone",
    "histograms",
    "tone",
    "white_balance",
    "zones",
]


def send_with_a_long_line(rig, case):
    """The guard drops the extra beat, so the blocks get the case's own frame."""
    frame, ppc = case.model.pictures[rig.pipeline.input], rig.entering.ppc
    marks = frame_marks(frame, ppc)
    marks[0, -1] &= ~np.uint8(TLAST)
    beats, line = frame.reshape(marks.size, -1), marks.shape[1]
    rig.bench.expect(case.geometry)
    rig.bench.simulation.send(np.insert(beats, line, 0, axis=0), np.insert(marks, line, TLAST))


def repaired_case(rig):
    before = deepcopy(rig.model.state)
    case = rig.case(rig.frame())
    for name, state in rig.model.state.items():
        before[name] |= {key: state[key] for key in state.keys() & {"frame"}}
    rig.model.state = before
    return case


@pytest.mark.usefixtures("quick_builds")
@pytest.mark.parametrize("ppc", [1, 4])
@pytest.mark.parametrize("name", BLOCKS)
def test_among_sound_frames_back_to_back(name, ppc):
    rig = Rig(lone_block(name, ppc))
    bench, block = rig.bench, rig.pipeline.instances[name].block
    if "right" in rig.model.words[name]:
        rig.model.words[name] |= {"right": 20, "bottom": 10}
    rig.configure()
    sound, cases = [False, True, False, False, True, True], []
    for is_sound in sound:
        cases.append(rig.case(rig.frame() >> len(cases)) if is_sound else repaired_case(rig))
        if is_sound:
            bench.send(cases[-1].model.pictures[rig.pipeline.input])
        else:
            send_with_a_long_line(rig, cases[-1])
    bench.run_until(lambda: not bench.simulation.sending)
    bench.wait_for("system.idle", 1)

    assert bench.read("system.long_lines") == sound.count(False)
    for index, case in enumerate(cases):
        pictures = {stream: queue[index] for stream, queue in bench.pictures.items()}
        assert not rig.faults(case, (pictures, {}))
    if block.statistics:
        published = [it.model.statistics[name] for it, ok in zip(cases, sound, strict=True) if ok]
        assert list(bench.statistics[name]) == published
        assert not bench.wrong_array_entry()
