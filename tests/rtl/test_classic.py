"""The whole `classic` pipeline in Verilog."""

import json

import numpy as np
import pytest

from tests import oracle
from tests.rtl_cases import Rig, classic
from unglare.harness.verification import verify_block, verify_design
from unglare.model.blocks.aec import STATES
from unglare.model.stream import BAYER_ORDERS
from unglare.model.tuning import Tuning

long = pytest.mark.long

BUILDS = [
    {},
    {"ppc": 2, "bits": 12, "max_width": 66, "max_height": 32},
    pytest.param({"ppc": 1}, marks=long),
    pytest.param({"ppc": 2}, marks=long),
    pytest.param({"ppc": 1, "bits": 8, "max_width": 64, "max_height": 32}, marks=long),
    pytest.param({"ppc": 4, "bits": 16, "max_width": 4096, "max_height": 4096}, marks=long),
    pytest.param({"ppc": 4, "bits": 9, "max_width": 16, "max_height": 16}, marks=long),
]


def split(bright, dark, shape=(24, 32)):
    frame = np.full(shape, dark, np.uint16)
    frame[:4] = bright
    return frame


@pytest.mark.parametrize("params", BUILDS, ids=str)
@pytest.mark.parametrize("stall", [0, 0.5])
def test_any_words_and_sizes(params, stall):
    rig = Rig(classic(**params), seed=1, stall=stall)
    widths = range(16, min(rig.entering.max_width, 70) + 1, rig.entering.width_step)
    heights = range(16, min(rig.entering.max_height, 32) + 1)

    def cases():
        for index in range(60):
            size = int(rig.rng.choice(widths)), int(rig.rng.choice(heights))
            frame = rig.frame(*size, ("noise", "narrow", "extremes")[index % 3])
            words = rig.any_words() if index % 4 == 3 else None
            yield rig.case(frame, rig.rng.choice(BAYER_ORDERS), words)

    assert rig.verify(cases()).frames == 60


def test_the_rtl_equals_the_oracle_through_all_five_states():
    """No C model takes part."""
    scenes = {
        "idle": split(400, 400),
        "lift": split(20, 20),
        "clamp": split(990, 400),
        "both": split(990, 20),
        "cut": split(1000, 400),
    }
    order = [name for name in (*scenes, "lift", "cut", "idle") for _ in range(10)]
    rig = Rig(classic(), stall=0.2)
    rig.configure(32, 24)
    clip = [scenes[name] + rig.rng.integers(0, 4, (24, 32), np.uint16) for name in order]
    states = []
    for frame, (pictures, statistics) in zip(
        clip, oracle.classic(clip, rig.model.words), strict=True
    ):
        rig.bench.send(frame)
        rtl_pictures, rtl_statistics = rig.bench.next_frame()
        for name, picture in pictures.items():
            assert np.array_equal(rtl_pictures[name], picture), name
        assert rtl_statistics["aec"] == statistics
        states.append(STATES[statistics["state"]])
    assert states == order


@pytest.mark.parametrize(("level", "colour"), [(400, (166, 142, 181)), (1023, (255, 255, 255))])
def test_known_answers(level, colour):
    rig = Rig(classic())
    rig.configure()
    rig.bench.send(np.full((16, 32), level))
    assert (rig.bench.next_frame()[0]["wb_gamma"] == colour).all()


def test_every_highlight_level_is_ready_in_the_smallest_frame():
    """The reciprocal has the least time here, and each p98 gives another."""
    rig = Rig(classic())
    frames = (f for p98 in range(256) for f in (np.full((16, 16), 4 * p98), rig.frame(16, 16)))
    rig.verify(rig.case(frame) for frame in frames)


def test_percentiles_at_their_thresholds():
    """One green more or less moves a percentile, whatever the count's remainder by 50."""
    rig = Rig(classic())

    def cases():
        for width, height in ((16, 25), (20, 20), (16, 16), (28, 25), (24, 17)):
            greens = np.flatnonzero(oracle.greens((height, width), "rggb"))
            for percent in (2, 50, 98):
                for off in (-1, 0, 1):
                    frame = np.full(height * width, 800)
                    frame[greens[: -(-percent * len(greens) // 100) + off]] = 200
                    yield rig.case(frame.reshape(height, width))

    rig.verify(cases())


def test_the_largest_flat_frame_overflows_no_counter():
    rig = Rig(classic())
    rig.model.words["aec"]["under_level"] = 1023
    case = rig.case(np.full((rig.entering.max_height, rig.entering.max_width), 1023))
    assert case.model.statistics["aec"]["under"] == 1920 * 2160
    rig.verify([case])


@pytest.mark.parametrize(
    ("name", "stall", "ppc"),
    [
        ("infinite_checker_1920x1080_12bit_bggr.raw", 0, 4),
        ("infinite_checker_1920x1080_12bit_bggr.raw", 0.3, 4),
        ("infinite_dark_1920x1080_12bit_bggr.raw", 0.1, 4),
        ("flower_768x512_14bit_rggb.raw", 0.3, 4),
        pytest.param("infinite_checker_1920x1080_12bit_bggr.raw", 0.3, 1, marks=long),
        pytest.param("infinite_checker_1920x1080_12bit_bggr.raw", 0.3, 2, marks=long),
    ],
)
def test_real_captures(shared_data, name, stall, ppc):
    index = json.loads((shared_data / "raw" / "index.json").read_text())
    [facts] = (entry for entry in index["files"] if entry["file"] == name)
    raw = np.fromfile(shared_data / "raw" / name, "<u2").reshape(facts["height"], facts["width"])
    tuning = Tuning().with_sensor(
        bits=facts["bits"], bayer=facts["bayer"], black=facts["black_level"]
    )
    design = classic() if ppc == 4 else classic(ppc=ppc)
    verdict = verify_design(design, [raw >> (facts["bits"] - 10)] * 2, tuning, stall=stall)
    assert (verdict.first_mismatch, verdict.pixels) == (None, 2 * raw.size)


def test_1080p_is_within_its_cycles_and_latency():
    rig = Rig(classic())
    verdict = rig.verify(rig.case(rig.frame(1920, 1080)) for _ in range(2))
    assert 2 * 518_400 < verdict.cycles < 2 * 530_000
    assert verdict.latency_cycles == rig.design.latency_cycles <= 6 * 480 + 32


def test_a_sensor_that_leaves_the_reported_blanking_never_waits():
    rig = Rig(classic())
    rig.configure(1920, 16)
    for frame in range(1, 4):
        rig.bench.send(rig.frame(1920, 16))
        rig.bench.run(16 * 480)
        assert rig.bench.simulation.status.beats_in == frame * 16 * 480
        rig.bench.run(rig.design.blanking_cycles)


def test_a_frame_that_carries_a_commit_waits_two_clocks():
    rig = Rig(classic())
    rig.configure(1920, 16)
    rig.bench.send(rig.frame(1920, 16))
    start = rig.bench.cycle
    rig.bench.run(100)
    rig.bench.commit()
    rig.bench.run(start + 16 * 480 + rig.design.blanking_cycles - rig.bench.cycle)
    rig.bench.send(rig.frame(1920, 16))
    rig.bench.run(16 * 480)
    assert rig.bench.simulation.status.beats_in == 2 * 16 * 480 - 2


@pytest.mark.parametrize("name", classic().pipeline.instances)
def test_one_block_gets_its_input_and_links_from_the_model(name):
    clip = [split(1010, 100 + 30 * frame) for frame in range(4)]
    tuning = Tuning().with_sensor(bayer="gbrg", black=60)
    verdict = verify_block(classic().pipeline, name, clip, tuning, stall=0.2)
    assert (verdict.first_mismatch, verdict.frames, verdict.compared) == (None, 4, (name,))
