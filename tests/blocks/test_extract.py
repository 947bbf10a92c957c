from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.model_cases import tuned_alone
from unglare.harness.simulators import Simulator
from unglare.model.errors import InputError
from unglare.model.pipeline_file import parse_pipeline
from unglare.model.stream import Geometry
from unglare.rtl.composer import compose
from unglare.testing.rig import Rig, lone_block

pytestmark = pytest.mark.usefixtures("quick_builds")


def as_a_sensor_sends(long, short, offset, blanks):
    """Each line at its time: the short exposure is read `offset` and a half turns later."""
    turns = len(long) + offset
    timed = {2 * y: line for y, line in enumerate(long)}
    timed |= {2 * (y + offset) + 1: line for y, line in enumerate(short)}
    times = range(2 * turns) if blanks else sorted(timed)
    return np.array([timed.get(time, long[0] * 0 + 1023) for time in times])


@given(
    height=st.integers(16, 40),
    offset=st.integers(0, 15),
    blanks=st.booleans(),
    threads=st.integers(1, 4),
)
def test_it_gives_back_what_the_sensor_exposed(height, offset, blanks, threads):
    long, short = np.random.default_rng(height).integers(0, 1024, (2, height, 16, 1))
    settings = {"bypass": False, "offset": offset, "blanks": blanks}
    runner = tuned_alone("extract", settings, threads=threads)
    pictures = runner.process(as_a_sensor_sends(long, short, offset, blanks)).pictures
    np.testing.assert_equal(pictures, {"result": long, "short": short})


@pytest.mark.parametrize(("lines", "blanks"), [(41, True), (38, True), (30, False)])
def test_a_frame_that_cannot_hold_two_exposures_is_refused(lines, blanks):
    runner = tuned_alone("extract", {"bypass": False, "offset": 4, "blanks": blanks})
    with pytest.raises(InputError, match=f"{lines} lines are not two exposures"):
        runner.process(np.zeros((lines, 16), int))


def cases(rig, widths, **others):
    for width, offset, blanks in product(widths, (0, 1, 15), (0, 1)):
        frame = rig.frame(width, 2 * (int(rig.rng.integers(16, 19)) + offset * blanks))
        words = {"extract": {"bypass": 0, "offset": offset, "blanks": blanks}}
        yield rig.case(frame, words=rig.any_words() | others | words)


@pytest.mark.parametrize("ppc", [1, pytest.param(2, marks=pytest.mark.long), 4])
@pytest.mark.parametrize("stall", [0, 0.4])
def test_the_verilog_with_each_output_stalled_on_its_own(ppc, stall):
    rig = Rig(lone_block("extract", ppc), stall=stall)
    rig.verify(cases(rig, (16, 1920, 24)))
    assert rig.bench.simulation.subject.further_outputs == ("extract_short",)


def test_the_outputs_are_stalled_apart_and_alike_in_both_simulators():
    def run(sim):
        rig, ready = Rig(lone_block("extract", 4), 1, 0.5, sim), []
        for _ in range(60):
            rig.bench.run(1)
            ready.append(
                [rig.bench.simulation.level(f"m_axis{it}_tready") for it in ("", "_short")]
            )
        verdict = rig.verify([next(cases(rig, [16]))])
        rig.bench.simulation.close()
        return ready, verdict.cycles

    native, four_state = run(Simulator.VERILATOR), run(Simulator.ICARUS)
    assert native == four_state
    assert {tuple(it) for it in native[0]} == set(product((0, 1), repeat=2))


def test_the_verilog_passes_whole_a_frame_that_the_model_refuses():
    rig = Rig(lone_block("extract", 4))
    for lines in (41, 38):
        rig.configure(16, lines)
        rig.bench.write("extract.bypass", 0)
        rig.bench.commit()
        rig.bench.send(frame := rig.frame(16, lines))
        np.testing.assert_array_equal(rig.bench.next_frame()[0]["extract_short"], frame)


def test_a_block_downstream_learns_the_height_of_one_exposure():
    blocks = {
        "extract": {"type": "extract", "slot": 1, "from": "raw"},
        "merge": {
            "type": "merge",
            "slot": 2,
            "from": {"long": "extract", "short": "extract_short"},
        },
        "shading": {"type": "shading", "slot": 3, "from": "merge"},
    }
    ends = {"inputs": {"raw": "mosaic"}, "outputs": {"out": "shading"}, "blocks": blocks}
    pipeline = parse_pipeline({"format_version": 1, "name": "joined", **ends}, "joined")
    rig = Rig(compose(pipeline), stall=0.3)
    rig.verify(cases(rig, (16, 40)))
    assert pipeline.geometries(Geometry(16, 62), rig.model.words)["shading"].height == 16
