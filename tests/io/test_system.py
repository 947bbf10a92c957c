"""The wiring that a camera's build writes round its core, fed with the OV5640's timing."""

import numpy as np
import pytest

from tests.io.benches import ERROR, HERE, SOF, beats_of, events_in, packet, write_words
from tests.io.test_camera import built
from unglare.model.errors import InputError
from unglare.model.pipeline_file import load_pipeline
from unglare.model.runner import Runner
from unglare.model.tuning import Tuning
from unglare.rtl.composer import compose
from unglare.rtl.tools import find_tool
from unglare.vivado.job import plan_job
from unglare.vivado.scripts import render

RECEIVER_PS = 10006
BEAT_PS = 40 / (2 * 420e-6)


def write_system(folder, design, clock_mhz=100):
    job = plan_job(board="zybo-z7-20", video="720p60", clock_mhz=clock_mhz)
    for name, data in render(design, job)[1].items():
        if name.endswith(".v"):
            (folder / name.rpartition("/")[2]).write_bytes(data)


def write_frames(folder, frames):
    """A line takes 2500 pixels' time for every 1920, and 40 lines lie between frames."""
    count, height, width = frames.shape
    line_ps, lines = width / 1920 * 2500 / 84e-6, height + 40
    words = np.zeros(int((count * lines + 40) * line_ps / RECEIVER_PS), np.int64)
    for number, y in np.ndindex(count, height):
        beats = packet(beats_of(frames[number, y]))
        beats[0] |= SOF * (y == 0) | ERROR * ((number, y) == (count - 1, height - 1))
        times = (number * lines + 40 + y) * line_ps + np.arange(len(beats)) * BEAT_PS
        words[(times / RECEIVER_PS).astype(int)] = beats
    write_words(folder / "s.txt", words)
    write_words(folder / "m.txt", [0, 0, 1])


def assert_stored(folder, design, frames):
    words = np.fromfile(folder / "stored.bin", "<u4").reshape(frames.shape)
    model = Runner(design.pipeline, design.tuning)
    for frame, stored in zip(frames, words, strict=True):
        rgb = np.stack([stored >> shift & 255 for shift in (16, 0, 8)], axis=-1)
        assert np.array_equal(rgb, model.process(frame).pictures["rgb"])
        assert np.flatnonzero(stored >> 24 & 1).tolist() == [0]
        assert np.array_equal(np.nonzero(stored >> 25)[1], [frame.shape[1] - 1] * len(frame))


def test_a_core_deeper_than_the_sensor_stores_the_models_picture(tmp_path):
    pipeline = load_pipeline("classic", bits=12)
    write_system(tmp_path, compose(pipeline))
    small = compose(pipeline, Tuning().with_sensor(size="64x16"))  # the same, but for its start
    small.write(tmp_path)
    frames = np.random.default_rng(0).integers(0, 1024, (1, 16, 64), np.uint16)
    write_frames(tmp_path, frames)
    icarus, files = find_tool("iverilog"), (HERE / "system_bench.v", HERE / "player.v")
    icarus.run("-g2012", "-y.", "-Psystem_bench.BITS=12", "-o", "bench", *files, cwd=tmp_path)
    events = events_in(icarus.companion("vvp").run("bench", cwd=tmp_path).stdout)
    assert dict(events) == {"bad_lines": 1, "overflows": 0}
    assert_stored(tmp_path, small, frames << 2)


@pytest.mark.long
@pytest.mark.parametrize(("clock_mhz", "keeps_up"), [(71, True), (63, False)])
def test_the_least_clock_that_is_accepted_keeps_up_with_1080p(tmp_path, clock_mhz, keeps_up):
    design = compose(load_pipeline("classic"))
    with pytest.raises(InputError, match="--clock 71"):
        write_system(tmp_path, design, 69)
    write_system(tmp_path, design, 71)
    frames = np.random.default_rng(0).integers(0, 1024, (2, 1080, 1920), np.uint16)
    write_frames(tmp_path, frames)
    periods = {"S_PS": RECEIVER_PS, "M_PS": round(1e6 / clock_mhz)}
    system = built(design, tmp_path, "-O1", "system_bench", **periods)
    assert (dict(events_in(system.run(cwd=tmp_path).stdout))["overflows"] == 0) == keeps_up
    if keeps_up:
        assert_stored(tmp_path, design, frames)
