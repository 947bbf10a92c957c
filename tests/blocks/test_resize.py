import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.model_cases import cases, picture, tuned_alone
from unglare.model.errors import InputError
from unglare.model.pipeline_file import block_alone
from unglare.model.stream import Format
from unglare.rtl.composer import compose
from unglare.testing.rig import Rig, lone_block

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
    rig.verify(rig.case(it, words=words(size, n)) for it, size in frames for n in range(3))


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


@pytest.mark.long
def test_the_output_may_be_built_larger_than_the_input():
    larger = {"max_width": 256, "max_height": 200}
    rig = Rig(compose(block_alone("resize", Format("mono", 12, 2, 32, 20), params=larger)))
    rig.verify(rig.case(rig.frame(32, 20), words=words((256, 200), n)) for n in range(3))
