"""`calibrate` on real captures. The picture that `run` then writes is judged on its own."""

import colour
import cv2
import numpy as np
import pytest

import unglare

CHART = colour.CCS_COLOURCHECKERS["ColorChecker24 - After November 2014"]
WANTED = colour.XYZ_to_Lab(colour.xyY_to_XYZ(list(CHART.data.values())), CHART.illuminant)
HDRISP = "hdrisp_checker_1920x1080_mipi_raw10_bggr.raw", 64
INFINITE = "infinite_checker_1920x1080_12bit_bggr.raw", 0
TINYDNG = "tinydng_colorchart.dng", None
OUTDOOR = "infinite_outdoor2_2592x1536_8bit_grbg.raw", 12.5


def mean_error(file, corners):
    """In the chart's own Lab, at the exposure that suits the picture best."""
    outline = np.float32([(0, 0), (60, 0), (60, 40), (0, 40)])
    view = cv2.getPerspectiveTransform(np.float32(corners), outline * 4)
    chart = cv2.warpPerspective(cv2.imread(str(file)), view, (240, 160))[..., ::-1] / 255
    patches = chart.reshape(4, 40, 6, 40, 3)[:, 13:27, :, 13:27].mean(axis=(1, 3)).reshape(24, 3)
    light = colour.sRGB_to_XYZ(patches, CHART.illuminant, "Bradford")
    seen = colour.XYZ_to_Lab(np.geomspace(0.5, 16, 200)[:, None, None] * light, CHART.illuminant)
    return colour.delta_E(seen, WANTED, "CIE 2000").mean(axis=1).min()


@pytest.mark.parametrize(
    ("name", "black", "even_out"),
    [
        (*HDRISP, True),
        (*OUTDOOR, True),
        (*INFINITE, False),
        (*TINYDNG, False),
        pytest.param(*INFINITE, True, marks=pytest.mark.long),
        pytest.param(*TINYDNG, True, marks=pytest.mark.long),
    ],
)
def test_a_real_chart(shared_data, tmp_path, name, black, even_out):
    raw, tuning, picture = shared_data / "raw" / name, tmp_path / "cam.toml", tmp_path / "a.png"
    measured = unglare.calibrate("colour", raw, tuning, black=black, even_out=even_out).measured
    assert measured["delta_e"]["left_out"] <= 4 < measured["delta_e"]["before"]

    settings = {"awb.enable": False, "aec.enable": False, "tone.bypass": True, "gamma.knots": []}
    params = {"bits": 12}  # at 10, a dark chart in 14 bits has only a few counts
    own_wb = {"wb": measured["wb"]} if name.endswith(".dng") else {}
    unglare.run(
        raw,
        picture,
        pipeline="standard",
        tuning=tuning,
        settings=settings,
        params=params,
        frames=1,
        **own_wb,
    )
    error = mean_error(picture, measured["corners"])
    assert error <= 4
    assert error == pytest.approx(measured["delta_e"]["pipeline"], abs=0.5)


def test_a_real_dark_frame(shared_data, tmp_path):
    raw = shared_data / "raw" / "infinite_dark_1920x1080_12bit_bggr.raw"
    measured = unglare.calibrate("black", raw, tmp_path / "cam.toml").measured
    assert measured["bad_columns"] == [1919]
    frame = np.fromfile(raw, "<u2").reshape(1080, 1920)
    assert frame.mean() > 3.4
    assert measured["black"] == pytest.approx([frame[:, :1900].mean()] * 4, abs=0.05)
