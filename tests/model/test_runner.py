"""What a caller of `Runner` can rely on."""

import sys
import threading
import tracemalloc

import numpy as np
import pytest

from tests import oracle
from tests.model_cases import alone, on_every_path, picture, scene
from unglare.model import native
from unglare.model.errors import InputError
from unglare.model.pipeline_file import load_pipeline, parse_pipeline
from unglare.model.runner import Runner
from unglare.model.tuning import Tuning

CLASSIC = load_pipeline()
FRAME = scene(np.random.default_rng(0), (20, 42), bits=8)
DARK = np.full((16, 16), 20, np.uint16)


def test_pictures_come_by_the_names_asked_for():
    names = ("raw", "bloom", "demosaic", "wb_gamma", "rgb")
    pictures = Runner(CLASSIC, streams=names).process(FRAME).pictures
    assert {name: (it.shape[2], it.dtype) for name, it in pictures.items()} == {
        "raw": (1, np.uint16),
        "bloom": (1, np.uint16),
        "demosaic": (3, np.uint16),
        "wb_gamma": (3, np.uint8),
        "rgb": (3, np.uint8),
    }
    assert all(it.flags.c_contiguous for it in pictures.values())
    np.testing.assert_array_equal(pictures["raw"][..., 0], FRAME)
    np.testing.assert_array_equal(Runner(CLASSIC).process(FRAME).pictures["rgb"], pictures["rgb"])


def test_statistics_need_no_picture():
    result = Runner(CLASSIC, streams=[]).process(FRAME)
    assert result.pictures == {}
    assert result.statistics == Runner(CLASSIC).process(FRAME).statistics


def test_a_later_frame_leaves_an_earlier_result_alone():
    runner = Runner(CLASSIC)
    first = runner.process(FRAME)
    kept = first.pictures["rgb"].copy()
    runner.process(FRAME * 2)
    np.testing.assert_array_equal(first.pictures["rgb"], kept)
    assert first.statistics["aec"]["frame"] == 1


def test_links_carry_one_frame_into_the_next():
    runner = Runner(CLASSIC, Tuning().with_settings({"bloom.black": "1,2,3,4"}))
    first, second = runner.process(DARK).words, runner.process(DARK).words
    assert (first["bloom"]["gain"], first["bloom"]["p98"], first["aec"]["black"]) == (64, 255, 2)
    assert (second["bloom"]["gain"], second["bloom"]["p98"]) == (66, 5)


def test_a_manual_gain_applies_from_the_first_frame():
    runner = Runner(CLASSIC, Tuning().with_settings({"aec.enable": False, "aec.gain": 2}))
    assert runner.process(DARK).words["bloom"]["gain"] == 128


def test_retune_keeps_the_state_and_reset_drops_it():
    runner = Runner(CLASSIC)
    runner.process(DARK)
    runner.retune(Tuning().with_settings({"aec.slew": 1 / 64}).with_sensor(bayer="bggr"))
    assert runner.bayer == "bggr"
    assert runner.process(DARK).statistics["aec"]["gain"] == 67
    runner.reset()
    assert runner.state == Runner(CLASSIC).state


def test_vector_kernels_run_where_the_depth_allows():
    if "avx2" not in native.available_paths():
        pytest.skip("this processor has no AVX2")
    assert "plain" not in Runner(CLASSIC).kernels.values()
    assert set(Runner(CLASSIC, vector=False).kernels.values()) == {"plain"}
    assert Runner(load_pipeline(bits=16)).kernels["bloom"] == "plain"


@pytest.mark.parametrize("threads", [1, 5])
def test_a_fork_with_meters_at_several_depths(threads):
    chain = {"a": "raw", "b": "a", "c": "b"}
    blocks = {name: {"type": "bloom", "from": source} for name, source in chain.items()}
    blocks |= {"colour": {"type": "demosaic", "from": "a"}, "meter": {"type": "aec", "from": "b"}}
    document = {"format_version": 1, "name": "fork", "inputs": {"raw": "mosaic"}}
    document["outputs"] = {"out": "c"}
    document["blocks"] = {n: {**t, "slot": i} for i, (n, t) in enumerate(blocks.items(), 1)}
    runner = Runner(parse_pipeline(document, "fork"), streams=["c", "colour"], threads=threads)
    raw = scene(np.random.default_rng(1), (61, 40), 10)
    result = runner.process(raw)

    a = oracle.bloom(raw, runner.words["a"])
    b = oracle.bloom(a, runner.words["b"])
    np.testing.assert_array_equal(result.pictures["c"][..., 0], oracle.bloom(b, runner.words["c"]))
    np.testing.assert_array_equal(result.pictures["colour"], oracle.demosaic(a))
    assert result.statistics["meter"] == oracle.aec(b, runner.words["meter"], oracle.AEC_RESET)[0]


def unaligned(frame):
    return np.frombuffer(b"\0" + frame.tobytes(), np.uint16, offset=1).reshape(frame.shape)


@on_every_path
@pytest.mark.parametrize(
    "disguise",
    [
        *(pytest.param(lambda f, t=t: f.astype(t), id=t) for t in ("u1", ">u2", "i2", "i8", "u8")),
        pytest.param(np.asfortranarray, id="columns"),
        pytest.param(lambda f: f.repeat(2, axis=1)[:, ::2], id="strided"),
        pytest.param(lambda f: f[::-1].copy()[::-1], id="upwards"),
        pytest.param(lambda f: np.pad(f, 3, constant_values=65535)[3:-3, 3:-3], id="padded"),
        pytest.param(lambda f: f[..., None], id="one channel"),
        pytest.param(lambda f: f.tolist(), id="lists"),
        unaligned,
    ],
)
def test_any_integer_layout_gives_the_same(path, disguise):
    runner = alone("demosaic", path)
    np.testing.assert_array_equal(picture(runner, disguise(FRAME)), oracle.demosaic(FRAME))


def test_a_read_only_map_with_padded_rows_is_not_copied(tmp_path):
    np.zeros((1000, 1024), np.uint16).tofile(tmp_path / "frame")
    frame = np.memmap(tmp_path / "frame", np.uint16, "r", shape=(1000, 1024))[:, :1000]
    runner = Runner(CLASSIC, streams=[])

    def peak(frame):
        tracemalloc.start()
        runner.process(frame)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    assert peak(frame) < frame.nbytes / 10 < frame.nbytes < peak(frame.T)


def test_other_threads_run_meanwhile():
    runner, frame = Runner(CLASSIC, threads=1, vector=False), np.zeros((512, 512), np.uint16)
    runner.process(frame)
    go, ran = threading.Event(), []
    other = threading.Thread(target=lambda: go.wait() and ran.append(True))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # so the other thread runs only if this one gives up the lock
    try:
        other.start()
        go.set()
        assert not ran
        assert any(runner.process(frame) and ran for _ in range(200))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_nothing_holds_on_to_the_frame():
    runner, frame = Runner(CLASSIC), FRAME.copy()
    references = sys.getrefcount(frame)
    runner.process(frame)
    assert sys.getrefcount(frame) == references


@on_every_path
@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(("x", "y"), [(0, 0), (31, 9), (41, 19)])
def test_one_sample_too_large_is_found_and_changes_no_state(path, threads, x, y):
    runner, frame = Runner(CLASSIC, threads=threads), FRAME.copy()
    runner.path, frame[y, x] = path, 1024
    with pytest.raises(InputError, match=f"x={x}, y={y} is 1024.*shift the frame down to 10 bits"):
        runner.process(frame)
    assert runner.state == Runner(CLASSIC).state


@on_every_path
def test_a_colour_sample_too_large_indexes_no_table(path):
    with pytest.raises(InputError, match="is 65535"):
        alone("wb_gamma", path, bits=8).process(np.full((16, 16, 3), 65535, np.uint16))


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (np.zeros((16, 16)), "integers, not float64"),
        (np.zeros((16, 16), bool), "integers, not bool"),
        (np.zeros(256, int), r"shape \(height, width\), not \(256,\)"),
        (np.zeros((16, 16, 3), int), r"not \(16, 16, 3\)"),
        (np.zeros((16, 17), int), "17x16.*width must be even"),
        (np.zeros((15, 16), int), "at least 16"),
        (np.zeros((0, 0), int), "at least 16"),
        (np.zeros((16, 2**19 + 2), np.uint16), "at most"),
        (np.full((16, 16), 65536 + 5), "is 65541"),
        (np.full((16, 16), -1), "is -1.*clip the frame at 0"),
    ],
)
def test_a_wrong_frame_is_explained(frame, message):
    with pytest.raises(InputError, match=message):
        Runner(CLASSIC).process(frame)


@pytest.mark.parametrize(
    ("instance", "words", "message"),
    [
        ("bloom", {"black_r": 1024}, "bloom.black_r must be a whole number from 0 to 1023"),
        ("bloom", {"enable": -1}, "from 0 to 1, not -1"),
        ("aec", {"slew": 2.0}, "aec.slew must be a whole number"),
        ("aec", {"slow": 2}, "did you mean 'slew'"),
        ("wb_gamma", {"red": (0,) * 255}, "256 whole numbers"),
        ("wb_gamma", {"red": (256,) * 256}, "from 0 to 255"),
        ("wb_gamma", {"red": 7}, "256 whole numbers"),
    ],
)
def test_a_word_that_does_not_fit_is_refused(instance, words, message):
    runner = Runner(CLASSIC)
    runner.process(FRAME)
    runner.words[instance] |= words
    with pytest.raises(InputError, match=message):
        runner.process(FRAME)


def test_a_table_changed_in_place_is_seen():
    table = [0] * 256
    runner, rgb = alone("wb_gamma", "plain", red=table), np.zeros((16, 16, 3), int)
    runner.process(rgb)
    table[0] = 9
    assert picture(runner, rgb)[0, 0, 0] == 9


def test_wrong_options_are_explained():
    with pytest.raises(InputError, match="did you mean 'bloom'"):
        Runner(CLASSIC, streams=["blom"])
    with pytest.raises(InputError, match="threads must be at least 1"):
        Runner(CLASSIC, threads=0)
    with pytest.raises(InputError, match="unknown Bayer order 'rgbg'"):
        alone("demosaic", "plain", bayer="rgbg").process(FRAME)
    with pytest.raises(InputError, match="unknown path on this processor 'neon'"):
        alone("demosaic", "neon").process(FRAME)


@pytest.mark.parametrize(
    ("state", "words"),
    [
        ({"frame": "1"}, "aec.frame must be a whole number"),
        ({"frame": 2**63}, "aec.frame must be a whole number"),
        ({"frame": None}, "aec.frame is missing"),
        ({"gian": 64}, "did you mean 'gain'"),
        ({"gain": 1.5}, "gain must be a whole number"),
        ({"gain": -1}, "gain must be a whole number"),
    ],
)
def test_a_bad_state_is_named(state, words):
    runner = Runner(CLASSIC)
    changed = runner.state["aec"] | state
    runner.state["aec"] = {name: it for name, it in changed.items() if it is not None}
    with pytest.raises(InputError, match=words):
        runner.process(np.zeros((16, 16), np.uint16))
