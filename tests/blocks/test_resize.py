from dataclasses import replace
from itertools import product

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.model_cases import cases, picture, pipeline_of, tuned_alone
from unglare import Tuning, export
from unglare.harness.verification import Case
from unglare.model.errors import InputError
from unglare.model.pipeline_file import block_alone
from unglare.model.stream import Format
from unglare.rtl.composer import compose
from unglare.testing.rig import Rig, lone_block
from unglare.testing.stimulus import STYLES

pytestmark = pytest.mark.usefixtures("quick_builds")

METHODS = ("nearest", "bilinear", "area")
sizes = st.tuples(st.integers(8, 100).map(lambda pairs: 2 * pairs), st.integers(16, 70))


def resized(frame, size, method, bits=8, threads=1):
    settings = {"width": size[0], "height": size[1], "method": method}
    return picture(tuned_alone("resize", settings, bits=bits, threads=threads), frame).astype(int)


def by_opencv(frame, size, method):
    """A side at a time, since OpenCV gives up on areas if either side grows."""
    result = frame.astype(np.float64)
    for step in ((frame.shape[1], size[1]), size):
        shrinks = method == "area" and step[0] * step[1] < result[..., 0].size
        result = cv2.resize(
            result, step, None, 0, 0, cv2.INTER_AREA if shrinks else cv2.INTER_LINEAR
        )
    return np.rint(result)


@pytest.mark.parametrize("method", METHODS[1:])
@given(case=cases, size=sizes)
def test_within_a_code_of_opencv(method, case, size):
    frame = case.frame(3)
    error = resized(frame, size, method, case.bits, case.threads) - by_opencv(frame, size, method)
    assert np.abs(error).max() <= max(1, 2**case.bits * 2e-4)


@given(case=cases, size=sizes)
def test_nearest_takes_the_pixel_that_it_should(case, size):
    frame = case.frame(3)
    x, y = (np.arange(to) * frame.shape[1 - axis] // to for axis, to in enumerate(size))
    np.testing.assert_array_equal(resized(frame, size, "nearest", case.bits), frame[y][:, x])


@pytest.mark.parametrize(
    ("method", "flag"),
    [("nearest", cv2.INTER_NEAREST), ("bilinear", cv2.INTER_LINEAR), ("area", cv2.INTER_AREA)],
)
@pytest.mark.parametrize("size", [(1280, 720), (640, 480), (224, 224), (16, 16)])
def test_1080p_equals_one_call_of_opencv(method, flag, size):
    frame = np.random.default_rng(0).integers(0, 256, (1080, 1920, 3), np.uint8)
    expected = cv2.resize(frame, size, interpolation=flag)
    assert np.abs(resized(frame, size, method) - expected).max() <= 1


@pytest.mark.parametrize("method", METHODS)
def test_the_same_size_changes_nothing(method):
    frame = np.random.default_rng(0).integers(0, 2**16, (21, 34, 3))
    np.testing.assert_array_equal(resized(frame, (34, 21), method, 16), frame)


def test_half_a_size_is_refused():
    with pytest.raises(InputError, match="640x0"):
        tuned_alone("resize", {"width": 640})


def words(size, method):
    return {"resize": {"bypass": 0, "method": method, "width": size[0], "height": size[1]}}


def case_at(rig, frame, size, method):
    """`rig.case` would change the size to a small one."""
    rig.model.words = words(size, method)
    return Case.of(rig.model, frame)


@pytest.mark.parametrize("ppc", [1, 4])
def test_the_verilog_at_the_greatest_ratios(ppc):
    rig, wide, tall, least = (
        Rig(lone_block("resize", ppc), stall=0.2),
        (1920, 16),
        (16, 2160),
        (16, 16),
    )
    pairs = [(wide, least), (tall, least), (least, wide), (least, tall), (tall, wide)]
    pairs += [(wide, (1916, 17)), ((1916, 17), wide)]
    frames = [(rig.frame(*given), size) for given, size in pairs]
    frames += [(np.full_like(frame, 1023), size) for frame, size in frames[:2]]
    rig.verify(case_at(rig, it, size, n) for it, size in frames for n in range(3))


@pytest.mark.parametrize("ppc", [1, 4])
@pytest.mark.parametrize("method", range(3), ids=METHODS)
def test_a_picture_that_does_not_grow_never_holds_up_its_source(ppc, method):
    rig = Rig(lone_block("resize", ppc))
    for size in ((64, 20), (60, 19), (44, 17), (16, 16)):
        rig.model.words = words(size, method)
        rig.configure(64, 20)
        before = rig.bench.simulation.status.beats_in
        rig.bench.send(rig.frame(64, 20))
        rig.bench.run(20 * 64 // ppc)
        assert rig.bench.simulation.status.beats_in - before == 20 * 64 // ppc
        rig.bench.next_frame()


@pytest.mark.parametrize("ppc", [1, 4])
@pytest.mark.parametrize("method", METHODS)
def test_the_stated_latency_is_the_measured_one(ppc, method):
    design = lone_block("resize", ppc)
    for width, height in ((16, 16), (24, 23), (48, 32), (96, 64), (100, 16), (20, 70)):
        settings = {"resize.width": width, "resize.height": height, "resize.method": method}
        tuning, rig = Tuning().with_sensor(size="96x64").with_settings(settings), Rig(design)
        rig.model.retune(tuning)
        rig.configure(96, 64)
        measured = rig.verify([Case.of(rig.model, rig.frame(96, 64))]).latency_cycles
        assert measured == replace(design, tuning=tuning).latency_cycles


@pytest.mark.parametrize(("height", "holds_up"), [(480, False), (481, True)])
def test_an_export_says_when_it_holds_up_its_source(tmp_path, caplog, height, holds_up):
    settings = {"resize.width": 640, "resize.height": height}
    export(tmp_path / "core", pipeline=pipeline_of("resize"), settings=settings, size="640x480")
    assert caplog.text.count("resize holds up") == holds_up
    page = (tmp_path / "core" / "ug_resize_alone.md").read_text()
    assert ("resize holds up the source" in page) == holds_up


@pytest.mark.parametrize("width", [18, 4000])
def test_a_size_that_its_register_would_drop_is_refused_even_in_bypass(width):
    settings = {"resize.bypass": True, "resize.width": width, "resize.height": 16}
    with pytest.raises(InputError, match=f"resize.width is {width}, .* 16 to 1920 in steps of 4"):
        compose(pipeline_of("resize"), Tuning().with_settings(settings))


@pytest.mark.long
def test_the_output_may_be_built_larger_than_the_input():
    larger = {"max_width": 256, "max_height": 200}
    rig = Rig(compose(block_alone("resize", Format("mono", 12, 2, 32, 20), params=larger)))
    rig.verify(case_at(rig, rig.frame(32, 20), (256, 200), n) for n in range(3))


@pytest.mark.long
@pytest.mark.parametrize("ppc", [1, 8])
def test_the_verilog_at_16_bits_and_any_sizes_up_to_its_limit(ppc):
    rig = Rig(compose(block_alone("resize", Format("mono", 16, ppc, 8192, 8192))), stall=0.1)
    sides = [16, 8192, 8184, *(8 * int(2 ** rig.rng.uniform(1, 10)) for _ in range(3))]

    def cases():
        for index, (side, wanted) in enumerate(product(sides, repeat=2)):
            style, odd = STYLES[index % 3], index % 2
            for method in range(3):
                yield case_at(rig, rig.frame(side, 17, style), (wanted, 16), method)
                yield case_at(rig, rig.frame(16, side, style), (16, max(wanted - odd, 16)), method)

    rig.verify(cases())
