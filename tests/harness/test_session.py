"""Stepping from Python."""

import numpy as np
import pytest

import unglare

RAW = np.random.default_rng(0).integers(0, 1024, (5, 16, 32), np.uint16)


def model(changes=()):
    pipeline = unglare.load_pipeline()
    runner, results = unglare.Runner(pipeline, streams=["bloom", "rgb"]), []
    for index, frame in enumerate(RAW):
        runner.words["bloom"] |= dict(changes).get(index, {})
        results.append(runner.process(frame).pictures)
    return results


@pytest.mark.parametrize("stall", [0, 0.5])
def test_it_runs_to_a_pixel_and_steps_on(stall):
    session = unglare.debug(RAW, stall=stall)
    session.run_to(22, 9, frame=3, stream="bloom")
    assert session.position("bloom") == (3, 20, 9)
    assert session["core.bloom_data"] >> 20 & 1023 == model()[3]["bloom"][9, 22, 0]
    assert session.dut.internals.core.u_bloom.m_data.value == session["core.bloom_data"]
    cycle = session.cycle
    session.step()
    assert session.cycle == cycle + 1
    session.run_to(0, 0)
    assert session.position() == (4, 0, 0)
    assert np.array_equal(session.finish()["rgb"], model()[4]["rgb"])


def test_it_runs_to_a_condition_and_reads_any_signal_or_memory():
    session = unglare.debug(RAW)
    session.run_until(lambda it: it["core.u_aec.meter.histogram.reading"])
    session.step(2)
    lanes = session.signals("core.u_aec.meter.histogram.g_lane[?].tallies")
    greens = RAW[0][np.indices((16, 32)).sum(axis=0) % 2 == 1] >> 2
    assert (
        np.sum([session[lane] for lane in lanes], axis=0).tolist()
        == np.bincount(greens, minlength=256).tolist()
    )
    assert 32 <= session["core.u_bloom.g_lane[2].pixel.local_3"] <= 64


def test_a_register_written_in_mid_frame_applies_to_the_next():
    session = unglare.debug(RAW)
    session.run_to(0, 2, frame=3, stream="raw")
    session.write("bloom.black_r", 300)
    session.write("system.commit", 1)
    assert session.read("system.commit") == 1
    assert np.array_equal(session.finish()["rgb"], model({4: {"black_r": 300}})[4]["rgb"])


def test_mistakes_are_named_and_the_session_goes_on():
    session = unglare.debug(RAW)
    session.run_to(8, 8)
    for mistake, words in (
        (lambda: session["core.u_bloom.shell.spnt"], "did you mean 'core.u_bloom.shell.spent'"),
        (lambda: session.run_to(0, 0, frame=0), "has left"),
        (lambda: session.run_to(32, 0), "outside"),
        (lambda: session.write("bloom.blak_r", 1), "did you mean"),
        (lambda: session.write(1 << 20, 1), "16-bit addresses"),
        (lambda: session.run_until(lambda _: False, limit=10), "10 clocks"),
        (lambda: session.run_to(0, 0, frame=5), "no frame 5"),
    ):
        with pytest.raises(unglare.InputError, match=words):
            mistake()
    assert np.array_equal(session.finish()["rgb"], model()[4]["rgb"])
