"""crop against NumPy's slicing, and in front of the blocks that follow its Bayer order."""

from itertools import product

import numpy as np
import pytest

from tests import oracle
from tests.model_cases import picture
from tests.rtl_cases import Rig, lone_block
from unglare.harness.verification import verify_design
from unglare.jobs.scenario import chosen_scenario
from unglare.model.errors import InputError
from unglare.model.pipeline_file import block_alone, load_pipeline
from unglare.model.runner import Runner
from unglare.model.stream import BAYER_ORDERS, Format, Geometry
from unglare.model.tuning import Tuning
from unglare.rtl.composer import compose

RAW = np.random.default_rng(0).integers(0, 1024, (41, 52))


def window(left, top, width, height, **sensor):
    names = (f"crop.{name}" for name in ("left", "top", "width", "height"))
    settings = dict(zip(names, (left, top, width, height), strict=True))
    return Tuning().with_sensor(**sensor).with_settings(settings)


@pytest.fixture(scope="module")
def design():
    return compose(load_pipeline("classic_crop"))


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("kind", ["mosaic", "rgb"])
def test_it_is_a_slice(kind, threads):
    pipeline = block_alone("crop", Format(kind, 10, 4, 1920, 1080))
    frame = np.dstack([RAW, 1023 - RAW, RAW // 2]) if kind == "rgb" else RAW
    for left, top, width, height in (
        (0, 0, 16, 16),
        (3, 7, 18, 17),
        (36, 25, 16, 16),
        (0, 0, 52, 41),
    ):
        runner = Runner(pipeline, window(left, top, width, height), threads=threads)
        assert np.array_equal(
            picture(runner, frame), frame[top : top + height, left : left + width]
        )
    assert np.array_equal(picture(Runner(pipeline), frame), frame)


@pytest.mark.parametrize(("bayer", "left", "top"), list(product(BAYER_ORDERS, (2, 3), (4, 5))))
def test_colours_stay_right_at_any_corner(bayer, left, top):
    red, green, blue = 800, 400, 100
    raw = np.array([red, green, green, blue])[oracle.sites(RAW.shape, bayer)]
    tuning = window(left, top, 32, 20, bayer=bayer).with_settings({"bloom.enable": False})
    result = Runner(load_pipeline("classic_crop"), tuning, streams=["demosaic"]).process(raw)
    assert (result.pictures["demosaic"] == (red, green, blue)).all()
    assert result.statistics["aec"]["p02"] == result.statistics["aec"]["p98"] == green >> 2


@pytest.mark.parametrize(
    ("place", "message"),
    [
        ((21, 0, 32, 16), "outside the frame of 52x41"),
        ((0, 26, 32, 16), "outside the frame"),
        ((0, 0, 17, 16), "even width"),
        ((4, 4, 0, 0), "at least 16"),
    ],
)
def test_an_impossible_window_is_refused(place, message):
    with pytest.raises(InputError, match=f"crop: .*{message}"):
        Runner(load_pipeline("classic_crop"), window(*place)).process(RAW)


def test_a_window_that_is_not_whole_beats_names_the_cure(design):
    with pytest.raises(InputError, match=r"from crop.*--ppc 2"):
        verify_design(design, [RAW], window(0, 0, 18, 16))


@pytest.mark.parametrize(("left", "top", "stall"), [(14, 8, 0), (13, 9, 0.2)])
def test_rtl_makes_1080p_of_a_sensors_margins(design, left, top, stall):
    tuning = window(left, top, 1920, 1080, size="1948x1097", bayer="rggb", black=60)
    raw = np.random.default_rng(1).integers(0, 1024, (1097, 1948))
    verdict = verify_design(design, [raw] * 2, tuning, stall=stall)
    assert verdict.first_mismatch is None
    if not stall:
        assert verdict.latency_cycles == compose(design.pipeline, tuning).latency_cycles


def test_rtl_follows_a_window_that_changes_with_each_frame(design):
    rig = Rig(design, stall=0.3)
    rig.verify(rig.case(rig.frame(52, 24), words=rig.any_words()) for _ in range(20))


@pytest.mark.parametrize(("left", "top"), [(1, 0), (6, 2)])
def test_rtl_forgets_its_place_at_a_reset(left, top):
    rig = Rig(lone_block("crop", 4))
    rig.model.words["crop"] |= {"bypass": 0, "left": left, "top": top, "width": 16, "height": 16}
    for clocks in range(1, 8 * 20, 3):
        rig.configure(32, 20)
        rig.bench.send(rig.frame(32, 20))
        rig.bench.run(clocks)
        rig.bench.reset()
        rig.verify([rig.case(rig.frame(32, 20))])


@pytest.mark.parametrize("stall", [0, 0.5])
@pytest.mark.parametrize(
    ("left", "top", "width", "height"),
    [
        (37, 0, 16, 16),
        (0, 26, 16, 16),
        (30, 30, 40, 40),
        (900, 0, 16, 16),
        (0, 900, 16, 16),
        (37, 25, 16, 16),
    ],
)
def test_rtl_survives_a_window_outside_the_frame(design, stall, left, top, width, height):
    rig = Rig(design, stall=stall)
    bench = rig.bench
    rig.configure(52, 41)
    place = {"bypass": 0, "left": left, "top": top, "width": width, "height": height}
    for name, word in place.items():
        bench.write(f"crop.{name}", word)
    bench.commit()
    sizes = dict.fromkeys(design.pipeline.formats, Geometry(width, height))
    marks = np.zeros((41, 13), np.uint8)
    marks[0, 0], marks[:, -1] = 1, 2
    for _ in range(2):
        bench.simulation.expect(sizes | {"raw": Geometry(52, 41)})
        bench.simulation.send(RAW, marks)
    bench.wait_for("system.frames_out", 2)
    bench.wait_for("system.idle", 1)
    inside = RAW[top : top + height, left : left + width]
    whole_beats = inside[:, : inside.shape[1] // 4 * 4]
    got = bench.pictures["crop"][1][: len(inside), : whole_beats.shape[1], 0]
    assert np.array_equal(got, whole_beats)
    assert not bench.statistics["aec"]


def test_rtl_passes_on_a_repair_below_the_window(design):
    rig = Rig(design)
    rig.model.retune(window(0, 0, 16, 16))
    rig.configure(52, 41)
    marks = np.zeros((41, 13), np.uint8)
    marks[0, 0], marks[:, -1] = 1, 2
    rig.bench.expect(Geometry(52, 41))
    rig.bench.simulation.send(RAW.ravel()[:-4], np.append(marks.ravel()[:-2], np.uint8(2)))
    rig.bench.wait_for("system.frames_out", 1)
    rig.bench.wait_for("system.idle", 1)
    assert (rig.bench.read("system.short_lines"), len(rig.bench.statistics["aec"])) == (1, 0)


def test_rtl_drops_a_size_that_would_break_later_blocks(design):
    bench = Rig(design).bench
    for register, word in (("crop.width", 0), ("crop.width", 18), ("crop.height", 3)):
        bench.write(register, word)
        assert bench.read(register) == 16


def test_verify_fits_the_core_to_the_window_before_it_builds():
    window = {"crop.width": 18, "crop.height": 16}
    assert chosen_scenario(RAW, pipeline="classic_crop", settings=window).pipeline.params.ppc == 2
