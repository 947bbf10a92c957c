"""veil's model against its equations, and against halos whose shape is known."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import veil_oracle
from tests.lamp_cases import digitised, halo, lamp_clip, lit
from tests.model_cases import alone, on_every_path, picture
from unglare.model import native
from unglare.model.errors import InputError
from unglare.model.pipeline_file import load_pipeline
from unglare.model.runner import Runner
from unglare.model.stream import BAYER_ORDERS

WIDTH, HEIGHT, SCENE = 400, 336, 20


def follows_the_oracle(clip, bayer="rggb", bits=10, **words):
    """Checks every path, with and without threads. Gives the statistics."""
    runners = [
        alone("veil", path, bits=bits, bayer=bayer, threads=threads, **words)
        for path in native.available_paths()
        for threads in (1, 3)
    ]
    oracle, history = veil_oracle.Veil(runners[0].words["veil"], bayer, bits), []
    for frame in clip:
        expected, statistics = oracle.process(frame[..., 0])
        for result in (runner.process(frame) for runner in runners):
            [unveiled] = result.pictures.values()
            assert result.statistics["veil"] == statistics
            np.testing.assert_array_equal(unveiled[..., 0], expected)
        history.append(statistics | {"darkened": (expected != frame[..., 0]).any()})
    return {name: [it[name] for it in history] for name in history[0]}


@pytest.mark.parametrize("bayer", BAYER_ORDERS)
@pytest.mark.parametrize("bits", [8, 10, 12, 16])
def test_moving_blinking_coloured_lamps(bayer, bits):
    rng = np.random.default_rng([bits, *bayer.encode()])
    width, height = 2 * int(rng.integers(100, 160)), int(rng.integers(100, 180))
    clip = lamp_clip(rng, width, height, frames=6, lamps=int(rng.integers(2, 9)), bits=bits)
    assert any(follows_the_oracle(clip, bayer, bits, day_level=255, min_area=40)["darkened"])


@settings(max_examples=settings.default.max_examples // 2)
@given(
    pairs=st.integers(8, 90),
    height=st.integers(16, 100),
    seed=st.integers(0, 2**32),
    words=st.fixed_dictionaries(
        {
            "strength": st.integers(1, 255),
            "clip_level": st.integers(0, 1023).map(lambda below: 1023 - below),
            "min_area": st.integers(0, 300),
            "day_level": st.integers(100, 255),
            "hold": st.integers(0, 7),
        }
    ),
)
def test_any_size_and_words(pairs, height, seed, words):
    follows_the_oracle(lamp_clip(np.random.default_rng(seed), 2 * pairs, height, 4, 3), **words)


def test_more_blobs_than_places_and_many_of_one_size():
    rng, clip = np.random.default_rng(0), []
    for share in (0.15, 0.3, 0.5, 0.15, 0.02, 0.02):
        clipped = np.kron(rng.random((13, 21)) < share, np.ones((16, 16)))[:193, :322]
        clip.append(np.where(clipped, 1023, rng.integers(0, 90, clipped.shape))[..., None])
    history = follows_the_oracle(clip, day_level=255)
    assert max(history["lamps"]) == 12
    assert max(history["held"]) > 0


def test_lamps_that_widen_the_survey():
    rng = np.random.default_rng(0)
    clip = [lit(rng, 560, 400, [(270, 210, power)]) for power in (1500, 9000, 9000)]
    assert follows_the_oracle(clip, day_level=255)["darkened"] == [False, True, True]


def lamp(x, y, exponent=2.5):
    """A halo that clips out to about 24 pixels."""
    return halo(WIDTH, HEIGHT, x, y, 150 * 24 ** (exponent - 2.5), exponent)


def removed_from_the_last(lights, path="plain", **words):
    runner, rng = alone("veil", path, **words), np.random.default_rng(0)
    frames = [digitised(rng, SCENE + light)[..., 0] for light in lights]
    return frames[-1].astype(int) - [picture(runner, frame) for frame in frames][-1]


def ring(x, y, inner=45, outer=110):
    rows, columns = np.ogrid[:HEIGHT, :WIDTH]
    radii = np.hypot(columns - x, rows - y)
    return (radii > inner) & (radii < outer), radii


def centre_of(removed, around):
    """The point that the contour at 100 counts is a circle round."""
    y, x = np.nonzero(around & (np.abs(removed - 100) < 5))
    return np.linalg.lstsq(np.c_[2 * x, 2 * y, x * 0 + 1], x**2 + y**2)[0][:2]


@on_every_path
@pytest.mark.parametrize("place", [(200, 168), (187, 155), (208, 176), (213, 161)], ids=str)
def test_a_lamp_is_located_and_most_of_its_halo_removed(path, place):
    light = lamp(*place)
    removed, (around, _) = removed_from_the_last([light] * 3, path), ring(*place, inner=35)
    assert np.abs(centre_of(removed, around) - place).max() < 3
    assert np.abs(light - removed)[around].sum() < 0.3 * light[around].sum()
    assert (removed - light)[around].max() < SCENE / 4


@pytest.mark.parametrize(("exponent", "flattest"), [(2, 1.85), (2.5, 2.35), (3, 2.45)])
def test_the_slope_is_recovered_though_a_steep_one_errs_on_the_flat_side(exponent, flattest):
    around, radii = ring(200, 168)
    removed = removed_from_the_last([lamp(200, 168, exponent)] * 3)
    found = -np.polyfit(np.log(radii[around]), np.log(removed[around] + 1), 1)[0]
    assert flattest < found < exponent + 0.15


def test_a_steady_move_is_foreseen():
    removed = removed_from_the_last([lamp(140 + 20 * n, 198 - 10 * n) for n in range(4)])
    assert np.abs(centre_of(removed, ring(200, 168, inner=35)[0]) - (200, 168)).max() < 5


@pytest.mark.parametrize(("dark", "hold", "held"), [(1, 3, 1), (3, 3, 1), (4, 3, 0), (1, 0, 0)])
def test_a_blinking_lamp_is_held(dark, hold, held):
    steady, blinking = lamp(40, 40), lamp(280, 220)
    clip = [steady + blinking] * 2 + [steady] * dark + [steady + blinking]
    around, _ = ring(280, 220, outer=80)
    share = removed_from_the_last(clip, hold=hold)[around].sum() / blinking[around].sum()
    assert share > 0.6 if held else share < 0.1


def test_a_lamp_that_is_held_but_dark_leaves_no_ghost_pixel():
    steady = lamp(40, 40)
    removed = removed_from_the_last([steady + lamp(280, 220)] * 2 + [steady] * 2)
    truth, left = 255 * (SCENE / 1023) ** (1 / 1.6), np.maximum(0, SCENE + steady - removed)
    assert 255 * (left.min() / 1023) ** (1 / 1.6) > truth - 12


def test_a_frame_too_large_for_its_distances_is_refused():
    with pytest.raises(InputError, match="up to 8192 pixels, not 8200x16"):
        Runner(load_pipeline("night")).process(np.zeros((16, 8200), np.uint16))


def test_a_build_too_large_for_its_distances_is_refused():
    with pytest.raises(InputError, match="max_height of up to 8192"):
        load_pipeline("night", max_height=9000)


@pytest.mark.parametrize("memory", [b"x", b"\x7f" * 600, 3])
def test_a_memory_that_it_did_not_write_is_refused(memory):
    runner = Runner(load_pipeline("night"))
    runner.state["veil"]["_memory"] = memory
    with pytest.raises(InputError, match="did not write"):
        runner.process(np.zeros((16, 16), np.uint16))


@pytest.mark.parametrize(("beside", "removes"), [(100, True), (900, False)])
def test_a_small_spot_among_bright_things_is_left_alone(beside, removes):
    light = SCENE + halo(WIDTH, HEIGHT, 200, 168, 12)
    light[144:208, 288:352] = beside
    frame, runner = digitised(np.random.default_rng(0), light), alone("veil", "plain")
    assert runner.process(frame).statistics["veil"]["lamps"] == 1
    [second] = runner.process(frame).pictures.values()
    assert (second.squeeze() < frame.squeeze()).any() == removes
