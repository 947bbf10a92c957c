"""Tuning files, with their controls and their `[sensor]`."""

import pytest

from unglare.model.errors import InputError
from unglare.model.pipeline_file import load_pipeline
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
        ("[sensor]\nblack = 4096", "does not fit 10 bits"),
    ],
)
def test_a_fault_is_explained(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text).words(CLASSIC)


def test_a_file_that_cannot_be_read_is_explained(load, tmp_path):
    with pytest.raises(InputError, match=r"cannot read .*absent\.toml: No such file"):
        load_tuning(tmp_path / "absent.toml")
    with pytest.raises(InputError, match="Is a directory"):
        load_tuning(tmp_path)
    with pytest.raises(InputError, match="save it as UTF-8"):
        load("# café", "latin-1")
