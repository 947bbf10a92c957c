"""Values that follow the gain or the light, and one file for every pipeline."""

import json
import tomllib

import pytest

from unglare.model.errors import InputError
from unglare.model.pipeline_file import load_pipeline
from unglare.model.tuning import Tuning, parse_tuning, tuning_document

STANDARD = load_pipeline("standard")
LOCUS = "wb = { kelvin = [6000, 3000], values = [[2, 1, 1.5], [1, 1, 2.5]] }"


def load(text):
    return parse_tuning(tomllib.loads(f"format_version = 1\n{text}"), "mine.toml")


@pytest.mark.parametrize("table", ["awb", "sensor"])
@pytest.mark.parametrize(
    ("kelvin", "wb"),
    [(2000, (1, 1, 2.5)), (4000, (1.5, 1, 2)), (None, (1.8, 1, 1.7)), (9000, (2, 1, 1.5))],
)
def test_kelvin_is_interpolated_in_mired_and_held(table, kelvin, wb):
    tuning = load(f"[{table}]\n{LOCUS}").at(kelvin=kelvin)
    assert tuning.value("awb.wb", STANDARD) == pytest.approx(wb)
    assert tuning.index("awb.wb", STANDARD) == ("kelvin", (3000, 6000))
    assert tuning.words(STANDARD) == Tuning().with_settings({"awb.wb": wb}).words(STANDARD)


@pytest.mark.parametrize(
    ("key", "values", "middle"),
    [
        ("matrix.saturation", "[1, 0.5]", 0.75),
        ("awb.inertia", "[1, 4]", 2),
        ("shading.gains", "[[[1, 2]], [[3, 2]]]", ((2, 2),)),
    ],
)
def test_gain_is_interpolated_in_stops(key, values, middle):
    tuning = Tuning().with_settings({key: f"{{ gain = [1, 16], values = {values} }}"})
    assert tuning.at(gain=4).value(key, STANDARD) == middle


def test_the_sensor_s_black_follows_its_gain_at_any_depth():
    base = load("[sensor]\nbits = 12\nblack = { gain = [1, 4], values = [240, 256] }")
    tuning = Tuning().with_sensor(bits=10, gain=2).over(base, STANDARD)
    assert tuning.value("black.level", STANDARD) == (62,) * 4
    assert tuning.at(gain=8).value("black.level", STANDARD) == (64,) * 4
    assert tuning.value("denoise.sensor_gain", STANDARD) == 2
    assert parse_tuning(json.loads(json.dumps(tuning_document(tuning))), "again") == tuning
    assert tuning.with_sensor(black=3).index("black.level", STANDARD) is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[awb]\nenable = { gain = [1], values = [true] }", "only numbers can be indexed"),
        ("[awb]\nwb = { kelvn = [3000], values = [1] }", "awb.wb must be indexed as"),
        ("[awb]\nwb = { kelvin = 3000, values = 1 }", "must be indexed as"),
        ("[awb]\nwb = { kelvin = [3000], values = [1, 1, 2] }", "1 in kelvin and 3 in values"),
        ("[awb]\nwb = { kelvin = [], values = [] }", "one value for each"),
        ("[awb]\nwb = { kelvin = [30], values = [1] }", "a kelvin that must be a number from"),
        ("[awb]\nwb = { gain = [2, 2], values = [1, 2] }", "same gain twice"),
        ("[awb]\nwb = { gain = [1, 8], values = [1, 99] }", "at gain 8 must be"),
        ("[shading]\ngains = { gain = [1, 2], values = [[[1]], [[1, 1]]] }", "different sizes"),
        ("[sensor]\nblack = { gain = [1], values = [-1] }", r"\[sensor\]: black at gain 1 must"),
        ("[sensor]\ngain = 0", "gain should be a number from 1 to 4096"),
        ("[sensor]\nkelvin = true", "kelvin should be a number from 1500"),
    ],
)
def test_a_fault_is_explained(text, message):
    with pytest.raises(InputError, match=f"mine.toml: .*{message}"):
        load(text).words(STANDARD)


@pytest.mark.parametrize("name", ["classic", "night"])
def test_a_file_serves_every_pipeline(name):
    pipeline, tuning = load_pipeline(name), load(f"[sensor]\n{LOCUS}\n[matrix]\nsaturation = 2")
    stacked = Tuning().at(kelvin=3000).over(tuning, pipeline)
    assert stacked.words(pipeline) == Tuning().with_sensor(wb=(1, 1, 2.5)).words(pipeline)
    assert stacked.unused(pipeline) == ["matrix.saturation"]
    with pytest.raises(InputError, match=r"did you mean 'matrix\.saturation'"):
        load("[matrix]\nsaturaton = 2").words(pipeline)
    with pytest.raises(InputError, match="give --pipeline standard"):
        Tuning().with_settings({"matrix.saturation": 1}).over(tuning, pipeline).words(pipeline)
