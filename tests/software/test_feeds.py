"""`Device` in the model, and the files and the live camera that feed it."""

import numpy as np
import pytest

import unglare
from tests.rtl_cases import classic
from unglare import Device, InputError, Runner, SimulatedCamera, Tuning
from unglare.model.tuning import parse_tuning

LINE = 4400 / 148.5e6


def noise(frames, bits=10):
    return np.random.default_rng(0).integers(0, 2**bits, (frames, 16, 32), np.uint16)


def flat_camera(**keywords):
    return SimulatedCamera("flat", **{"size": "32x200", "glare": 0, "noise": False} | keywords)


def greens(device):
    return device.grab("raw")[::2, 1, 0] - 60.0


def test_the_model_is_a_runner_whose_loads_wait_for_their_commit():
    frames, tuning = noise(3), unglare.load_tuning("ov5640")
    device = Device.model(frames, "standard")
    runner = Runner(device.pipeline, tuning, streams=["rgb", "awb"])
    assert device.statistics("zones")["zones"]["count"] == (0,) * 49
    device.load(tuning, size="32x16")
    device.commit()
    device.load(tuning, settings={"matrix.saturation": 0})
    for number, frame in enumerate(frames):
        if number == 2:
            device.commit()
            runner.retune(tuning.with_settings({"matrix.saturation": 0}))
        result = runner.process(frame)
        np.testing.assert_equal(device.grab_streams(["rgb", "awb"]), result.pictures)
        assert device.statistics() == result.statistics
    assert device.counters()["frames_out"] == 3
    assert (device.tuning.sensor.size, device.sizes["raw"].bayer) == ((32, 16), "bggr")
    assert device.sensor is None
    for call, cause in [
        (device.grab, "no frame left"),
        (device.latency, "no clock"),
        (lambda: device.statistics("zone"), "did you mean 'zones'"),
        (lambda: Device.model(3), "has no frames"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()


@pytest.mark.parametrize("length", [1, 2])
@pytest.mark.parametrize("opener", [Device.model, Device.simulated])
def test_a_clip_loops_and_its_facts_outlast_a_load(opener, length):
    frames = noise(length, bits=12)
    facts = {"bits": 12, "bayer": "grbg", "black": 240}
    device = opener(unglare.open_raw(frames, **facts), classic())
    runner = Runner(device.pipeline, Tuning().with_sensor(**facts))
    for number in range(3):
        wanted = runner.process(frames[number % length] >> 2).pictures["rgb"]
        np.testing.assert_array_equal(device.grab(), wanted)
        device.load()
        device.commit()


def test_a_file_is_opened_by_its_name(tmp_path):
    unglare.simulate("chart", tmp_path / "chart.dng", size="64x36", bayer="gbrg")
    unglare.run(tmp_path / "chart.dng", tmp_path / "chart.npy", frames=1)
    wanted = np.load(tmp_path / "chart.npy").squeeze()
    np.testing.assert_array_equal(Device.model(tmp_path / "chart.dng").grab(), wanted)


def test_a_header_outranks_a_tuning_as_in_run_and_a_keyword_outranks_both(tmp_path):
    file, tuning = tmp_path / "chart.dng", tmp_path / "mine.toml"
    tuning.write_text(
        'format_version = 1\n[sensor]\nsize = "640x360"\nbits = 12\nbayer = "rggb"\nblack = 400\n'
        "[wb_gamma]\nwb = [1, 1, 3]\ngamma = 1.4\n"
    )
    unglare.simulate("chart", file, size="64x36", bayer="gbrg")
    for keywords in ({}, {"bayer": "grbg", "black": 9}):
        unglare.run(file, tmp_path / "chart.npy", tuning=tuning, frames=1, **keywords)
        device = Device.model(file)
        device.load(tuning, **keywords)
        device.load(tuning)
        device.commit()
        np.testing.assert_array_equal(device.grab(), np.load(tmp_path / "chart.npy").squeeze())


def test_a_live_camera_keeps_its_size_and_leaves_its_levels_to_the_tuning():
    device = Device.model(flat_camera())
    device.load(Tuning().with_sensor(size="640x360", black=33))
    device.commit()
    assert (device.grab().shape, device.tuning.sensor.black) == ((200, 32, 3), (33,) * 4)


def test_a_note_is_given_once(caplog):
    device = Device.model([], "classic")
    foreign = parse_tuning({"format_version": 1, "zones": {"min_level": 9}}, "mine")
    for _ in range(3):
        device.load(foreign)
    assert len(caplog.records) == 1


def test_the_camera_obeys_whole_lines_and_steps_of_gain_two_frames_late():
    device = Device.model(flat_camera())
    assert device.sensor.exposure == pytest.approx((1123 * LINE, 1))
    assert device.sensor.expose(100.4 * LINE, 4.02) == pytest.approx((100 * LINE, 10 ** (12 / 20)))
    levels = [greens(device)[0] for _ in range(4)]
    before = 0.6 * 963
    assert levels == pytest.approx([before] * 2 + [before * 100 / 1123 * 3.981] * 2, abs=0.6)
    assert device.sensor.expose(1, 4096) == device.sensor.limits.most
    assert device.sensor.expose(1e-6, 1) == device.sensor.limits.least


@pytest.mark.parametrize("mains", [50, 60])
def test_flicker_draws_bands_unless_the_time_is_a_multiple_of_its_period(mains):
    device, ripples = Device.model(flat_camera(mains=mains)), []
    for periods in (1, 1.5, 2):
        device.sensor.expose(periods / (2 * mains), 1)
        rows = [greens(device) for _ in range(3)][-1]
        ripples.append(np.ptp(rows) / rows.mean())
    assert ripples == pytest.approx([0, 2 / (1.5 * np.pi), 0], abs=0.03)


def test_the_camera_changes_its_scene_and_keeps_the_lights_colour_to_itself():
    camera = flat_camera(kelvin=3000)
    device = Device.model(camera)
    assert (device.tuning.sensor.kelvin, device.tuning.sensor.wb) == (None, (1.28, 1, 1.48))
    camera.show(np.full((9, 9, 3), 0.5, np.float32), exposure=-1)
    assert greens(device) == pytest.approx(963 / 4, abs=0.5)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda it: it.sensor.expose(10, 1), "time, in seconds, must be"),
        (lambda it: it.sensor.expose(0.01, float("nan")), "gain, as a factor, must be"),
        (lambda it: it.show("flat", bits=12), "keeps its sensor"),
        (lambda it: it.show("flat", mains=55), "50 or 60"),
        (lambda it: it.show("flat", gain=2), "sensor.expose"),
        (lambda it: it.show("flat", main=50), "did you mean 'mains'"),
    ],
)
def test_the_camera_refuses_what_it_cannot_do(call, cause):
    with pytest.raises(InputError, match=cause):
        call(flat_camera())
