"""The pictures that `standard` gives untuned, and the ways in which users change it."""

import cv2
import numpy as np
import pytest

import unglare
from tests import oracle
from unglare.camera.night_road import night_road
from unglare.cli import main
from unglare.model.errors import InputError
from unglare.model.pipeline_file import block_alone, load_pipeline, parse_pipeline
from unglare.model.runner import Runner
from unglare.model.stream import Format
from unglare.model.tuning import Tuning

# Its black level, and the centres of the white and of the darkest patch but one.
CHARTS = {
    "hdrisp": (64, (340, 910), (1350, 910)),
    "infinite_checker": (0, (582, 860), (1185, 895)),
    "infinite_outdoor2": (12, (940, 881), (1282, 822)),
    "tinydng": (None, (704, 932), (1123, 932)),
}


def settled(frame, tuning, frames=12, pipeline=None):
    runner = Runner(pipeline or load_pipeline("standard"), tuning)
    return [runner.process(frame).pictures["rgb"] for _ in range(frames)][-1]


def chart(shared_data, name):
    black, white, dark = CHARTS[name]
    [path] = (shared_data / "raw").glob(f"{name}*")
    clip = unglare.open_raw(path, black=black)
    centres = np.linspace(white, dark, 5)[:4].astype(int) & ~1
    patches = [np.s_[y - 8 : y + 8, x - 8 : x + 8] for x, y in centres]
    return next(clip.frames(bits=10)), Tuning(clip.sensor), patches


def chroma(picture, patches):
    """The greatest of the patches, in CIELAB."""
    means = np.array([[picture[it].mean(axis=(0, 1)) for it in patches]], np.float32)
    return np.hypot(*cv2.cvtColor(means / 255, cv2.COLOR_RGB2Lab)[0, :, 1:].T).max()


@pytest.mark.parametrize("name", ["hdrisp", "infinite_checker"])
def test_the_greys_of_a_chart_in_one_light_are_neutral(shared_data, name):
    frame, tuning, patches = chart(shared_data, name)
    assert chroma(settled(frame, tuning, 20), patches) < 5


@pytest.mark.parametrize("name", ["infinite_outdoor2", "tinydng"])
def test_a_chart_in_a_light_of_its_own_is_neutral_with_that_lights_gains(shared_data, name):
    frame, tuning, patches = chart(shared_data, name)
    black = tuning.sensor.at_depth(10).black[0]
    grey, sites = frame[patches[1]] - black, oracle.sites((16, 16), tuning.sensor.bayer)
    red, green, _, blue = (grey[sites == site].mean() for site in range(4))
    by_hand = tuning.with_settings({"awb.enable": False, "awb.wb": (green / red, 1, green / blue)})
    assert chroma(settled(frame, by_hand, 2), patches) < 5


@pytest.mark.parametrize("kelvin", [2800, 6500])
def test_the_loop_finds_the_light_on_a_simulated_chart(tmp_path, kelvin):
    chart = tmp_path / "chart.dng"
    unglare.simulate("chart", chart, profile="webcam", size=(640, 360), kelvin=kelvin)
    clip = unglare.open_raw(chart)
    runner, [frame] = Runner(load_pipeline("standard"), Tuning(clip.sensor)), clip.frames(bits=10)
    found = [runner.process(frame).statistics["awb"] for _ in range(20)][-1]
    left = np.array([found[f"gain_{it}"] for it in ("red", "green", "blue")]) / clip.sensor.wb
    assert left / left[1] == pytest.approx(1, abs=0.06)


@pytest.mark.parametrize("bits", [8, 10, 12, 16])
@pytest.mark.parametrize("settings", [{}, {"shading.corner": (0.4, 0.6, 0.6, 0.5)}], ids=str)
def test_what_the_sensor_clipped_is_white(bits, settings):
    frame = next(night_road(192, 108, 1)).astype(np.int64) << bits >> 10
    frame[:40, :60] = 2**bits - 1
    tuning = Tuning().with_sensor(bits=bits).with_settings(settings)
    picture = settled(frame, tuning, pipeline=load_pipeline("standard", bits=bits))
    assert (picture[:32, :52] == 255).all()


@pytest.mark.parametrize(("white", "brightest"), [(None, 65535), (3967, 65535), (3455, 32767)])
def test_a_companded_sensors_white_is_made_full_scale_once(white, brightest):
    knees = [[0, 0], [1023, 1023], [2559, 4095], [3455, 32767], [3967, 65535]]
    tuning = Tuning().with_sensor(bits=12, black=168, white=white)
    pipeline, codes = load_pipeline("standard", bits=16), np.arange(4096).reshape(64, 64)
    runner = Runner(pipeline, tuning.with_settings({"degamma.knots": knees}), streams=["black"])
    light = (np.interp(codes, *zip(*knees, strict=True)) - 168) / (brightest - 168)
    found = runner.process(codes << 4).pictures["black"][..., 0] / 65535
    assert np.abs(found - light.clip(0, 1)).max() < 0.002


def test_a_dark_ramp_has_no_bands():
    ramp = np.rint(np.linspace(2, 60, 512) + np.random.default_rng(0).normal(0, 0.7, (128, 512)))
    tuning = Tuning().with_settings({"awb.enable": False, "awb.wb": 1})
    picture = settled(ramp.clip(0).astype(np.uint16), tuning, 40)[..., 1]
    assert np.count_nonzero(np.bincount(picture.ravel())[40:140]) == 100
    assert np.abs(np.diff(picture.mean(axis=0))[32:]).max() < 1.5


def with_blocks(**tables):
    document = load_pipeline("standard").document
    blocks = {name: document["blocks"].get(name, {}) | it for name, it in tables.items()}
    return parse_pipeline({**document, "blocks": document["blocks"] | blocks}, "edited")


def test_the_veil_block_takes_glare_out_of_it():
    veiled = with_blocks(veil={"type": "veil", "slot": 17, "from": "awb"}, aec={"from": "veil"})
    frame = next(night_road(960, 540, 1))
    tuning = Tuning().with_settings({"aec.enable": False})
    plain, clear = (settled(frame, tuning, pipeline=it).astype(int) for it in (None, veiled))
    beside_the_headlights = np.s_[300:312, 400:480]
    assert (plain - clear)[beside_the_headlights].mean() > 15


def test_it_is_exported_with_the_veil_block(tmp_path):
    veiled = with_blocks(veil={"type": "veil", "slot": 17, "from": "awb"}, aec={"from": "veil"})
    design = unglare.export(tmp_path / "core", pipeline=veiled)
    assert "ug_veil.v" in design.verilog
    assert design.blanking_cycles == veiled.instances["veil"].block.timing.recovery


def test_it_serves_a_mono_sensor_without_its_colour_blocks():
    document, blocks, source = load_pipeline("standard").document, {}, "raw"
    for name, table in document["blocks"].items():
        if name not in ("awb", "demosaic", "matrix", "histograms", "colour_space"):
            blocks[name] = table | {"from": source}
            source = source if name == "zones" else name
    ends = {"inputs": {"raw": "mono"}, "outputs": {"rgb": source}}
    pipeline = parse_pipeline({**document, **ends, "blocks": blocks}, "mono")
    picture = settled(np.full((32, 32), 64), Tuning(), 40, pipeline)
    assert picture.shape == (32, 32, 1)
    assert 90 < picture.min() <= picture.max() < 115


def test_a_pipelines_default_gives_way_to_a_tuning():
    def target(pipeline, **settings):
        return Tuning().with_settings(settings).words(pipeline)["aec"]["target"]

    edited = with_blocks(aec={"defaults": {"target": 64}})
    assert (target(edited), target(edited, **{"aec.target": 32})) == (64 * 6, 64 * 5)


@pytest.mark.parametrize(
    ("defaults", "words"), [({"targte": 64}, "'targte'.*target"), ({"target": 4}, "from 8 to 255")]
)
def test_a_wrong_default_is_refused(defaults, words):
    with pytest.raises(InputError, match=rf"edited: \[blocks.aec\]: defaults.*{words}"):
        with_blocks(aec={"defaults": defaults})


def test_no_block_takes_ycbcr_for_rgb():
    pipeline = with_blocks(late={"type": "matrix", "slot": 17, "from": "colour_space"})
    with pytest.raises(InputError, match="late would take Y'CbCr for RGB"):
        settled(
            np.zeros((16, 16), int),
            Tuning().with_settings({"colour_space.output": "ycbcr"}),
            1,
            pipeline,
        )


@pytest.fixture
def run(tmp_path):
    np.save(tmp_path / "road.npy", next(night_road(192, 108, 1)))

    def run(name, *flags):
        arguments = [tmp_path / "road.npy", "--pipeline", "standard", "--frames", 1]
        status = main(["run", *map(str, arguments), "-o", str(tmp_path / name), *flags])
        return tmp_path / name if status == 0 else status

    return run


def test_yuyv_is_written_as_players_read_it_and_pictures_stay_rgb(run):
    yuyv = "--set", "colour_space.output=yuyv", "--set", "colour_space.standard=bt601"
    plain = cv2.imread(str(run("plain.png"))).astype(int)
    samples = np.fromfile(run("video.yuv", *yuyv), np.uint8).reshape(108, 192, 2)
    assert np.median(np.abs(cv2.cvtColor(samples, cv2.COLOR_YUV2BGR_YUYV) - plain)) <= 2
    assert np.median(np.abs(cv2.imread(str(run("back.png", *yuyv))) - plain)) <= 2


def test_a_name_that_belies_the_samples_is_refused(run, capsys):
    assert run("video.yuv") == run("video.rgb", "--set", "colour_space.output=ycbcr") == 2
    said = capsys.readouterr().err
    assert "holds no Y'CbCr" in said
    assert "write .yuv" in said


@pytest.mark.parametrize(
    ("flag", "said"),
    [
        ("--set white_balance.method=gray_world", "its white_balance block is called awb"),
        ("--set denoise.enable=false", "denoise.bypass=true turns it off"),
        ("--set quantise.bits=10", "params = { bits = N } under [blocks.quantise]"),
        ("--set resize.size=64x64", "resize has bypass, height, method, width"),
        ("--set color_space.ouptut=yuyv", "did you mean 'colour_space.output'"),
        ("--set sharpen.amount=1", "start it with one of aec, awb, black, colour_space"),
        ("--set demosaic.bypass=true", "demosaic has none"),
        ("--set awb.floor=1000", "floor is above ceiling"),
        ("--stream zones", "zones gives no picture"),
    ],
)
def test_a_slip_gets_its_own_cure_in_one_short_line(run, capsys, flag, said):
    assert run("out.png", *flag.split()) == 2
    error = capsys.readouterr().err.splitlines()[-1]
    assert said in error
    assert len(error) < 250


def test_a_block_named_by_its_type_is_told_its_name():
    with pytest.raises(InputError, match="the curves block of standard is called gamma"):
        unglare.verify(pipeline="standard", block="curves", size="16x16", frames=1)


def test_a_block_that_was_added_and_not_joined_gets_a_note(tmp_path, caplog):
    frame, veil = np.zeros((16, 16), int), {"type": "veil", "slot": 17, "from": "awb"}
    unglare.run(frame, tmp_path / "a.png", pipeline=with_blocks(veil=veil, aec={"from": "veil"}))
    assert "nothing reads" not in caplog.text
    unglare.run(frame, tmp_path / "a.png", pipeline=with_blocks(veil=veil))
    assert 'give the next block from = "veil"' in caplog.text


def test_notes_do_not_advise_against_what_was_asked_for(tmp_path, caplog):
    mono, frame = block_alone("black", Format("mono", 10, 4, 64, 64)), np.zeros((16, 16), int)
    unglare.run(frame, tmp_path / "a.png", pipeline=mono, bits=12, params={"bits": 16})
    assert not caplog.text


def test_an_exposure_that_the_loop_would_replace_gets_a_note(run, capsys):
    run("auto.png", "--set", "aec.gain=2")
    assert "--set aec.enable=false keeps" in capsys.readouterr().err


def test_gains_that_the_loop_would_replace_get_a_note(run, capsys):
    run("auto.png", "--wb", "2,1,1.5")
    assert "--set awb.enable=false keeps" in capsys.readouterr().err
    run("fixed.png", "--wb", "2,1,1.5", "--set", "awb.enable=false")
    assert "awb" not in capsys.readouterr().err
