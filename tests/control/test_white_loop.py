"""White balance, in closed loop with the simulated camera. `-s` prints the manual's figures."""

import cv2
import numpy as np
import pytest
from skimage import data

from tests.control_cases import (
    CALIBRATED,
    COLOURFUL,
    TRUE_WB,
    Loop,
    degrees,
    indexed,
    mosaic_of,
    painted,
)
from unglare import Controller, Device, Tuning

CAMERA = {"profile": "webcam", "vignetting": 0, "wb": indexed(TRUE_WB)}
KELVINS = (2800, 4000, 6500)  # the tuning has no entry for the second


def errors(scene, kelvin, tuning=CALIBRATED):
    """Of the gains that the core holds, and of grey world's."""
    loop = Loop(scene, tuning, kelvin=kelvin, **CAMERA)
    loop.run(14)
    words = loop.device.tuning.words(loop.device.pipeline)["awb"]
    sums = loop.device.statistics("zones")["zones"]
    found = [words[f"gain_{site}"] for site in ("r", "gr", "b")]
    grey_world = [1 / sum(sums[colour]) for colour in ("red", "green", "blue")]
    assert not words["enable"]
    return degrees(found, TRUE_WB[kelvin]), degrees(grey_world, TRUE_WB[kelvin])


def summary(name, found):
    ours, grey_world = np.array(found).T
    print(
        f"\n{name}: median {np.median(ours):.1f}, worst {ours.max():.1f}, {np.sum(ours < 3)} of "
        f"{len(ours)} within 3; grey world's median {np.median(grey_world):.1f}"
    )
    return ours, grey_world


def test_within_3_degrees_on_scenes_that_are_not_grey_on_average():
    found = [errors(scene, kelvin) for scene in COLOURFUL.values() for kelvin in KELVINS]
    ours, grey_world = summary("colourful", found)
    assert ours.max() < 3 < grey_world.min()


@pytest.mark.parametrize(
    ("name", "tuning"),
    [("calibrated", CALIBRATED), ("one light", Tuning().with_sensor(wb=TRUE_WB[5000]))],
)
def test_the_chart(name, tuning):
    assert summary(f"chart, {name}", [errors("chart", it, tuning) for it in KELVINS])[0].max() < 3


@pytest.mark.parametrize("kelvin", KELVINS)
def test_a_sensor_of_which_nothing_is_known_is_balanced_from_bare_frames(kelvin):
    frame = Loop("chart", kelvin=kelvin, **CAMERA).device.grab("raw")[..., 0]
    device = Device.model([frame] * 2, "standard")
    controller = Controller(
        device, Tuning().with_sensor(size=frame.shape[::-1], bayer="grbg", black=64)
    )
    for _ in range(2):
        device.grab()
        status = controller.step()
    assert (status.time, status.converged) == (None, True)
    assert degrees(status.wb, TRUE_WB[kelvin]) < 3


def test_a_new_light_is_followed_and_moves_the_matrix_and_the_shading():
    by_kelvin = {
        "matrix.saturation": indexed({2800: 0.5, 6500: 1}),
        "shading.corner": indexed({2800: 0.8, 6500: 1}),
    }
    loop = Loop("chart", CALIBRATED, by_kelvin, kelvin=6500, **CAMERA)
    for kelvin, saturation, corner in ((6500, 1, 1), (2800, 0.5, 0.8), (4000, 0.764, 0.905)):
        loop.camera.show("chart", kelvin=kelvin)
        loop.run(25)
        assert loop.status.converged
        assert 1e6 / loop.status.kelvin == pytest.approx(1e6 / kelvin, abs=12)
        found = [loop.device.tuning.value(it, loop.device.pipeline) for it in by_kelvin]
        assert (found[0], found[1][0]) == pytest.approx((saturation, corner), abs=0.03)
        assert np.ptp(loop.pictures["rgb"][:8, 48:80].mean(axis=(0, 1))) < 5  # the grey wall


@pytest.mark.parametrize("light", [0, 1e5, (0.05, 0.4, 0.03)])
def test_with_nothing_grey_in_view_it_holds(light):
    loop = Loop("chart", CALIBRATED, {"exposure_loop.mode": "locked"}, kelvin=2800, **CAMERA)
    loop.settle()
    before = loop.status
    loop.camera.show(painted(light))
    loop.run(5)
    assert loop.status == before


def test_lock_manual_and_off():
    loop = Loop("chart", CALIBRATED, kelvin=2800, **CAMERA)
    loop.settle()
    before = loop.status.wb
    loop.controller.retune(settings={"white_loop.mode": "locked"})
    loop.camera.show("chart", kelvin=6500)
    loop.run(4)
    assert loop.status.wb == before
    loop.controller.retune(settings={"white_loop.mode": "manual", "white_loop.kelvin": 5000})
    loop.run(4)
    assert loop.status.wb == pytest.approx(TRUE_WB[5000])
    loop.controller.retune(settings={"white_loop.mode": "off"})
    assert loop.controller.status.kelvin is None
    assert loop.device.tuning.value("awb.enable", loop.device.pipeline)


@pytest.mark.long
def test_random_boxes_and_photos(shared_data):
    """These are no targets: the bounds keep what was measured from growing."""

    def daylight(folder):
        files = sorted(it for it in (shared_data / "driving" / folder).rglob("*.*g"))
        photos = [
            cv2.resize(cv2.imread(it), (256, 144), interpolation=cv2.INTER_AREA) for it in files
        ]
        return [it[..., ::-1] for it in photos if np.median(it) > 60]

    colours = np.random.default_rng(99).choice(18, (60, 6)).tolist()
    groups = {
        "boxes": ([mosaic_of([*it, 19, 21], 100 + n) for n, it in enumerate(colours)], 2.5),
        "roads": (daylight("bdd100k-det/images"), 2.5),
        "other roads": (daylight("camvid/test") + daylight("camvid/train"), 2.5),
        "close-ups": ([data.astronaut(), data.coffee(), data.chelsea(), data.rocket()] * 3, 12),
    }
    for name, (scenes, bound) in groups.items():
        found = [errors(scene, KELVINS[n % 3]) for n, scene in enumerate(scenes)]
        assert np.median(summary(name, found)[0]) < bound
