"""Broken streams: each is repaired and counted, and the next good frame is exact."""

import numpy as np
import pytest

from tests.rtl_cases import Rig, classic
from unglare.harness.driver import TLAST, TUSER
from unglare.model.stream import Geometry

WIDTH, HEIGHT, BEATS = 32, 16, 8
ERRORS = ("short_lines", "long_lines", "short_frames", "stray_runs")


def lines(rig, lengths):
    """Beats as (samples, marks), in lines of these lengths."""
    samples = [rig.rng.integers(0, 1024, (length, 4)) for length in lengths]
    marks = [np.array([0] * (length - 1) + [TLAST], np.uint8) for length in lengths]
    marks[0][0] |= TUSER
    return samples, marks


def repaired(samples, filler):
    """The frame that the guard should make: lines cut, or padded with their last beat."""
    rows = [np.vstack([line, *[line[-1:]] * BEATS])[:BEATS] for line in samples[:HEIGHT]]
    rows += [np.tile(filler, (BEATS, 1))] * (HEIGHT - len(rows))
    return np.array(rows).reshape(HEIGHT, WIDTH, 1)


def with_line(y, length):
    return [length if at == y else BEATS for at in range(HEIGHT)]


@pytest.fixture(params=[0, 0.5], ids="stall {}".format)
def rig(request):
    rig = Rig(classic(), stall=request.param)
    rig.configure(WIDTH, HEIGHT)
    return rig


def counted(rig):
    return {name: count for name in ERRORS if (count := rig.bench.read(f"system.{name}"))}


@pytest.mark.parametrize(
    ("lengths", "errors"),
    [
        (with_line(0, 1), {"short_lines": 1}),
        (with_line(5, 7), {"short_lines": 1}),
        (with_line(HEIGHT - 1, 3), {"short_lines": 1}),
        (with_line(0, 9), {"long_lines": 1}),
        (with_line(HEIGHT - 1, 40), {"long_lines": 1}),
        ([BEATS] * 5, {"short_frames": 1}),
        ([7, 9, 1, 20], {"short_lines": 2, "long_lines": 2, "short_frames": 1}),
    ],
)
def test_a_repaired_frame_feeds_no_control_loop(rig, lengths, errors):
    bench, good = rig.bench, rig.frame() // 64  # dark, so that metering it moves the gain
    samples, marks = lines(rig, lengths)
    bench.expect(Geometry(WIDTH, HEIGHT))
    bench.simulation.send(np.vstack(samples), np.hstack(marks))
    bench.send(good)

    bench.run_until(lambda: all(bench.pictures.values()))
    pictures = {stream: queue.popleft() for stream, queue in bench.pictures.items()}
    assert not rig.faults(rig.case(repaired(samples, good[0, :4, 0])), (pictures, {}))

    rig.model.reset()
    rig.model.state["aec"]["frame"] = 1
    assert not rig.faults(rig.case(good), bench.next_frame())
    assert counted(rig) == errors
    assert bench.read("system.irq_status") & 0b1000


def test_a_frame_cut_off_in_mid_line_is_finished_by_the_next(rig):
    samples, marks = lines(rig, [BEATS] * 3)
    rig.bench.expect(Geometry(WIDTH, HEIGHT))
    rig.bench.simulation.send(np.vstack(samples)[:-3], np.hstack(marks)[:-3])
    rig.bench.run(3000)
    assert not rig.bench.read("system.idle")
    rig.bench.send(good := rig.frame())
    rig.bench.wait_for("system.frames_out", 2)
    assert np.array_equal(
        rig.bench.pictures["wb_gamma"][1], rig.case(good).model.pictures["wb_gamma"]
    )
    assert counted(rig) == {"short_frames": 1}


def test_lines_outside_a_frame_are_dropped_and_each_run_counts_once(rig):
    for _ in range(2):
        samples, marks = lines(rig, [BEATS] * 3)
        marks[0][0] = 0
        rig.bench.simulation.send(np.vstack(samples), np.hstack(marks))
        rig.verify([rig.case(rig.frame())])
    assert counted(rig) == {"stray_runs": 2}


def test_good_frames_count_no_error(rig):
    rig.verify(rig.case(rig.frame()) for _ in range(3))
    assert counted(rig) == {}
    assert rig.bench.read("system.frames_in") == 3


def test_random_marks_hang_nothing(rig):
    marks = rig.rng.choice(np.arange(4, dtype=np.uint8), 3000, p=[0.85, 0.01, 0.13, 0.01])
    for _ in range(np.count_nonzero(marks & TUSER)):
        rig.bench.expect(Geometry(WIDTH, HEIGHT))
    rig.bench.simulation.send(rig.rng.integers(0, 1024, (len(marks), 4)), marks)
    rig.bench.send(good := rig.frame())
    rig.bench.run_until(lambda: not rig.bench.simulation.owed("wb_gamma"))
    assert np.array_equal(rig.bench.pictures["raw"][-1], good)
