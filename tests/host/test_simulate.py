from pathlib import Path

import cv2
import numpy as np
import OpenEXR
import pytest

import unglare

SMALL = "--size 66x36"
IDEAL = "--glare 0 --no-noise --wb 1 --black 0"
PROFILE = 'format_version = 1\n[sensor]\nsize = "32x16"\n[noise]\nfull_well = 500\nread_noise = 3\n'


@pytest.mark.parametrize(
    ("output", "sensor", "layout"),
    [
        ("a.raw", "", ""),
        ("a.raw", "--bits 8", ""),
        ("a.raw", "--bits 8", "--packing u16le"),
        ("a.bin", "--bits 12 --bayer bggr", "--packing u16be --align msb"),
        ("a.raw", "--bits 12", "--shift 3 --stride 140 --offset 7 --frame-bytes 6000"),
        *(("a.raw", f"--bits {bits}", "--packing mipi") for bits in (10, 12, 14)),
        *((f"a.{kind}", f"--bits {bits}", "") for kind in ("pgm", "tif") for bits in (8, 10, 16)),
        ("a/", "", ""),
        ("a/%d.png", "--bits 8", ""),
        ("a/%d.raw", "", "--packing mipi"),
        ("a/%d.dng", "--bits 12 --bayer grbg --black 200,210,220,230 --white 4000", ""),
        ("a/%d.dng", "--bits 8", ""),
    ],
)
def test_the_printed_flags_read_every_form_back(cli, output, sensor, layout):
    def developed(written):
        line = f"run {written['output']} {written['flags']} --param bits={written['bits']}"
        assert cli(f"{line} -o rgb.npy").status == 0
        assert cli(f"{line} --stream raw -o raw.npy").status == 0
        return np.load("raw.npy")[..., 0], np.load("rgb.npy")

    line = f"simulate {SMALL} --frames 2 {sensor} --json -o"
    plain, written = cli(f"{line} plain.npy").json, cli(f"{line} {output} {layout}").json
    assert (written["frames"], written["width"], written["height"]) == (2, 66, 36)
    raw, rgb = developed(written)
    np.testing.assert_array_equal(raw, np.load("plain.npy"))
    np.testing.assert_array_equal(rgb, developed(plain)[1])


def test_the_seed_decides_the_noise_and_the_truth_has_none(cli):
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        cli(f"simulate lamps --size 480x270 --seed {seed} -o {name}.npy --truth {name}_truth.npy")
    a, b, c, truth = map(np.load, ("a.npy", "b.npy", "c.npy", "a_truth.npy"))
    assert np.array_equal(a, b)
    assert not np.array_equal(a, c)
    assert np.array_equal(truth, np.load("c_truth.npy"))
    beside_lamp = np.s_[0, 130:140:2, 185:210:2]
    assert set(truth[beside_lamp].flat) == {84, 92}
    assert a[beside_lamp].min() > 120


def test_skip_starts_later_in_the_same_scene(cli):
    cli(f"simulate {SMALL} --no-noise --frames 3 -o all.npy")
    cli(f"simulate {SMALL} --no-noise --frames 1 --skip 2 -o last.npy")
    np.testing.assert_array_equal(np.load("last.npy")[0], np.load("all.npy")[2])


@pytest.mark.parametrize(
    ("flags", "frames"),
    [("lamps -o a.npy", 1), ("lamps --pan 1,0 -o a.npy", 30), ("-o a.npy", 30), ("-o a.png", 1)],
)
def test_length_without_frames(cli, flags, frames):
    assert cli(f"simulate --size 32x16 {flags} --json").json["frames"] == frames


def write_exr(name, channels):
    OpenEXR.File({"type": OpenEXR.scanlineimage}, channels).write(name)


@pytest.mark.parametrize("name", ["a.png", "16.png", "alpha.png", "a.hdr", "a.exr", "layer.exr"])
def test_pictures_become_linear_light(cli, name):
    linear = np.full((20, 33, 3), (0.5, 0.25, 0.125), np.float32)
    encoded = (1.055 * linear ** (1 / 2.4) - 0.055)[..., ::-1]
    cv2.imwrite("a.png", np.uint8(np.rint(encoded * 255)))
    cv2.imwrite("alpha.png", cv2.cvtColor(cv2.imread("a.png"), cv2.COLOR_BGR2BGRA))
    cv2.imwrite("16.png", np.uint16(encoded * 65535))
    cv2.imwrite("a.hdr", linear[..., ::-1])
    write_exr("a.exr", {"RGB": linear.astype(np.float16)})
    write_exr("layer.exr", {f"view.{it}": linear[..., n].copy() for n, it in enumerate("RGB")})
    assert cli(f"simulate {name} {IDEAL} --exposure 0 -o a.npy").status == 0
    np.testing.assert_allclose(
        np.load("a.npy")[0], np.tile([[512, 256], [256, 128]], (10, 16)), atol=3
    )


def test_exposure_of_an_hdr_image_with_faulty_samples(cli):
    grey = np.full((16, 16), 7000, np.float32)
    grey[0, :3] = np.nan, np.inf, -5
    write_exr("a.exr", {"Y": grey})
    for flags, level in (("", 26), ("--median 0.1", 102), ("--median 0.1 --exposure 2", 409)):
        assert "no finite value" in cli(f"simulate a.exr {IDEAL} {flags} -o a.npy").err
        assert np.load("a.npy")[0, 0, :4].tolist() == [0, level, 0, level]


def test_highlights_make_a_photos_lamps_glare(tmp_path):
    photo = np.zeros((90, 160, 3), np.uint8)
    photo[40:48, 76:84] = 255
    halos = []
    for highlights in (1, 1000):
        unglare.simulate(photo, tmp_path / "a.npy", highlights=highlights, noise=False)
        halos.append(np.load(tmp_path / "a.npy")[0, 44, 99] - 60)
    assert halos[0] == 0
    assert halos[1] > 50


def test_video(cli):
    video = cv2.VideoWriter("a.avi", cv2.VideoWriter.fourcc(*"FFV1"), 30, (64, 32))
    for level in (0, 137, 255):
        video.write(np.full((32, 64, 3), level, np.uint8))
    video.release()
    Path("a.avi").rename("rtp:%d é.avi")
    outcome = cli(f"simulate {IDEAL} --size 32x32 --frames 5 -o a.npy", "rtp:%d é.avi")
    assert "only 3 frames" in outcome.err
    assert np.load("a.npy").mean(axis=(1, 2)).tolist() == [0, 256, 1023]
    cli("simulate --skip 3 -o b.npy", "rtp:%d é.avi").assert_refused("--skip")


@pytest.mark.parametrize("name", ["GoldenGate.exr", "venice_sunset_1k.hdr"])
def test_real_hdr_images(cli, shared_data, name):
    assert cli(f"simulate {IDEAL} --size 320x180 -o a.npy", shared_data / "hdr" / name).status == 0
    assert np.median(np.load("a.npy")[0, ::2, 1::2]) == pytest.approx(26, abs=2)


def test_own_profile(cli):
    Path("mine.toml").write_text(PROFILE.replace("[noise]", 'bits = 12\nbayer = "BGGR"\n[noise]'))
    written = cli("simulate --profile mine.toml --frames 1 -o a.raw --json").json
    assert written["flags"] == "--size 32x16 --bits 12 --bayer bggr --black 0 --wb 1"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PROFILE.replace("= 1", "= 2"), "upgrade"),
        (PROFILE.replace("read_noise = 3", ""), "'read_noise' is missing"),
        (PROFILE.replace("3\n", "nan\n"), "read_noise should be a number"),
        (PROFILE + "[lense]\n", "did you mean 'lens'"),
        (PROFILE + "[lens]\nglare = 5\n", "glare should be less than or equal to 1"),
    ],
)
def test_bad_profile(cli, text, words):
    Path("mine.toml").write_text(text)
    cli("simulate --profile mine.toml -o a.raw").assert_refused("mine.toml", words)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("raod", "did you mean 'road'"),
        ("missing.jpg", "cannot read missing.jpg"),
        ("text.txt", "no photo"),
        ("cut.exr", "damaged"),
        ("cut.mp4", "damaged"),
        ("black.png --median 0.1", "no median"),
        ("black.png --truth black.png", "input too"),
        ("--truth a.raw", "same place"),
        ("--truth text.txt/b.raw", "cannot write"),
        ("--truth b.png", "holds one frame"),
        ("--truth b.jpg", ".dng"),
        ("--size 33x16", "even"),
        ("--profile imx219", "imx291"),
        ("--black 1023", "white level"),
        ("--wb 0,1,1", "wb"),
        ("--packing u8", "8 bits"),
        ("--stride 10", "at least 64"),
        ("--shift 8", "--shift"),
        ("--seed -1", "--seed"),
        ("--pan 3", "--pan should be two numbers"),
        ("--exposure nan", "--exposure"),
        ("--gaussians 10,0", "--gaussians"),
        ("--lamp 5", "two numbers"),
        ("--lamp color=red", "did you mean 'colour'"),
        ("--exponent 3 --gaussians 10,20", "drop one"),
    ],
)
def test_refusals_write_nothing(cli, flags, words):
    cv2.imwrite("black.png", np.zeros((16, 16), np.uint8))
    write_exr("cut.exr", {"RGB": np.random.default_rng(0).random((64, 64, 3), np.float32)})
    Path("cut.exr").write_bytes(Path("cut.exr").read_bytes()[:9000])
    Path("cut.mp4").write_bytes(b"\0\0\0\x18ftypmp42" + bytes(50))
    Path("text.txt").write_text("no picture")
    before = set(Path().iterdir())
    cli(f"simulate --size 32x16 --frames 2 -o a.raw {flags}").assert_refused(words)
    assert set(Path().iterdir()) == before


def test_a_lamp_must_come_on_before_it_goes_off(cli):
    cli("simulate -o a.raw --lamp", "50,50 on=5 off=2").assert_refused("later than on=5")


@pytest.mark.parametrize(
    ("lamp", "flags", "words"),
    [
        ("900,600", "", "never lit inside the frame of 66x36"),
        ("-10,-10", "", "never lit inside"),
        ("-8,-8", "", None),
        ("100,9 move=-20,0", "", None),
        ("100,9 move=-20,0 off=1", "", "never lit inside"),
        ("100,9", "--pan 20,0", None),
        ("9,9 on=3", "", "dark in every frame"),
        ("9,9 on=3", "--skip 1", None),
        ("9,9 power=0", "", "dark in every frame"),
    ],
)
def test_a_lamp_that_is_never_seen_gets_a_note(cli, lamp, flags, words):
    line = f"simulate lamps {SMALL} --frames 3 {flags} --json -o"
    notes = cli(f"{line} with.npy", f"--lamp={lamp}").json["notes"]
    cli(f"{line} without.npy")
    assert [words in it for it in notes] == ([True] if words else [])
    assert np.array_equal(np.load("with.npy"), np.load("without.npy")) == bool(words)


def test_highlights_get_a_note_where_nothing_has_clipped(cli):
    assert "--highlights is ignored" in cli(f"simulate lamps {SMALL} --highlights 9 -o a.npy").err


def test_one_lamp_needs_no_list(tmp_path):
    for name, lamps in (("a.npy", {"at": (3, 3)}), ("b.npy", ["3,3"])):
        unglare.simulate("lamps", tmp_path / name, size="32x16", lamps=lamps)
    assert np.array_equal(np.load(tmp_path / "a.npy"), np.load(tmp_path / "b.npy"))
