"""A real capture, from the receiver's output to TMDS symbols. `pytest -s` shows the latency."""

from pathlib import Path

import numpy as np
import pytest

import unglare
from tests.io import tmds
from tests.io.benches import (
    EMBEDDED,
    ERROR,
    HERE,
    OPTICAL_BLACK,
    SEARCH,
    SOF,
    beats_of,
    events_in,
    packet,
    write_words,
)
from unglare.model.pipeline_file import load_pipeline
from unglare.model.runner import Runner
from unglare.model.tuning import Tuning
from unglare.rtl.composer import compose
from unglare.rtl.tools import Tool, find_compiler, find_tool

long = pytest.mark.long

CAPTURE = "raw/hdrisp_checker_1920x1080_mipi_raw10_bggr.raw"
PERIODS = {"S_PS": 10006, "M_PS": 6666, "PIXEL_PS": 6734}  # 99.9, 150 and 148.5 MHz
# The IMX290 at 1080p60: HMAX is 2200, VMAX leaves 45 lines, and two lanes carry 891 Mb/s each.
LINE_PS, BLANK_LINES, BEAT_PS = 2200 / 148.5e-6, 45, 40 / (2 * 891e-6)
BLACK_LINES = 10
BAD_FRAME, FRAMES = 0, 3
# With these, what a loop learns from the capture shows in the next picture.
SETTINGS = {"classic": {}, "night": {"aec.target": 200}}


def receiver_output(frame):
    """A word for each clock: the frames, and then time for the display to show the last."""
    height, width = frame.shape
    lines = height + BLANK_LINES
    words = np.zeros(int((FRAMES + 1.1) * lines * LINE_PS / PERIODS["S_PS"]), np.int64)
    junk = np.arange(width // 4)
    for number in range(FRAMES):
        packets = [packet(junk, EMBEDDED), *[packet(junk, OPTICAL_BLACK)] * BLACK_LINES]
        packets += [packet(beats_of(line)) for line in frame]
        packets[0][0] |= SOF
        if number == BAD_FRAME:
            packets[-1][-1] |= ERROR
        for line, beats in enumerate(packets, number * lines + 1):
            times = line * LINE_PS + np.arange(len(beats)) * BEAT_PS
            words[(times / PERIODS["S_PS"]).astype(int)] = beats
    return words


def built(design, folder, optimisation, bench="camera_bench", **parameters):
    """Verilator's makefile refuses folders with spaces, so one call compiles everything."""
    design.write(folder)
    verilator = find_tool("verilator")
    verilator.run(
        *("--cc", "--main", "--timing", "-Wno-lint", "--top-module", bench),
        *(f"-DCORE={design.top}", *(f"-G{name}={value}" for name, value in parameters.items())),
        *(*SEARCH, *design.verilog, HERE / f"{bench}.v", HERE / "player.v"),
        cwd=folder,
    )
    include = Path(verilator.run("--getenv", "VERILATOR_ROOT").stdout.strip(), "include")
    runtime = (include / f"verilated{part}.cpp" for part in ("", "_timing", "_threads"))
    parts = (*runtime, *sorted(folder.glob("obj_dir/*.cpp")))
    (folder / "all.cpp").write_text("".join(f'#include "{part}"\n' for part in parts))
    Tool("c++", find_compiler(), "").run(
        *("-std=c++20", optimisation, "-DVL_TIME_CONTEXT", "-pthread", "-o", "camera", "all.cpp"),
        *(f"-I{include}", f"-I{include / 'vltstd'}"),
        cwd=folder,
    )
    return Tool("camera", folder / "camera", "")


def shown(cable, width, height):
    """Each whole picture that follows a vertical sync, and the time of its first symbol in ns."""
    channels = np.stack([np.fromfile(cable, "<u4") >> 10 * n & 1023 for n in range(3)], axis=-1)
    vsync = np.isin(channels[:, 0], tmds.TOKENS[2:])
    starts = np.flatnonzero(vsync[:-1] & ~vsync[1:])
    for start, field in zip(starts, np.split(channels, starts)[1:], strict=True):
        places = np.flatnonzero(tmds.is_data(field[:, 0]))
        if len(places) == width * height:
            assert (np.diff(places.reshape(height, width)) == 1).all()
            picture = tmds.rgb_of(field[places]).reshape(height, width, 3)
            yield picture, (start + places[0]) * PERIODS["PIXEL_PS"] / 1000


@pytest.mark.parametrize(
    ("pipeline", "width", "height"),
    [
        ("classic", 128, 32),
        pytest.param("classic", 1920, 1080, marks=long),
        pytest.param("night", 1920, 1080, marks=long),
    ],
)
def test_the_decoded_picture_is_the_models(shared_data, tmp_path, pipeline, width, height):
    [whole] = unglare.open_raw(shared_data / CAPTURE).frames()
    top, left = (1080 - height) // 4 * 2, (1920 - width) // 4 * 2
    frame = whole[top : top + height, left : left + width]
    tuning = Tuning().with_sensor(size=f"{width}x{height}", bayer="bggr")
    tuning = tuning.with_settings(SETTINGS[pipeline])
    design = compose(load_pipeline(pipeline), tuning)

    write_words(tmp_path / "s.txt", receiver_output(frame))
    write_words(tmp_path / "m.txt", [0, 0, 1])
    optimisation = "-O2" if height == 1080 else "-Og"
    camera = built(design, tmp_path, optimisation, WIDTH=width, HEIGHT=height, **PERIODS)
    events = events_in(camera.run(cwd=tmp_path).stdout)
    pictures, times = zip(*shown(tmp_path / "symbols.bin", width, height), strict=True)

    # The bad frame keeps its pixels, but only the first sound one feeds the loops.
    model = Runner(design.pipeline, tuning)
    first, second = (model.process(frame).pictures["rgb"].copy() for _ in range(2))
    assert not np.array_equal(first, second)
    assert np.array_equal(pictures[:FRAMES], [first, first, second])
    last = dict(events)
    assert (last["bad_lines"], last["overflows"]) == (1, 0)
    assert last["fullest"] <= 8

    to_store, to_cable = (it - last["sensed"] for it in (last["stored"], times[FRAMES - 1]))
    assert to_store < design.latency_cycles / (width // 4) * LINE_PS / 1000 + 1000
    print(f"\nto the store {to_store / 1e3:.1f} us, to the cable {to_cable / 1e6:.2f} ms, {last}")
