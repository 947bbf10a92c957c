"""Nothing is misread in silence, and nothing sound is refused."""

import gzip
import re
import shlex
import struct
from pathlib import Path

import cv2
import numpy as np
import pytest
import tifffile

from tests.raw_cases import (
    PICTURE,
    SIZE,
    XTRANS,
    jetson,
    mipi,
    modelled,
    padded,
    pgm,
    pipe_in,
    pisp,
    save,
    scene,
    write_dng,
)

PHOTO = np.dstack([scene(bits=8, pattern=[colour]) for colour in "bgr"]).astype(np.uint8)
BYTES = (PICTURE >> 2).astype(np.uint8)


@pytest.mark.parametrize(
    ("stored", "flags", "cure"),
    [
        (PICTURE.astype(">u2"), "--bits 10", "--packing u16be"),
        ((PICTURE << 2).astype(">u2"), "--bits 12", "--packing u16be"),
        ((PICTURE << 6).astype(">u2"), "--bits 16", "--packing u16be"),
        ((PICTURE << 6).astype(">u2"), "--bits 10 --align msb", "--packing u16be"),
        ((PICTURE << 6).astype(">u2"), "--bits 10", "--packing u16be --bits 10 --align msb"),
        (PICTURE, "--bits 10 --packing u16be", "--packing u16le"),
        (PICTURE << 6, "--bits 10", "--bits 10 --align msb"),
        (PICTURE << 6, "", "--bits 10 --align msb"),
        (jetson(PICTURE << 2, 12, 4), "--bits 12", "--bits 12 --align msb"),
        (jetson(PICTURE << 2, 12, 3), "--format RG12", "--shift 3"),
        (jetson(PICTURE, 10, 4), "--bits 10", "--bits 10 --shift 4"),
        (mipi(PICTURE, 10), "--bits 10", "--bits 10 --packing mipi"),
        (padded(PICTURE, 576), "--bits 10", "--stride 576"),
        (padded(mipi(PICTURE, 10), 352, 176), "--format pRAA", "--stride 352 --frame-bytes 61952"),
        (bytes(100) + PICTURE.tobytes(), "--bits 10", "--offset 100"),
    ],
    ids=range(15),
)
def test_refusal_names_the_flag_that_opens_it(cli, stored, flags, cure):
    save("in.raw", stored)
    line = f"run in.raw {SIZE} {flags} --frames 1 -o out.npy"
    cli(line).assert_refused("in.raw", cure)
    assert cli(f"{line} {cure}").status == 0
    assert np.array_equal(np.load("out.npy"), modelled([PICTURE]))


@pytest.mark.parametrize(
    ("stored", "flags"),
    [
        (PICTURE, f"{SIZE} --bits 8"),
        (mipi(PICTURE, 10), "--size 320x160 --bits 8"),
        (mipi(PICTURE, 10), "--size 160x160 --bits 16"),
        (PICTURE, ""),
    ],
    ids=range(4),
)
def test_refusal_of_a_wrong_packing_gives_all_the_flags(cli, stored, flags):
    save("in.raw", stored)
    outcome = cli(f"run in.raw {flags} -o out.npy")
    outcome.assert_refused("in.raw")
    [cure] = re.findall(r"suggests:? ([^;\n]*)", outcome.err)
    cli("run in.raw --frames 1 -o out.npy", *shlex.split(cure))
    assert np.array_equal(np.load("out.npy"), modelled([PICTURE]))


@pytest.mark.parametrize(
    ("stored", "flags", "hint"),
    [
        (PICTURE, "--size 160x256 --bits 10", SIZE),
        (PICTURE, "--size 128x80 --bits 10", SIZE),
        (PICTURE, "--size 512x80 --bits 10", SIZE),
        (PICTURE, "--size 256x32 --bits 10", SIZE),
        (np.tile(PICTURE, (2, 1)), "--size 256x320 --bits 10", SIZE),
        (padded(PICTURE, 640), "--size 256x200 --bits 10", "--stride 640"),
        (PICTURE, f"{SIZE} --packing u8", "--packing u16le"),
        (PICTURE.astype(">u2"), f"{SIZE} --bits 16 --packing u16le", "--packing u16be"),
        (PICTURE, f"{SIZE} --bits 16", "--bits 10"),
        (PICTURE >> 2 << 4, f"{SIZE} --bits 12", "--align msb"),
        (PICTURE << 2, f"{SIZE} --bits 14", "--align msb"),
        (
            (BYTES.astype("u2") << 8).astype(">u2"),
            f"{SIZE} --bits 12 --align msb",
            "--packing u16be",
        ),
        (PICTURE, f"{SIZE} --bits 10 --align msb", "--align lsb"),
        (PICTURE, f"{SIZE} --bits 10 --bayer gbrg", "--bayer rggb or bggr"),
        (PICTURE[:, 1:-1].copy(), "--size 254x160 --bits 10", "--bayer grbg or gbrg"),
        (scene(pattern=XTRANS), f"{SIZE} --bits 10 --bayer rggb", "X-Trans"),
    ],
    ids=range(16),
)
def test_flags_are_obeyed_but_the_content_is_heard(cli, stored, flags, hint):
    save("in.raw", stored)
    outcome = cli(f"run in.raw {flags} --frames 1 -o out.npy")
    assert outcome.status == 0
    assert hint in outcome.err


def patterns(bits):
    y, x = np.mgrid[:120, :160]
    full, rng = 2**bits, np.random.default_rng(bits)
    yield from (np.full_like(x, level) for level in (0, 64, full // 4, full // 2 + 2, full - 1))
    yield from (rng.integers(0, full, x.shape), rng.poisson(3, x.shape))
    yield from (rng.normal(level, 3, x.shape) for level in (full // 16, full // 2))
    yield from (x * (full - 1) // 159, y * (full - 1) // 119, (x + y) * (full - 1) // 278)
    yield from ((x * a + y * b) % full for a, b in ((1, 160), (37, 11), (51, 3), (85, 7), (64, 0)))
    yield from ((x // side + y // side) % 2 * (full - 1) for side in (1, 2, 3, 8))
    yield np.where(x % 2 + y % 2 == 0, rng.integers(0, full, x.shape), 0)
    yield x // 20 * (full // 8)


@pytest.mark.parametrize("bits", [8, 10, 12, 16])
def test_sound_test_patterns_are_never_refused(cli, bits):
    for index, pattern in enumerate(patterns(bits)):
        frames = np.stack([pattern] * 2).astype("u1" if bits == 8 else "<u2")
        frames.tofile("in.raw")
        flags = f"--size 160x120 --bits {bits} --bayer rggb --param bits={bits} --stream raw"
        outcome = cli(f"run in.raw {flags} -o out.npy")
        assert outcome.status == 0, (index, outcome.err)
        assert np.array_equal(np.load("out.npy")[..., 0], frames)
        assert "content suggests" not in outcome.err, index


def encoded(suffix, picture):
    return cv2.imencode(suffix, picture)[1].tobytes()


@pytest.mark.parametrize(
    ("name", "stored", "flags", "words"),
    [
        ("in.png", PHOTO, "", "colour picture"),
        ("in.png", np.dstack([BYTES] * 3), "", "one grey channel"),
        ("in.tif", PHOTO, "", "colour picture"),
        ("in.jpg", encoded(".jpg", PHOTO), "", "colour picture (JPEG)"),
        ("in.raw", encoded(".jpg", BYTES), SIZE, "colour picture (JPEG)"),
        ("in.raw", encoded(".ppm", PHOTO), SIZE, "colour picture (PPM)"),
        ("in.raw", encoded(".bmp", PHOTO), SIZE, "colour picture (BMP)"),
        ("in.raw", encoded(".webp", PHOTO), SIZE, "colour picture (WebP)"),
        ("in.raw", PHOTO, f"{SIZE} --bits 8", "colour picture"),
        ("in.dng", PHOTO.astype(np.uint16), "", "colour picture"),
        ("in.png", scene(pattern=XTRANS), "", "X-Trans"),
        ("in.png", scene(pattern=["rrgg", "rrgg", "ggbb", "ggbb"]), "", "Quad Bayer"),
        ("in.raw", pisp(PICTURE), f"{SIZE} --bits 8", "PISP_COMP1"),
        ("in.raw", pisp(PICTURE), f"{SIZE} --bits 10", "PISP_COMP1"),
        ("in_BGGR_PISP_COMP1.raw", BYTES, f"{SIZE} --bits 8", "uncompressed"),
        ("in.raw", gzip.compress(PICTURE.tobytes()), SIZE, "unpack it"),
        ("in.png", PICTURE.tobytes(), SIZE, "name it .raw"),
        ("in.dng", PICTURE.tobytes(), SIZE, "LibRaw does not know"),
        ("in.png", encoded(".png", PICTURE)[:-3000], "", "cut-off"),
        ("in.tif", encoded(".tif", PICTURE)[:-3000], "", "cut-off"),
        ("in.pgm", pgm(PICTURE, 1023)[:-1], "", "cut off"),
        ("in.pgm", pgm(PICTURE, 1023, "<"), "", "--packing u16le"),
        ("in.pgm", pgm(PICTURE << 2, 1023), "", "--bits"),
        ("in.pgm", b"P2 16 16 255 1 2 3", "", "cut-off"),
        ("in.pgm", b"P5 99999 99999 255 ", "", "too large"),
        ("in.raw", BYTES.astype(">u2"), f"{SIZE} --bits 10", "--packing u16be"),
        ("in.png", PICTURE << 2, "--bits 10", "--bits 12"),
        ("in.png", PICTURE.byteswap(), "--bits 10", "swapped"),
        ("in.png", BYTES, "--bits 10", "--bits 8"),
        ("in.png", BYTES, "--shift 2", "--shift"),
        ("in.tiff", PICTURE.astype(np.float32), "", "integers"),
        ("in_128x100.raw", PICTURE, "", "128x100 (from its name)"),
        ("in.raw", PICTURE, f"{SIZE} --skip 1", "--skip"),
        ("in.raw", PICTURE, f"{SIZE} --offset {10**30}", "--offset"),
        ("in.raw", PICTURE, f"{SIZE} --packing mipi --bits 16", "--bits 8, 10, 12 or 14"),
    ],
    ids=range(35),
)
def test_what_is_no_sound_mosaic_is_refused_as_such(cli, name, stored, flags, words):
    save(name, stored)
    cli(f"run {name} {flags} -o out.npy").assert_refused(name, words)


def test_damaged_and_foreign_dng(cli):
    write_dng("xtrans.dng", scene(pattern=XTRANS), XTRANS)
    cli("run xtrans.dng --bayer rggb -o out.npy").assert_refused("not a Bayer mosaic", "X-Trans")
    write_dng("in.dng", PICTURE)
    whole = Path("in.dng").read_bytes()
    for kept in (20, 400, len(whole) // 2, len(whole) - 2):
        save("in.dng", whole[:kept])
        cli("run in.dng -o out.npy").assert_refused("in.dng", "damaged")


@pytest.mark.parametrize("suffix", [".png", ".tif", ".dng"])
@pytest.mark.parametrize("side", [20000, 2**31 - 1])
def test_header_that_claims_an_absurd_size(cli, suffix, side):
    name = f"in{suffix}"
    if suffix == ".png":
        data = encoded(suffix, PICTURE)
        save(name, data[:16] + struct.pack(">II", side, side) + data[24:])
    else:
        (write_dng if suffix == ".dng" else tifffile.imwrite)(name, PICTURE)
        with tifffile.TiffFile(name, mode="r+") as file:
            for tag in ("ImageWidth", "ImageLength"):
                file.pages.first.tags[tag].overwrite(side)
    cli(f"run {name} -o out.npy").assert_refused(name, "too large" if side == 20000 else "")


def test_clip_whose_last_frame_is_cut_off(cli, monkeypatch):
    data = np.tile(PICTURE, (3, 1)).tobytes()[:-1000]
    save("in.raw", data)
    for source in ("in.raw", "-"):
        line = f"run {source} {SIZE} --bits 10 --bayer rggb -o out.npy"
        pipe_in(monkeypatch, data)
        cli(line).assert_refused("--frames 2")
        assert not Path("out.npy").exists()
        pipe_in(monkeypatch, data)
        assert cli(f"{line} --frames 2").status == 0
        Path("out.npy").unlink()


@pytest.mark.parametrize(
    ("data", "flags", "words"),
    [
        (b"", SIZE, "empty"),
        (PICTURE.tobytes(), "", "--size"),
        (PICTURE.tobytes()[:-1], SIZE, "into frame 0"),
        (PICTURE.tobytes() * 2, f"{SIZE} --skip 2", "--skip"),
        (PICTURE.tobytes(), f"{SIZE} --bits 8", "--packing u16le"),
        (encoded(".png", PICTURE), SIZE, "name the file"),
    ],
    ids=range(6),
)
def test_bad_standard_input(cli, monkeypatch, data, flags, words):
    pipe_in(monkeypatch, data)
    cli(f"run - {flags} -o out.npy").assert_refused("standard input", words)


@pytest.mark.parametrize(
    ("second", "stored", "words"),
    [
        ("b.png", PICTURE[:, :128], "b.png differs"),
        ("b.png", BYTES, "b.png differs"),
        ("b_bggr.png", PICTURE, "by its name"),
        ("b.png", b"", "b.png is empty"),
    ],
    ids=range(4),
)
def test_folder_of_unlike_frames(cli, second, stored, words):
    Path("in").mkdir()
    cli("run in -o out.npy").assert_refused("no raw files")
    save("in/a.png", PICTURE)
    save(f"in/{second}", stored)
    cli("run in --bits 10 --bayer rggb -o out.npy").assert_refused(words)
    cli("run in -o in/").assert_refused("is the input too")
