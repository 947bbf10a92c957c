"""Tuning files, with their controls and their `[sensor]`."""

import re
import tomllib
from pathlib import Path

import pytest

from unglare.model.errors import InputError
from unglare.model.pipeline_file import load_pipeline
from unglare.model.sensor import Sensor
from unglare.model.tuning import Tuning, load_tuning, parse_tuning, tuning_document

CLASSIC = load_pipeline()
BLACKS = ("black_r", "black_gr", "black_gb", "black_b")


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "mine.toml").write_text(f"format_version = 1\n{text}", encoding)
        return load_tuning(tmp_path / "mine.toml")

    return load


def test_the_defaults_are_the_specification_s():
    words = Tuning().words(CLASSIC)["aec"]
    names = ("min_gain", "max_gain", "slew", "highlight_limit", "shadow_target", "noise_floor")
    assert [words[name] for name in names] == [16, 96, 2, 240, 10, 8]
    assert (words["over_level"], words["under_level"]) == (1000, 16)


@pytest.mark.parametrize(
    ("key", "value", "word"),
    [
        ("bloom.enable", " OFF", 0),
        ("bloom.bypass", True, 1),
        ("bloom.compare", "Green", 1),
        ("aec.gain", "1.01", 65),
        ("aec.gain", 3.99, 255),
        ("aec.noise_floor", 12.0, 12),
    ],
)
def test_a_value_becomes_its_word(key, value, word):
    instance, name = key.split(".")
    assert Tuning().with_settings({key: value}).words(CLASSIC)[instance][name] == word


@pytest.mark.parametrize(("bits", "word"), [(8, 250), (10, 1000), (16, 64000)])
def test_levels_follow_the_depth(bits, word):
    assert Tuning().words(load_pipeline(bits=bits))["aec"]["over_level"] == word


@pytest.mark.parametrize(
    ("text", "bits", "blacks"),
    [
        ("[sensor]\nblack = 64", 10, [64] * 4),
        ("[sensor]\nblack = 257\nbits = 12", 10, [64] * 4),
        ("[sensor]\nblack = [256, 257, 258, 259]", 12, [256, 257, 258, 259]),
        ("[sensor]\nblack = 64\n[bloom]\nblack = '1, 2, 3, 4'", 10, [1, 2, 3, 4]),
    ],
)
def test_black_comes_from_the_sensor_unless_set(load, text, bits, blacks):
    words = load(text).words(load_pipeline(bits=bits))["bloom"]
    assert [words[name] for name in BLACKS] == blacks


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_from_any_editor_survives_a_round_trip(load, encoding):
    tuning = load("[sensor]\nsize = '64 X 48'\nbayer = 'BGGR'\n[wb_gamma]\ngamma = 2", encoding)
    assert (tuning.sensor.size, tuning.sensor.bayer) == ((64, 48), "bggr")
    assert tuning.settings == {"wb_gamma.gamma": 2}
    assert parse_tuning(tuning_document(tuning), "again") == tuning


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[bloom", "mine.toml is not valid TOML.*"),
        ("gamma = 2", "must be under a heading"),
        ("[bloom]\nenabled = true", "mine.toml: .*did you mean 'bloom.enable'"),
        ("[bloom]\nenable = 2", "bloom.enable must be true or false, not 2"),
        ("[bloom]\ncompare = 'red'", "own or green"),
        ("[bloom]\ngain = 2", "follows aec.gain.*tune aec instead"),
        ("[bloom]\nblack = [1, 2]", "one for each of r, gr, gb, b"),
        ("[aec]\ngain = 4", "from 0 to 3.99"),
        ("[aec]\ngain = nan", "from 0 to 3.99"),
        ("[aec]\ngain = true", "from 0 to 3.99"),
        ("[aec]\nnoise_floor = 1.5", "a whole number"),
        ("[aec]\nmin_gain = 2", r"min_gain \(2\) is above max_gain \(1.5\)"),
        ("[wb_gamma]\ngamma = 0", "from 0.1 to 10"),
        ("[sensor]\nbayer = 'rgb'", "should be 'rggb'"),
        ("[sensor]\nsize = '1080p'", "WIDTHxHEIGHT"),
        ("[sensor]\nsize = 1080", "WIDTHxHEIGHT"),
        ("[sensor]\nsize = [1920]", "WIDTHxHEIGHT"),
        ("[sensor]\nbist = 12", "did you mean 'bits'"),
        ("[sensor]\nframe-bytes = 12", "did you mean 'frame_bytes'"),
        ("[sensr]\nbits = 12", "mine.toml: .*did you mean 'sensor.bits'"),
        ("[Sensor]\nbits = 12", "mine.toml: .*did you mean 'sensor.bits'"),
        ("[sensor]\nstride = true", "stride should be a whole number"),
        ("[sensor]\nformat = 'SRGGB8P'", r"\[sensor\]: format should be .*, not 'SRGGB8P'"),
        ("[sensor]\nformat = 'PGAA'", "format should be"),
        ("[sensor]\nformat = 'BGGR_PISP_COMP1'", "capture it uncompressed"),
        ("[sensor]\nbayer = rggb  # red first", 'line 3.*; write bayer = "rggb"$'),
        ("[sensor]\nbayer = \u201crggb\u201d", 'write bayer = "rggb"$'),
        ("[sensor]\nsize = 1920x1080", 'write size = "1920x1080"$'),
        ("[sensor]\nbits: 12", "write bits = 12$"),
        ("[bloom]\nenable = True", "write enable = true$"),
        ("[sensor]\nbits = 10\nbits = 12", "there already"),
        ("[sensor]\nblack = 64\nwhite = 64", "not above the black level"),
        ("[sensor]\nblack = 4096", "does not fit 10 bits"),
    ],
)
def test_a_fault_is_explained(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text).words(CLASSIC)


@pytest.mark.parametrize("ending", ["\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("version", ["1", "1.0", "'1'"])
def test_a_file_as_it_is_typed_or_pasted(tmp_path, ending, version):
    lines = [f"format_version = {version}", "[sensor]", "bits\u00a0= 12.0", "packing = ' MIPI'"]
    (tmp_path / "mine.toml").write_bytes(ending.join(lines).encode("utf-8-sig"))
    assert load_tuning(tmp_path / "mine.toml").sensor.facts == {"bits": 12, "packing": "mipi"}


@pytest.mark.parametrize("size", ["1920X1080", " 1920 * 1080", [1920, 1080], [1920.0, 1080.0]])
def test_a_size_in_any_spelling(size):
    assert Tuning().with_sensor(size=size).sensor.size == (1920, 1080)


def test_a_misspelt_version_is_named():
    with pytest.raises(InputError, match="mine: unknown key 'Format-Version'; did you mean"):
        parse_tuning({"Format-Version": 1}, "mine")


@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("BA81", (8, "bggr", "u8")),
        ("ba10", (10, "grbg", "u16le")),
        ("pgCC", (12, "grbg", "mipi")),
        ("pGEE", (14, "gbrg", "mipi")),
        ("BYR2", (16, "bggr", "u16le")),
        ("V4L2_PIX_FMT_SGBRG10P", (10, "gbrg", "mipi")),
        ("SRGGB12_CSI2P", (12, "rggb", "mipi")),
        ("MEDIA_BUS_FMT_SBGGR10_1X10", (10, "bggr", None)),
    ],
)
def test_a_format_stands_for_three_keys(name, facts):
    sensor = Tuning().with_sensor(format=name).sensor
    assert (sensor.bits, sensor.bayer, sensor.packing) == facts
    assert Tuning().with_sensor(format=name, bayer="gbrg").sensor.bayer == "gbrg"


@pytest.mark.parametrize(
    ("name", "bits", "bayer", "black"),
    [("imx290", 10, "rggb", 60), ("IMX291", 12, "rggb", 240), ("ov5640", 10, "bggr", 16)],
)
def test_built_in_tunings_at_either_depth(name, bits, bayer, black):
    pipeline = load_pipeline(bits=bits)
    tuning = Tuning().with_sensor(bits=bits).over(load_tuning(name), pipeline)
    assert tuning.sensor.bayer == bayer
    assert tuning.words(pipeline)["bloom"]["black_gr"] == black


def test_facts_on_top_replace_what_stands_for_them_below(load):
    base = load("[sensor]\nshift = 3\n[bloom]\nblack = 5\n[wb_gamma]\nwb = 3\ngamma = 1")
    tuning = Tuning().with_sensor(black=9, wb=2, align="lsb").over(base, CLASSIC)
    words = tuning.words(CLASSIC)
    assert (words["bloom"]["black_r"], words["wb_gamma"]["blue"][10]) == (9, 20)
    assert tuning.sensor.lowest_bit(12) == 0


@pytest.mark.parametrize(("white", "gain"), [(1023, 1), (4095, 1), (523, 2)])
def test_white_level_is_brought_to_full_scale(white, gain):
    tuning = Tuning().with_sensor(black=23, white=white).with_settings({"wb_gamma.wb": 1.5})
    expected = Tuning().with_settings({"wb_gamma.wb": 1.5 * gain})
    assert tuning.words(CLASSIC)["wb_gamma"] == expected.words(CLASSIC)["wb_gamma"]


def test_the_manual_s_examples_load(tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "tuning.md").read_text()
    tuning, indexed, pipeline = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    for name, text in (("tuning.toml", tuning), ("pipeline.toml", pipeline)):
        (tmp_path / name).write_text(text)
    assert load_tuning(tmp_path / "tuning.toml").words(CLASSIC)["bloom"]["black_r"] == 60
    assert parse_tuning(tomllib.loads(indexed), "").at(gain=4).sensor.black == (62,) * 4
    assert list(load_pipeline(tmp_path / "pipeline.toml").instances)[-1] == "wb_gamma"
    assert all(f"| `{key}` |" in manual for key in Sensor.model_fields)


def test_a_file_that_cannot_be_read_is_explained(load, tmp_path):
    with pytest.raises(InputError, match=r"cannot read .*absent\.toml: No such file"):
        load_tuning(tmp_path / "absent.toml")
    with pytest.raises(InputError, match="Is a directory"):
        load_tuning(tmp_path)
    with pytest.raises(InputError, match="save it as UTF-8"):
        load("# café", "latin-1")
