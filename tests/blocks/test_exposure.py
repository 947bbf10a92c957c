import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import oracle
from tests.model_cases import alone, cases, on_every_path, picture
from tests.veil_oracle import at_depth, ex, lg


def flat(level):
    return np.full((16, 16), level)


def statistics(runner, frame):
    return runner.process(frame).statistics["exposure"]


def gains(runner, frames):
    return np.array([statistics(runner, frame)["gain"] for frame in frames]) / 256


def metered(mosaic, bayer, bits):
    """The first, third, fifth ... green of each line."""
    greens = mosaic[oracle.greens(mosaic.shape, bayer)].reshape(len(mosaic), -1)[:, ::2]
    return np.minimum(at_depth(greens.astype(int), bits, 10), 255) + 8


def next_stops(stops, level, words):
    wish = np.clip(words["target"] - level, 0, words["max_gain"])
    if not words["enable"] or (abs(wish - stops) <= 3 and wish != 0):
        return stops
    return stops + np.sign(wish - stops) * min((abs(wish - stops) + 3) >> 2, words["slew"])


@on_every_path
@given(case=cases)
def test_a_clip_follows_the_equations(path, case):
    runner, stops, full = case.runner("exposure", path), 0, 2**case.bits - 1
    words = runner.words["exposure"]
    for number in range(1, 6):
        mosaic = case.frame() >> int(case.rng.integers(6))
        result = runner.process(mosaic)

        gain = ex(512 + stops) if words["enable"] else words["gain"]
        amplified = np.minimum(np.floor(mosaic / 256 * gain + 0.5), (full + 1 + 1.0 * mosaic) // 2)
        [given] = result.pictures.values()
        np.testing.assert_array_equal(given[..., 0], mosaic if words["bypass"] else amplified)

        level = int(lg(metered(mosaic, case.bayer, case.bits)).mean())
        stops = next_stops(stops, level, words)
        gain = ex(512 + stops) if words["enable"] else words["gain"]
        assert result.statistics["exposure"] == {"frame": number, "gain": gain, "level": level}


@given(case=cases)
def test_the_level_is_a_real_geometric_mean(case):
    runner, mosaic = case.runner("exposure", "plain"), case.frame() >> 2
    ideal = 64 * np.log2(metered(mosaic, case.bayer, case.bits)).mean()
    assert -2.5 < statistics(runner, mosaic)["level"] - ideal < 0.5


@on_every_path
@pytest.mark.parametrize(
    ("gain", "level", "expected"),
    [(256, 700, 700), (384, 3, 5), (1024, 100, 400), (1024, 200, 612), (4095, 1023, 1023)],
)
def test_known_answers(path, gain, level, expected):
    assert (picture(alone("exposure", path, enable=0, gain=gain), flat(level)) == expected).all()


@pytest.mark.parametrize(("level", "gain"), [(0, 8), (16, 4), (40, 2), (88, 1), (1023, 1)])
def test_the_gain_brings_the_mean_and_its_pedestal_to_the_target(level, gain):
    final = gains(alone("exposure", "plain"), [flat(level)] * 40)[-1]
    assert final == pytest.approx(gain, rel=0.035)  # the dead band


@given(before=st.integers(0, 120), after=st.integers(0, 120))
def test_a_step_settles_within_25_frames_and_never_overshoots(before, after):
    course = gains(alone("exposure", "plain"), [flat(before)] * 35 + [flat(after)] * 35)[34:]
    steps = course[1:] / course[:-1]
    assert (course[25:] == course[-1]).all()
    assert (steps >= 1).all() or (steps <= 1).all()
    assert np.abs(np.log(steps)).max() < np.log(1.2)


def test_the_gain_resumes_where_it_was_disabled():
    runner = alone("exposure", "plain")
    unbroken = gains(alone("exposure", "plain"), [flat(0)] * 4)
    gains(runner, [flat(0)] * 3)
    runner.words["exposure"]["enable"] = 0
    gains(runner, [flat(500)] * 3)
    runner.words["exposure"]["enable"] = 1
    assert gains(runner, [flat(0)]) == unbroken[-1]
