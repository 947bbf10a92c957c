"""The whole `standard` pipeline in Verilog."""

from functools import cache
from itertools import product

import pytest

import unglare
from tests.rtl_cases import Rig
from unglare.camera.night_road import night_road
from unglare.model.pipeline import PIXELS_PER_CLOCK
from unglare.model.pipeline_file import load_pipeline
from unglare.model.stream import BAYER_ORDERS
from unglare.model.tuning import Tuning
from unglare.rtl.composer import compose
from unglare.testing.block_suite import lint, run_four_state
from unglare.testing.stimulus import STYLES

long = pytest.mark.long
AT_WORK = {
    "black.level": 4,
    "black.width": 8,
    "black.height": 6,
    "shading.corner": 0.6,
    "resize.width": 104,
    "resize.height": 61,
    "colour_space.output": "yuyv",
}


@cache
def standard(bits=10, ppc=1):
    return compose(load_pipeline("standard", bits=bits, ppc=ppc, max_width=3840, max_height=2160))


def builds():
    for build in product((8, 10, 12, 14, 16), PIXELS_PER_CLOCK):
        yield pytest.param(*build, marks=[] if build == (10, 1) else [long])


def road(rig, width, height, frames):
    rig.model.retune(Tuning().with_settings(AT_WORK))
    for frame in night_road(width, height, frames):
        yield rig.case(frame.astype(int) << rig.entering.bits >> 10)


@pytest.mark.usefixtures("quick_builds")
@pytest.mark.parametrize(("bits", "ppc"), list(builds()))
def test_a_clip_and_then_any_words_under_stalls(bits, ppc):
    lint(standard(bits, ppc))
    rig = Rig(standard(bits, ppc), seed=bits + ppc, stall=0.2)
    assert rig.verify(road(rig, 160, 90, 4)).frames == 4
    sizes = [(16, 16), (16, 16), (3840, 16), (16, 2160), (40, 21), (64, 19)]
    rig.verify(
        rig.case(rig.frame(*size, STYLES[n % 3]), BAYER_ORDERS[n % 4], rig.any_words())
        for n, size in enumerate(sizes)
    )


@pytest.mark.usefixtures("quick_builds")
def test_registers_say_which_blocks_exist_and_which_can_be_bypassed():
    bench, slots = (
        Rig(standard()).bench,
        {n: it.slot for n, it in standard().pipeline.instances.items()},
    )
    fixed = {slots[name] for name in ("zones", "demosaic", "histograms")}
    assert bench.read("system.present_low") == sum(1 << slot for slot in range(1, 17))
    assert bench.read("system.bypassable_low") == sum(1 << s for s in set(range(1, 17)) - fixed)


@pytest.mark.usefixtures("quick_builds")
def test_a_source_that_leaves_the_stated_blanking_never_waits_and_the_latency_is_as_stated():
    design = compose(standard().pipeline, Tuning().with_sensor(size=(256, 32)))
    rig = Rig(design)
    rig.configure(256, 32)
    for frame in range(1, 4):
        rig.bench.send(rig.frame(256, 32))
        rig.bench.run(256 * 32)
        assert rig.bench.simulation.status.beats_in == frame * 256 * 32
        rig.bench.run(design.blanking_cycles)
    assert rig.bench.read("system.latency_last") == design.latency_cycles


@long
@pytest.mark.parametrize(("bits", "ppc"), [(12, 8), (10, 4)])
def test_4k(bits, ppc):
    rig = Rig(standard(bits, ppc))
    assert rig.verify(road(rig, 3840, 2160, 2)).frames == 2


@long
def test_a_real_capture(shared_data):
    [path] = (shared_data / "raw").glob("hdrisp*")
    verdict = unglare.verify(path, pipeline="standard", black=64, frames=3, stall=0.1)
    assert (verdict.passed, verdict.frames) == (True, 3)


@long
def test_no_x_leaves_it_in_icarus():
    run_four_state(standard())
