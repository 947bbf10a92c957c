"""Exposure, in closed loop with the simulated camera. `-s` prints the manual's figures."""

from collections import deque

import numpy as np
import pytest
from skimage import data

from tests.control_cases import HEIGHT, WIDTH, Loop, painted
from unglare import Runner, Tuning, load_pipeline
from unglare.control.measures import highlight_of, zones_of
from unglare.model.stream import Geometry

WINDOW = (0.6, 0.1, 0.9, 0.5)  # 12 % of the picture
SCENES = {
    "flat": painted(0.2),
    "chart": "chart",
    "window": painted(0.05, (*WINDOW, 0.8)),
    "astronaut": data.astronaut()[::4, ::4],
    "coffee": data.coffee()[::4, ::4],
}


def exposures(loop, frames):
    """In stops, after each frame."""
    return np.log2([(loop.run(1), loop.status.time * loop.status.gain)[1] for _ in range(frames)])


def settling(loop, frames=18):
    """The frames that are over a tenth of a stop from the last, the turns, and the overshoot."""
    before = np.log2(np.prod(loop.device.sensor.exposure))
    path = np.concatenate([[before] * 3, exposures(loop, frames)])  # what each frame was given
    errors, moves = path - path[-1], np.diff(path)
    turns = np.count_nonzero(np.diff(np.sign(moves[moves != 0])))
    assert not moves[12:].any()
    assert loop.status.converged
    overshoot = max(-errors * np.sign(errors[0]))
    return np.flatnonzero(abs(errors) > 0.1).max() + 1, turns, overshoot, path[-1] - before


@pytest.mark.parametrize(
    ("name", "step"), [*((it, 6) for it in SCENES), ("chart", 3), ("chart", 9)]
)
def test_a_step_each_way_settles_within_12_frames_and_stays(name, step):
    loop = Loop(SCENES[name], exposure=-1)
    loop.settle()
    for stops, wanted in ((step - 1, -step), (-1, step)):
        loop.camera.show(SCENES[name], exposure=stops)
        frames, turns, overshoot, moved = settling(loop)
        print(f"\n{name}, {-wanted:+} stops: {frames} frames, {turns} turns, {overshoot:.2f} past")
        assert frames < 12
        assert turns <= 1
        assert moved == pytest.approx(wanted, abs=0.2)


@pytest.mark.parametrize("delay", [1, 3])
def test_a_sensor_that_obeys_a_frame_early_or_late_does_not_make_it_swing(delay):
    loop = Loop("chart", exposure=-3)
    loop.camera._coming = deque([loop.camera._asked] * delay)
    level = loop.settle()
    for stops in (3, 0, -3):
        loop.camera.show("chart", exposure=stops)
        assert loop.run(18)[12:] == pytest.approx(level, rel=0.1)


@pytest.mark.parametrize("light", [0, 1e5])
@pytest.mark.parametrize("length", [1, 15])
def test_a_black_or_a_white_frame_does_not_trap_it(light, length):
    loop = Loop("chart")
    before, limits = loop.settle(), loop.device.sensor.limits
    loop.camera.show(painted(light))
    loop.run(length)
    if length > 1:
        end = pytest.approx((0.03, 31.6), rel=0.01) if light == 0 else limits.least
        assert loop.device.sensor.exposure == end
    loop.camera.show("chart")
    assert loop.run(12)[-1] == pytest.approx(before, rel=0.08)


def test_a_small_change_is_followed_gently():
    loop = Loop("chart")
    loop.settle()
    start = exposures(loop, 1)
    loop.camera.show("chart", exposure=-0.7)
    moves = np.diff(exposures(loop, 20), prepend=start)
    assert (moves.min(), moves.max() < 0.2) == (0, True)
    assert moves.sum() == pytest.approx(0.7, abs=0.15)


@pytest.mark.parametrize("mains", [50, 60])
@pytest.mark.parametrize("stops", [-3, 0.2, 1.2])
def test_the_time_is_a_whole_number_of_flickers_and_leaves_no_bands(mains, stops):
    settings = {"exposure_loop.mains": mains}
    loop = Loop(painted(0.18), None, settings, mains=mains, exposure=stops - 0.5, noise=False)
    assert loop.settle() == pytest.approx(128, rel=0.08)
    flickers = loop.status.time * 2 * mains
    assert flickers == pytest.approx(max(round(flickers), 1), rel=0.003)
    assert np.ptp(loop.pictures["shading"][::2, 1]) < 0.03 * 512


@pytest.mark.parametrize("stops", [2, 4, 6])
def test_light_that_is_too_bright_for_a_whole_flicker_does_not_make_it_hunt(stops):
    loop = Loop(painted(0.18), mains=50, exposure=stops)
    loop.run(20)
    assert loop.status.time < 0.01
    assert np.ptp(exposures(loop, 12)) == 0
    assert loop.run(3).mean() == pytest.approx(128, rel=0.4)


def test_a_lamp_on_two_percent_does_not_hold_the_night_dark():
    def gain(*lamp):
        loop = Loop(painted(0.008, *lamp))
        loop.settle()
        return loop.status.gain

    lost = np.log2(gain() / gain((0.36, 0.36, 0.5, 0.5, 1000)))
    print(f"\nthe lamp costs {lost:.2f} stops")
    assert 0 <= lost < 0.4


def test_a_target_that_falls_with_the_gain_settles():
    target = {"gain": [1, 16], "values": [128, 48]}
    loop = Loop(painted(0.008), None, {"exposure_loop.target": target})
    level = loop.run(24)[-1]
    assert level == pytest.approx(128 - 20 * np.log2(loop.status.gain), rel=0.08)
    assert np.ptp(exposures(loop, 8)) == 0


def test_highlights_are_kept_but_only_at_a_bounded_cost():
    def settled(window, stops):
        loop = Loop(
            painted(0.05, (*WINDOW, window)), None, {"exposure_loop.highlight_stops": stops}
        )
        loop.settle()
        raw = loop.pictures["raw"]
        return np.mean(raw == 1023), np.log2(loop.status.time * loop.status.gain)

    assert settled(0.8, 0)[0] > 0.05
    assert settled(0.8, 1)[0] == 0
    assert settled(50, 0)[1] - settled(50, 1)[1] == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize(("region", "light"), [((0, 0, 0.4, 1), 0.05), ((0.6, 0, 1, 1), 0.2)])
def test_a_spot_is_metered_alone(region, light):
    settings = {"exposure_loop.region": region, "exposure_loop.outside": 0}
    loop = Loop(painted(0.05, (0.5, 0, 1, 1, 0.2)), None, settings)
    loop.settle()
    level = 1023 * light * loop.status.time / (1123 * 4400 / 148.5e6) * loop.status.gain
    assert level == pytest.approx(128, rel=0.07)


def test_limits_lock_and_manual():
    loop = Loop(
        painted(0.002), None, {"exposure_loop.max_time": 0.025, "exposure_loop.max_gain": 4}
    )
    loop.settle()
    held = loop.device.sensor.exposure
    assert held == pytest.approx((0.02, 3.98), rel=0.002)
    loop.controller.retune(settings={"exposure_loop.mode": "locked"})
    loop.camera.show(painted(0.5))
    loop.run(6)
    assert loop.device.sensor.exposure == held
    manual = {"mode": "manual", "time": 0.002, "gain": 2}
    loop.controller.retune(settings={f"exposure_loop.{k}": v for k, v in manual.items()})
    assert loop.run(6)[2:] == pytest.approx(1023 * 0.5 * 2 * 0.002 / 0.03327, rel=0.02)
    loop.controller.retune(settings={"exposure_loop.mode": "auto"})
    assert loop.settle() == pytest.approx(128, rel=0.07)


@pytest.mark.parametrize("size", [(WIDTH, HEIGHT), (16, 17), (250, 101)])
@pytest.mark.parametrize("region", [(0, 0, 1, 1), (0.13, 0.2, 0.7, 0.95)])
@pytest.mark.parametrize("scale", ["linear", "octaves"])
def test_the_measures_of_an_even_frame(size, region, scale):
    settings = {"zones.region": region, "histograms.scale": scale, "awb.bypass": True}
    runner = Runner(load_pipeline("standard"), Tuning(settings=settings))
    result = runner.process(np.full(size[::-1], 300, np.uint16))
    zones = zones_of(result.statistics["zones"], result.words["zones"], Geometry(*size), 12)
    np.testing.assert_array_equal(zones.totals, zones.counts)
    assert zones.x_edges[[0, -1]] == pytest.approx(region[::2], abs=0.005)
    highlight = highlight_of(result.statistics["histograms"], scale, 50)
    assert highlight == pytest.approx(300 / 1024, abs=0.01)
