"""`night` whole in the model: the safety rules, the exposure, and what must change no result."""

import copy
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests import oracle
from tests.lamp_cases import digitised, halo, lamp_clip
from tests.model_cases import on_every_path
from unglare.model.pipeline_file import load_pipeline
from unglare.model.runner import Runner
from unglare.model.stream import BAYER_ORDERS
from unglare.model.tuning import Tuning

WIDTH, HEIGHT, BLACK = 240, 160, 60
STREAMS = ("balance", "veil", "aec", "rgb")
NIGHTS = {bits: load_pipeline("night", bits=bits) for bits in (8, 10, 12, 16)}
RESPONSE = np.array([1 / 1.28, 1, 1 / 1.48])
seeds = st.integers(0, 2**32)
fewer = settings(max_examples=settings.default.max_examples // 2)


def night(settings=None, bits=10, bayer="rggb", threads=1):
    tuning = Tuning().with_settings(settings or {}).with_sensor(bayer=bayer)
    return Runner(NIGHTS[bits], tuning, streams=STREAMS, threads=threads)


def camera(settings=None):
    """For frames from `shot`."""
    return night({"balance.black": BLACK, **(settings or {})})


def shot(light, rng=None):
    """`light` is grey, or (H, W, 3). Without `rng` there is no noise."""
    light = np.atleast_3d(light) * RESPONSE
    colours = np.array([0, 1, 1, 2])[oracle.sites(light.shape[:2], "rggb")]
    mosaic = np.take_along_axis(light, colours[..., None], 2)[..., 0]
    if rng:
        mosaic += rng.standard_normal(mosaic.shape) * np.sqrt(mosaic / 10 + 1)
    return np.clip(np.rint(mosaic + BLACK), 0, 1023).astype(np.uint16)


def last(runner, clip):
    pictures = [runner.process(frame) for frame in clip][-1].pictures
    return {name: it.squeeze().astype(int) for name, it in pictures.items()}


def subtracts(pictures):
    return not np.array_equal(pictures["balance"], pictures["veil"])


def gains(runner, clip):
    return np.array([runner.process(frame).statistics["aec"]["gain"] for frame in clip]) / 256


@dataclass
class Drive:
    """A clip with lamps, after which the veil is certain to be subtracted."""

    bits: int
    bayer: str
    pairs: int
    height: int
    strength: float
    seed: int

    def __post_init__(self):
        self.rng, self.full = np.random.default_rng(self.seed), 2**self.bits - 1
        width = 2 * self.pairs
        self.clip = lamp_clip(self.rng, width, self.height, frames=3, lamps=3, bits=self.bits)
        self.lamp = digitised(self.rng, 20 + halo(width, self.height, 60, 50, 80), self.bits)
        self.clip.append(self.lamp)

    def runner(self, threads=1):
        tuned = {"veil.strength": self.strength, "veil.day_level": 255}
        return night(tuned, self.bits, self.bayer, threads)

    def primed(self):
        runner = self.runner()
        last(runner, self.clip)
        return runner


drives = st.builds(
    Drive,
    bits=st.sampled_from(list(NIGHTS)),
    bayer=st.sampled_from(BAYER_ORDERS),
    pairs=st.integers(70, 110),
    height=st.integers(90, 130),
    strength=st.floats(0.25, 0.996),
    seed=seeds,
)


@fewer
@given(drive=drives)
def test_pixels_only_get_darker_and_keep_an_eighth(drive):
    noise = drive.rng.integers(0, drive.full + 1, drive.lamp.shape)
    for frame in (drive.lamp, noise, noise >> 4):
        pictures = last(drive.primed(), [frame])
        assert subtracts(pictures)
        assert (pictures["veil"] <= pictures["balance"]).all()
        assert (8 * pictures["veil"] >= pictures["balance"]).all()


@fewer
@given(drive=drives)
def test_at_one_gain_the_picture_is_nowhere_brighter_than_without(drive):
    with_it, without = drive.primed(), drive.primed()
    without.words["veil"]["enable"] = 0
    change = last(with_it, [drive.lamp])["rgb"] - last(without, [drive.lamp])["rgb"]
    assert change.min() < change.max() <= 0


@fewer
@given(drive=drives, line=st.integers(0, 89))
def test_under_the_same_veil_a_brighter_input_is_never_darker(drive, line):
    """A line's veil depends only on the lines above it."""
    primed, frame, outputs = drive.primed(), drive.lamp.copy(), []
    for level in np.sort(drive.rng.integers(0, drive.full + 1, (12, frame.shape[1])), axis=0):
        runner, frame[line, :, 0] = drive.runner(), level
        runner.state = primed.state
        pictures = last(runner, [frame])
        outputs.append([pictures[name][line] for name in ("veil", "aec")])
    assert np.diff(outputs, axis=0).min() >= 0


@fewer
@given(drive=drives)
def test_a_frame_without_clipped_lamps_leaves_the_next_unsubtracted(drive):
    assert not subtracts(last(drive.primed(), [drive.lamp // 3 * 2, drive.lamp]))


@fewer
@given(drive=drives, switch=st.sampled_from([{"enable": 0}, {"bypass": 1}]))
def test_one_register_turns_it_off_at_once(drive, switch):
    runner = drive.primed()
    runner.words["veil"] |= switch
    assert not subtracts(last(runner, [drive.lamp]))


@given(colour=st.tuples(*[st.integers(0, 900)] * 3))
def test_a_flat_frame_keeps_its_colour(colour):
    rgb = last(camera({"aec.enable": False}), [shot(np.full((64, 96, 3), colour))] * 3)["rgb"]
    assert (rgb == rgb[0, 0]).all()
    assert np.abs((rgb[0, 0] / 255) ** 1.6 * 963 - colour).max() < 7


@pytest.mark.parametrize(("side", "colour"), [(64, (2000, 100, 60)), (128, (2000, 300, 60))])
def test_a_flat_sign_that_clips_in_one_colour_keeps_the_others(side, colour):
    scene = np.full((480, 640, 3), 20)
    scene[200 : 200 + side, 240 : 240 + side] = colour
    assert not subtracts(last(camera(), [shot(scene)] * 2))


@fewer
@given(colour=st.tuples(*[st.integers(15, 60)] * 3), power=st.integers(40, 120))
def test_taking_a_white_halo_off_a_flat_patch_adds_no_tint(colour, power):
    scene, glare = np.full((HEIGHT, WIDTH, 3), colour), halo(WIDTH, HEIGHT, 120, 80, power)
    held, patch = {"aec.enable": False, "veil.day_level": 255}, (glare > 10) & (glare < 100)
    truth = last(camera(held), [shot(scene)])["rgb"][patch]
    on, off = (
        last(camera(held | {"veil.enable": enable}), [shot(scene + glare[..., None])] * 3)["rgb"]
        for enable in (True, False)
    )

    def tint(rgb):
        shares, true_shares = (it / it.sum(1, keepdims=True) for it in (rgb, truth))
        return np.abs(shares - true_shares).mean()

    assert on.sum() < off.sum()
    assert tint(on[patch]) < tint(off[patch]) + 0.005


@fewer
@given(power=st.integers(60, 200), leak=st.floats(0, 0.1), seed=seeds)
def test_a_red_lamp_stays_red(power, leak, seed):
    rng, glare = np.random.default_rng(seed), halo(WIDTH, HEIGHT, 120, 80, power)
    clip = [shot(15 + glare[..., None] * (1, leak, leak / 2), rng) for _ in range(3)]
    pictures = last(camera({"aec.enable": False}), clip)
    rgb, unclipped = pictures["rgb"], glare * leak < 400
    assert subtracts(pictures)
    assert (rgb[(glare > 2000) & unclipped][:, 0] == 255).all()
    for low, high, lead in ((30, 100, -2), (100, 300, 0), (300, 1000, 30), (1000, 4000, 60)):
        red, green, blue = rgb[(glare > low) & (glare < high)].mean(0)
        assert red - max(green, blue) > lead  # far out, the grey scene shows


@fewer
@given(drive=drives, gain=st.floats(1, 15.99), black=st.integers(0, 200))
def test_clipped_white_is_white_at_every_gain(drive, gain, black):
    runner, frame = drive.primed(), drive.lamp.copy()
    runner.retune(
        Tuning().with_settings({"aec.enable": False, "aec.gain": gain, "balance.black": black})
    )
    frame[30:70, 40:100] = drive.full
    assert (last(runner, [frame])["rgb"][31:69, 41:99] == 255).all()


@fewer
@given(seed=seeds, sky=st.integers(0, HEIGHT // 2))
def test_daylight_is_left_alone_even_with_a_clipped_sky(seed, sky):
    rng = np.random.default_rng(seed)
    scene = np.kron(rng.uniform(100, 900, (HEIGHT // 8, WIDTH // 8, 3)), np.ones((8, 8, 1)))
    scene[:sky] = 2000
    runner = camera()
    for _ in range(3):
        pictures = last(runner, [shot(scene, rng)])
        np.testing.assert_array_equal(pictures["aec"], pictures["balance"])


@pytest.mark.parametrize(("before", "after"), [(2, 400), (400, 2), (15, 40), (40, 15)])
def test_exposure_settles_within_25_frames(before, after):
    rng = np.random.default_rng(before)
    scene = rng.uniform(0.5, 1.5, (64, 96))
    clip = [shot(scene * level, rng) for level in [before] * 30 + [after] * 40]
    course = gains(camera(), clip)[29:]
    assert max(course[0] / course[-1], course[-1] / course[0]) > 1.8
    np.testing.assert_allclose(course[25:], course[-1], rtol=0.012)


@fewer
@given(level=st.floats(2, 100), seed=seeds)
def test_exposure_does_not_hunt_under_noise(level, seed):
    rng = np.random.default_rng(seed)
    steps = np.diff(gains(camera(), [shot(np.full((64, 96), level), rng) for _ in range(60)]))
    assert steps.min() >= 0
    assert np.count_nonzero(steps[25:]) <= 1


def test_lamps_barely_move_the_exposure():
    rng, scene = np.random.default_rng(0), np.full((540, 960), 20.0)
    lamps = sum(halo(960, 540, x, 300, 40) for x in (400, 480))
    without, with_them = (gains(camera(), [shot(it, rng)] * 25) for it in (scene, scene + lamps))
    assert without[-1] > 3
    assert with_them[-1] == pytest.approx(without[-1], rel=0.1)


@fewer
@given(drive=drives)
def test_disabled_exposure_holds_1x(drive):
    runner = night({"aec.enable": False}, drive.bits, drive.bayer)
    for frame in (*drive.clip, drive.lamp >> 3, drive.lamp):
        result = runner.process(frame)
        np.testing.assert_array_equal(result.pictures["aec"], result.pictures["veil"])
        assert result.statistics["aec"]["gain"] == 256


def assert_alike(one, other, clip):
    for frame in clip:
        expected, result = one.process(frame), other.process(frame)
        assert result.statistics == expected.statistics
        for name in STREAMS:
            np.testing.assert_array_equal(result.pictures[name], expected.pictures[name], name)


@on_every_path
@fewer
@given(drive=drives, threads=st.integers(1, 7))
def test_threads_and_vectors_change_nothing(path, drive, threads):
    plain, fast = drive.runner(), drive.runner(threads)
    plain.path, fast.path = "plain", path
    assert_alike(plain, fast, [*drive.clip, drive.lamp])


@fewer
@given(drive=drives)
def test_a_copy_of_the_state_resumes_the_clip(drive):
    interrupted, resumed = drive.primed(), drive.runner()
    resumed.state = copy.deepcopy(interrupted.state)
    last(interrupted, drive.clip)
    assert_alike(drive.primed(), resumed, [drive.lamp, *drive.clip])
