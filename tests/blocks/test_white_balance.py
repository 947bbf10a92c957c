import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import oracle
from tests.model_cases import cases, picture, tuned_alone
from unglare.model.errors import InputError
from unglare.model.stream import BAYER_ORDERS

METHODS = ("gray_world", "percentile", "both")


def grey_scene(red, blue, bayer="rggb", seed=0, top=1200):
    """Grey patches, as a sensor sees them that needs these gains. 12 bits."""
    light = np.random.default_rng(seed).uniform(100, top, (64, 128)).repeat(4, 0).repeat(4, 1)
    seen = light / np.array([red, 1, 1, blue])[oracle.sites(light.shape, bayer)]
    return np.rint(seen).clip(0, 4095).astype(np.uint16)


def loop(bayer="rggb", **settings):
    return tuned_alone("white_balance", settings, sensor={"bayer": bayer}, bits=12)


def gains_after(runner, frame):
    found = runner.process(frame).statistics["white_balance"]
    return np.array([found["gain_red"], found["gain_blue"]]) / found["gain_green"]


@given(case=cases, wb=st.tuples(*[st.floats(0.5, 3)] * 3), gain=st.tuples(*[st.floats(1, 2)] * 4))
def test_gains_by_hand_equal_floating_point(case, wb, gain):
    settings, sensor = {"enable": False, "wb": wb, "gain": gain}, {"bayer": case.bayer}
    runner = tuned_alone("white_balance", settings, sensor=sensor, bits=case.bits)
    raw, full = case.frame(), 2**case.bits - 1
    gains = np.array(wb)[[0, 1, 1, 2]] * gain
    ideal = raw * (gains / min(gains.min(), 1))[oracle.sites(raw.shape, case.bayer)]
    for _ in range(2):
        assert np.abs(picture(runner, raw) - np.minimum(ideal, full)).max() <= 0.5 + full / 512


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("cast", "bayer"), list(zip([(2, 1.5), (0.8, 3), (1, 1), (4, 0.6)], BAYER_ORDERS, strict=True))
)
def test_the_loop_finds_the_cast_and_keeps_clipped_white(method, cast, bayer):
    runner, frame = loop(bayer, method=method), grey_scene(*cast, bayer)
    frame[:64, :128] = 4095
    assert gains_after(runner, frame) == pytest.approx(cast, rel=0.025)
    balanced = picture(runner, frame)
    assert (balanced[:64, :128] == 4095).all()
    means = [balanced[64:][row::2, column::2].mean() for row in (0, 1) for column in (0, 1)]
    assert max(means) / min(means) < 1.03


@pytest.mark.parametrize("favour_gray", [False, True])
@pytest.mark.parametrize("method", METHODS)
def test_a_coloured_area_misleads_only_a_plain_mean(method, favour_gray):
    runner, frame = loop(method=method, favour_gray=favour_gray), grey_scene(2, 1.5)
    red = 2 if favour_gray else {"gray_world": 2.28, "percentile": 2, "both": 2.14}[method]
    frame[:42:2, ::2] //= 4
    assert [gains_after(runner, frame)[0] for _ in range(12)][-1] == pytest.approx(red, rel=0.04)


@pytest.mark.parametrize("method", METHODS)
def test_a_change_of_light_is_followed_without_overshoot_and_then_it_rests(method):
    runner = loop(method=method)
    runner.process(grey_scene(2, 1.5))
    reds = [gains_after(runner, grey_scene(1.1, 2.8, seed=seed))[0] for seed in range(40)]
    assert 1.5 < reds[0] < 1.9
    assert reds[:15] == sorted(reds[:15], reverse=True)
    assert reds[-1] == pytest.approx(1.1, rel=0.035)
    assert (np.diff(reds[10:]) <= 0).all()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("level", [0, 4095])
def test_a_frame_with_no_colour_in_it_changes_nothing(method, level):
    runner, blank = loop(method=method, wb=(3, 1, 2)), np.full((32, 32), level, np.uint16)
    runner.process(blank)
    assert picture(runner, np.full((32, 32), 100, np.uint16))[:2, :2].tolist() == [
        *([300, 100], [100, 200])
    ]
    before = gains_after(runner, grey_scene(2, 1.5))
    assert (gains_after(runner, blank) == before).all()


def test_a_gain_that_no_register_holds_is_refused():
    with pytest.raises(InputError, match=r"20\.0 at b"):
        loop(wb=(1, 0.5, 10))
