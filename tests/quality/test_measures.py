import json
import math
import runpy
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
import pytest
from click.testing import CliRunner

from unglare.camera.lamp_scene import lamp_scene
from unglare.camera.profile import FULL_SCALE
from unglare.quality import filters, measures
from unglare.quality.footage import default_camera, film
from unglare.quality.measures import Pictures
from unglare.quality.methods import METHODS
from unglare.quality.scenes import SIZE, Variant, with_targets
from unglare.quality.trials import RED_KEPT, TRIALS, Halos, Trial

BENCHMARK = Path(__file__).parents[2] / "scripts/bench_quality.py"


@pytest.fixture(scope="module")
def takes():
    """The lamp scene with its lamps on, and just off."""
    filming = film(Halos(on_board=True).scene(Variant((), 0, 0)))
    return next(filming), next(filming)


def test_night_removes_most_of_the_halo_and_leaves_no_ghosts(takes):
    lit, dark = map(METHODS["night"].develop, takes)
    assert measures.halo_error_ratio(lit, takes[0].ring()) <= 0.40
    assert dark.off.max() < 64
    assert measures.ghost_pixels(lit) <= 1000
    assert measures.ghost_pixels(dark) <= 1000


def test_subtracting_nothing_scores_1_and_classic_little_less(takes):
    lit, _ = takes
    assert measures.halo_error_ratio(METHODS["none"].develop(lit), lit.ring()) == 1
    assert 0.96 < measures.halo_error_ratio(METHODS["classic"].develop(lit), lit.ring()) < 0.98


@pytest.mark.parametrize(("share", "ghosts"), [(1, False), (1.5, True)])
def test_subtracting_the_true_veil_leaves_only_noise(takes, share, ghosts):
    lit, _ = takes
    veil = default_camera(SIZE, 0).truth(lit.veil).astype(int) - 60
    cleared = (lit.frames[-1] - share * veil).clip(0).astype(np.uint16)
    on = METHODS["none"].develop(replace(lit, frames=(cleared,))).off
    pictures = replace(METHODS["none"].develop(lit), on=on)
    assert (measures.halo_error_ratio(pictures, lit.ring()) < 0.1) != ghosts
    assert (measures.ghost_pixels(pictures) > 50_000) == ghosts


def test_ring():
    raw = np.zeros((1, 8), np.uint16)
    raw[0, [0, 7]] = 999, 1000
    veil, scene = np.array([[8, 9, 9, 9, 9, 9, 9, 9]]), np.array([[0, 17, 18, 0, 0, 0, 0, 0]])
    assert measures.halo_ring(scene, veil, raw).tolist() == [[0, 1, 0, 1, 1, 0, 0, 0]]


def pixels(*colours):
    return np.array([colours], np.uint8)


def test_a_ghost_is_darker_than_both_other_pictures():
    on = pixels((50, 37, 50), (50, 38, 50), (50, 0, 50), (50, 0, 50), (0, 50, 50))
    off, truth = np.full((2, 1, 5, 3), 50, np.uint8)
    off[0, 2], truth[0, 3] = 12, 12
    assert measures.ghost_pixels(Pictures(on, off, truth)) == 1
    assert measures.ghost_pixels(Pictures(on, off, truth), (0, 1, 2)) == 2


def test_red_that_turns_grey_is_counted():
    off = pixels((255, 90, 80), (255, 90, 80), (255, 255, 255), (200, 0, 0))
    on = pixels((255, 20, 10), (90, 90, 80), (255, 255, 255), (0, 0, 0))
    assert measures.red_kept(Pictures(on, off, off)) == 0.5


def test_amber_that_turns_red_is_counted():
    off, on = pixels((255, 170, 0), (255, 255, 255)), pixels((255, 0, 17), (0, 255, 0))
    assert measures.hue_shift(Pictures(on, off, off)) == pytest.approx(44)


def test_a_measure_with_nothing_to_go_on_is_none():
    grey = Pictures(*np.full((3, 50, 50, 3), 90, np.uint8))
    assert measures.red_kept(grey) is None
    assert measures.hue_shift(grey) is None
    assert measures.contrast_gain(grey, grey, (20, 5)) is None
    assert measures.halo_error_ratio(grey, np.zeros((50, 50), bool)) is None


def test_full_scale_is_the_default_cameras():
    assert default_camera((16, 16), 0).full_scale == FULL_SCALE


def test_contrast_discounts_what_the_scene_has_there_anyway():
    bare = np.random.default_rng(0).integers(100, 200, (50, 50, 3), np.uint8)
    on, off = bare.copy(), bare.copy()
    on[5:35, 20:30] -= 30
    off[5:35, 20:30] -= 20
    gain = measures.contrast_gain(Pictures(on, off, bare), Pictures(bare, bare, bare), (20, 5))
    assert gain == pytest.approx(1.5)


def test_a_target_is_a_quarter_as_bright():
    scene = lamp_scene(320, 180)
    share = next(with_targets(scene, [(20, 5)]).views()) / next(scene.views())
    assert (share[5:35, 20:30] == 0.25).all()
    assert np.count_nonzero(share != 1) == 10 * 30 * 3


def test_settling_and_hunting():
    assert measures.frames_to_settle([50, 100, 106, 96, 100]) == 3
    assert measures.frames_to_settle([100, 100]) == 0
    assert measures.reversals([1, 2, 2, 3, 3]) == 0
    assert measures.reversals([1, 2, 2, 1, 2]) == 2


def test_dehaze_is_a_fair_rival_where_there_is_haze():
    clear = np.random.default_rng(0).integers(0, 200, (200, 200, 3), np.uint8)
    clear[:40] = 230
    hazy = np.uint8(0.5 * clear + 0.5 * 230)
    errors = [cv2.absdiff(it, clear)[120:].mean() for it in (filters.dehaze(hazy), hazy)]
    assert errors[0] < 0.15 * errors[1]


def test_a_photograph_is_exposed_for_the_night(shared_data):
    variant = Variant((shared_data / "hdr/narrow_moonlit_road_1k.hdr",), 0, 0)
    counts = next(variant.scene().views()) * FULL_SCALE
    assert counts.shape == (1080, 1920, 3)
    assert 14 <= np.median(counts[..., 1]) <= 30
    assert counts.max() == pytest.approx(900)


def test_the_benchmark_exits_with_1_on_a_miss():
    """`night` is replaced by no suppression."""
    program = (
        "import runpy; from unglare.quality.methods import METHODS as m; m['night'] = m['none'];"
        f"runpy.run_path({str(BENCHMARK)!r}, run_name='__main__')"
    )
    flags = ["--only", "lamps", "--method", "night", "--json"]
    done = subprocess.run([sys.executable, "-c", program, *flags], capture_output=True, text=True)
    assert done.returncode == 1
    assert json.loads(done.stdout)["misses"] == ["lamps: mean halo error ratio is 1, against 0.4"]


@pytest.mark.parametrize(
    ("samples", "miss"),
    [
        ([1.0, 1.0], None),
        ([], "was not measured"),
        ([None], "was not measured"),
        ([1.0, None], "lacks 1 of its 2 samples"),
        ([1.0, math.nan], "lacks 1 of its 2 samples"),
    ],
)
def test_a_target_that_was_not_measured_is_missed(monkeypatch, samples, miss):
    scores = [(RED_KEPT, "night", it) for it in samples]
    monkeypatch.setitem(TRIALS, "red", Trial("Red", lambda *_: scores, 0))
    done = CliRunner().invoke(runpy.run_path(str(BENCHMARK))["main"], ["--only", "red"])
    missed = [line for line in done.stdout.splitlines() if line.startswith("MISSED")]
    assert missed == ([f"MISSED red: worst {RED_KEPT} {miss}"] if miss else [])
    assert done.exit_code == bool(miss)
