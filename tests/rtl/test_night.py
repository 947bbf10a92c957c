"""The whole `night` pipeline in Verilog."""

from functools import cache

import numpy as np
import pytest

from tests.lamp_cases import lamp_clip, lit
from tests.rtl_cases import Rig
from unglare.harness.driver import TLAST, TUSER
from unglare.model.pipeline_file import load_pipeline
from unglare.model.stream import BAYER_ORDERS, Geometry
from unglare.rtl.composer import compose

long = pytest.mark.long
each_ppc = pytest.mark.parametrize(
    "ppc", [4, pytest.param(2, marks=long), pytest.param(1, marks=long)]
)

WIDTH, HEIGHT = 160, 96
TIMEOUT = 500


@cache
def night(**params):
    return compose(load_pipeline("night", **params))


def statistic(cases, instance, name):
    return [case.model.statistics[instance][name] for case in cases]


def subtracts(case):
    return not np.array_equal(case.model.pictures["balance"], case.model.pictures["veil"])


def verify_a_moving_clip(rig, width, height, frames, lamps, bayer=None):
    rig.model.words["veil"]["day_level"] = 255
    clip = lamp_clip(rig.rng, width, height, frames, lamps, rig.entering.bits)
    cases = [rig.case(frame, bayer) for frame in clip]
    assert rig.verify(cases).frames == frames
    assert any(map(subtracts, cases))
    return cases


@each_ppc
@pytest.mark.parametrize(
    ("bayer", "stall"), list(zip(BAYER_ORDERS, (0, 0.1, 0.3, 0.6), strict=True))
)
def test_a_moving_clip_under_stalls(ppc, bayer, stall):
    rig = Rig(night(ppc=ppc), BAYER_ORDERS.index(bayer), stall)
    width = 400 + rig.entering.width_step * int(rig.rng.integers(8))
    cases = verify_a_moving_clip(rig, width, int(rig.rng.integers(200, 232)), 8, 3, bayer)
    assert len(set(statistic(cases, "aec", "gain"))) > 1


@long
@pytest.mark.parametrize(("ppc", "stall"), [(4, 0), (4, 0.3), (2, 0.3), (1, 0.1)])
def test_1080p(ppc, stall):
    cases = verify_a_moving_clip(Rig(night(ppc=ppc), stall=stall), 1920, 1080, 4, 16)
    assert max(statistic(cases, "veil", "lamps")) == 12


@long
@pytest.mark.parametrize(("ppc", "bits"), [(4, 8), (2, 12), (1, 16)])
def test_other_depths(ppc, bits):
    verify_a_moving_clip(Rig(night(ppc=ppc, bits=bits), stall=0.2), 320, 180, 5, 3)


@each_ppc
def test_any_words_and_sizes(ppc):
    rig = Rig(night(ppc=ppc), stall=0.2)

    def cases():
        for _ in range(10):
            width = int(rig.rng.choice(range(16, 130, rig.entering.width_step)))
            bayer, words = rig.rng.choice(BAYER_ORDERS), rig.any_words()
            for frame in lamp_clip(rig.rng, width, int(rig.rng.integers(16, 70)), 2, 2):
                yield rig.case(frame, bayer, words)

    assert rig.verify(cases()).frames == 20


@pytest.mark.parametrize(("level", "colour"), [(400, (166, 142, 181)), (1023, (255, 255, 255))])
def test_known_answers(level, colour):
    rig = Rig(night(ppc=4))
    rig.configure()
    rig.bench.send(np.full((16, 32), level))
    assert (rig.bench.next_frame()[0]["gamma"] == colour).all()


def beats_of(frame, ppc):
    """A row for each beat: its samples, and then its marks."""
    marks = np.zeros((HEIGHT, WIDTH // ppc), int)
    marks[0, 0], marks[:, -1] = TUSER, TLAST
    return np.c_[frame.reshape(-1, ppc), marks.ravel()]


BREAKS = {
    "short_lines": lambda beats: np.delete(beats, 5, axis=0),
    "long_lines": lambda beats: np.insert(beats, -2, beats[-2], axis=0),
    "short_frames": lambda beats: beats[:-3],
    "timeouts": lambda beats: beats[:-3],
}


@each_ppc
@pytest.mark.parametrize("fault", BREAKS)
def test_a_repaired_frame_leaves_no_lamps_and_moves_no_gain(ppc, fault):
    rig = Rig(night(ppc=ppc), stall=0.2)
    bench, model = rig.bench, rig.model
    clip = [lit(rig.rng, WIDTH, HEIGHT, [(50 + 6 * n, 40, 15)]) for n in range(6)]
    before = [rig.case(frame) for frame in clip[:2]]
    rig.verify(before)
    bench.write("system.timeout", TIMEOUT)

    def send(beats):
        bench.expect(Geometry(WIDTH, HEIGHT))
        bench.simulation.send(beats[:, :-1], beats[:, -1])

    send(BREAKS[fault](beats_of(clip[2], ppc)))
    if fault == "timeouts":
        bench.run_until(lambda: all(bench.pictures.values()))
    for frame in clip[3:]:
        send(beats_of(frame, ppc))
    bench.run_until(lambda: all(bench.pictures.values()))

    pictures, kept = {name: it.popleft() for name, it in bench.pictures.items()}, model.state["aec"]
    repaired = rig.case(pictures["raw"])
    assert not rig.faults(repaired, (pictures, {}))
    assert statistic([repaired], "veil", "lamps") == [1]
    assert len(set(statistic([*before, repaired], "aec", "gain"))) == 3

    model.reset()
    model.state["veil"]["frame"], model.state["aec"] = 3, kept | {"frame": 3}
    after = [rig.case(frame) for frame in clip[3:]]
    for case in after:
        assert not rig.faults(case, bench.next_frame())
    assert list(map(subtracts, after)) == [False, True, True]
    bench.wait_for("system.idle", 1)
    assert [name for name in BREAKS if bench.read(f"system.{name}")] == [fault]
