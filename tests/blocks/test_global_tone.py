import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.model_cases import cases, picture, tuned_alone


def knee_after(runner, frame):
    return runner.process(frame).statistics["global_tone"]["knee"] / 2**16


@given(case=cases, highlights=st.integers(0, 250), dimming=st.integers(0, 6))
def test_equals_floating_point(case, highlights, dimming):
    share, full = highlights / 256, 2**case.bits - 1
    runner = tuned_alone("global_tone", {"highlights": share}, bits=case.bits)
    frame = case.frame(3)
    knee, light = knee_after(runner, frame >> dimming), frame.max(2, keepdims=True) / 2**case.bits
    ideal = np.minimum(frame * ((1 - share) * (1 + knee) / (light + knee) + share), full)
    found = picture(runner, frame)
    assert (np.abs(found - ideal * 1.0025) <= 0.5 + ideal * 0.003).all()
    assert (found[frame == full] == full).all()


def scene(mean, seed=0):
    """Five stops each way round a geometric mean, and a lamp."""
    light = mean * 2 ** np.random.default_rng(seed).uniform(-2.5, 2.5, (64, 256, 1))
    light[:4, :8] = 1
    return np.rint(65535 * light.clip(0, 1).repeat(3, axis=2)).astype(np.uint16)


@pytest.mark.parametrize("mean", [0.003, 0.01, 0.03])
def test_from_the_second_frame_the_mean_is_at_the_key(mean):
    runner, frame = tuned_alone("global_tone", {"highlights": 0}, bits=16), scene(mean)
    white = 65535 * (1 + knee_after(runner, frame))  # the curve is stretched to end at full scale
    assert np.median(picture(runner, frame)) / white == pytest.approx(0.18, rel=0.1)


def test_a_black_frame_gets_no_more_than_the_greatest_gain():
    runner = tuned_alone("global_tone", {"highlights": 0, "max_gain": 20}, bits=16)
    runner.process(np.zeros((16, 16, 3), int))
    assert picture(runner, np.full((16, 16, 3), 10)).max() == pytest.approx(200, rel=0.015)


def test_a_step_is_followed_one_way_and_noise_is_not():
    runner = tuned_alone("global_tone", {}, bits=16)
    first = knee_after(runner, scene(0.005))
    knees = [knee_after(runner, scene(0.04, seed)) for seed in range(30)]
    assert first < knees[0] < 2 * first
    assert knees[:14] == sorted(knees[:14])
    assert max(knees[20:]) / min(knees[20:]) < 1.04
    assert knees[-1] / first == pytest.approx(8, rel=0.12)
