import numpy as np
import pytest
from hypothesis import given

from tests import oracle
from tests.model_cases import alone, cases, on_every_path
from unglare.model.blocks.aec import STATES

pytestmark = on_every_path


def flat(level, shape=(32, 40)):
    return np.full(shape, level, np.uint16)


def split(top, bottom):
    return np.vstack([flat(top, (16, 40)), flat(bottom, (16, 40))])


def meter(runner, raw):
    return runner.process(raw).statistics["aec"]


def check_clip(runner, frames, bits=10):
    """Compares every frame with the oracle, and returns the statistics."""
    state, seen = oracle.AEC_RESET, []
    for raw in frames:
        expected, state = oracle.aec(raw, runner.words["aec"], state, runner.bayer, bits)
        seen.append(meter(runner, raw))
        assert (seen[-1], runner.state["aec"]) == (expected, state)
    return seen


@given(case=cases)
def test_equals_the_oracle(path, case):
    check_clip(case.runner("aec", path), [case.frame() for _ in range(4)], case.bits)


def test_a_clip_goes_through_all_five_states(path):
    scenes = {
        "idle": flat(400),
        "lift": flat(20),
        "clamp": split(990, 400),
        "both": split(990, 20),
        "cut": split(1000, 400),
    }
    order = [name for name in (*scenes, "lift", "cut", "idle") for _ in range(12)]
    seen = check_clip(alone("aec", path), [scenes[name] for name in order])
    assert [STATES[statistics["state"]] for statistics in seen] == order


def test_a_dark_scene_is_lifted_by_2_a_frame_to_96(path):
    runner = alone("aec", path)
    gains = [meter(runner, flat(20))["gain"] for _ in range(24)]
    assert gains == [*range(66, 97, 2)] + [96] * 8


def test_headlights_cut_by_2_a_frame_to_three_quarters_of_safe(path):
    runner, floor = alone("aec", path), (3 * (240 * 64 // 250)) >> 2
    gains = [meter(runner, split(1001, 300))["gain"] for _ in range(14)]
    assert gains == [max(64 - 2 * frame, floor) for frame in range(1, 15)]


@pytest.mark.parametrize(("clipped", "state"), [(10, "idle"), (11, "cut")])
def test_cut_needs_more_than_one_pixel_in_128(path, clipped, state):
    raw = flat(400)
    raw[0, :clipped] = 1000
    assert STATES[meter(alone("aec", path), raw)["state"]] == state


@pytest.mark.parametrize(("dark", "p02"), [(3, 100), (4, 10)])
def test_a_percentile_is_the_first_bin_that_reaches_it(path, dark, p02):
    raw = flat(400, (20, 20))
    raw[0, 1 : 2 * dark : 2] = 40
    assert meter(alone("aec", path), raw)["p02"] == p02


def test_both_counts_at_every_level(path):
    raw, runner = np.arange(1024, dtype=np.uint16).reshape(32, 32), alone("aec", path)
    for level in range(1024):
        runner.words["aec"] |= {"over_level": level, "under_level": level}
        statistics = meter(runner, raw)
        assert (statistics["over"], statistics["under"]) == (1024 - level, level + 1)


def test_every_level_is_metered_and_steered_by(path):
    check_clip(alone("aec", path, slew=255, max_gain=255), [flat(x) for x in range(0, 1024, 4)])


def test_counts_go_beyond_16_bits(path):
    statistics = meter(alone("aec", path, under_level=1023), flat(1023, (16, 40_000)))
    assert (statistics["over"], statistics["under"], statistics["p02"]) == (640_000, 640_000, 255)


def test_when_disabled_it_meters_and_holds_its_filter(path):
    runner = alone("aec", path, enable=0, gain=200)
    assert STATES[meter(runner, flat(20))["state"]] == "lift"
    assert runner.state["aec"] == {"gain": 200, "smoothed": 1024, "p98": 5, "frame": 1}


def test_the_frame_count_wraps(path):
    runner = alone("aec", path)
    runner.state["aec"]["frame"] = 65534
    assert [meter(runner, flat(400))["frame"] for _ in range(3)] == [65535, 0, 1]
