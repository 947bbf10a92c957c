"""The real captures in the shared data."""

import hashlib
import json
from pathlib import Path

import numpy as np
import pytest

import unglare
from tests.raw_cases import jetson, mipi, padded

long = pytest.mark.long
DUMPS = ["flower", "hdrisp", "infinite_checker", "infinite_dark", "infinite_outdoor2"]
OTHERS = ["fastvideo", "halide", "stf", "tinydng"]


@pytest.fixture
def capture(request, shared_data):
    index = json.loads((shared_data / "raw" / "index.json").read_text())["files"]
    assert len(index) == len(DUMPS + OTHERS)
    [entry] = (entry for entry in index if entry["file"].startswith(request.param))
    return {**entry, "path": shared_data / "raw" / entry["file"], "bayer": entry["bayer"].lower()}


@pytest.mark.parametrize("capture", DUMPS + OTHERS[:-1], indirect=True)
def test_opens_by_its_name_alone_and_raises_no_doubt(capture, caplog):
    clip = unglare.open_raw(capture["path"])
    assert (clip.bits, clip.sensor.bayer) == (capture["bits"], capture["bayer"])
    assert all("from the name" in it or "clipped" in it for it in caplog.messages)
    if capture["max"] >> clip.bits:
        clip = unglare.open_raw(capture["path"], bits=16)
    [frame] = clip.frames()
    assert frame.shape == (capture["height"], capture["width"])
    digest = hashlib.sha256(frame.astype("<u2").tobytes()).hexdigest()
    assert digest == capture["decoded_u16le_sha256"]


@pytest.mark.parametrize("capture", ["tinydng"], indirect=True)
def test_dng_gives_its_active_area_and_levels(capture):
    clip, area = unglare.open_raw(capture["path"]), capture["active_area"]
    assert clip.sensor.size == (area["width"], area["height"])
    assert (clip.bits, clip.sensor.bayer) == (capture["bits"], capture["bayer"])
    assert clip.sensor.black == (capture["black_level"],) * 4
    assert clip.sensor.white == capture["white_level"]
    assert clip.sensor.wb == pytest.approx((2.477, 1, 2.477 / 1.462), abs=1e-3)
    assert next(clip.frames()).max() == capture["max"]


def assert_found(found, capture, bits, packing):
    dark = "dark" in capture["file"]
    if dark and found["confidence"]["width"] == "unsure":
        return
    assert (found["width"], found["height"]) == (capture["width"], capture["height"])
    assert found["packing"] == packing
    assert found["bits"] == bits
    if dark:
        assert found["confidence"]["bayer"] == "unsure"
    else:
        assert capture["bayer"] in (found["bayer"], found["bayer_alternative"])


@pytest.mark.parametrize("capture", DUMPS, indirect=True)
def test_inspect_under_a_meaningless_name(cli, capture):
    Path("x").symlink_to(capture["path"])
    found = cli("inspect x --json").json
    assert found["confidence"]["width"] != "unsure"
    assert_found(found, capture, capture["bits"], capture["packing"].partition("_")[0])


@long
@pytest.mark.parametrize("capture", DUMPS, indirect=True)
@pytest.mark.parametrize("form", ["u16be", "jetson", "pi", "mipi14"])
def test_inspect_repacked(cli, capture, form):
    def at(bits):
        [frame] = unglare.open_raw(capture["path"]).frames(bits=bits)
        spare = max(0, bits - min(capture["bits"], 10))  # a sensor's lowest bits are noise
        return frame | np.random.default_rng(0).integers(0, 2**spare, frame.shape, np.uint16)

    stride = capture["width"] * 3 // 2 + 64
    stored, bits, packing = {
        "u16be": lambda: (at(12).astype(">u2"), 12, "u16be"),
        "jetson": lambda: (jetson(at(12), 12, 3), 12, "u16le"),
        "pi": lambda: (np.tile(padded(mipi(at(12), 12), stride), (3, 1)), 12, "mipi"),
        "mipi14": lambda: (mipi(at(14), 14), 14, "mipi"),
    }[form]()
    stored.tofile("x")
    assert_found(cli("inspect x --json").json, capture, bits, packing)


@pytest.mark.parametrize(
    "capture",
    [it if it == "halide" else pytest.param(it, marks=long) for it in DUMPS + OTHERS],
    indirect=True,
)
def test_verilog_matches_the_model(capture):
    verdict = unglare.verify(capture["path"])
    assert (verdict.frames, verdict.mismatches) == (2, 0)
