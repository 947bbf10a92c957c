"""Arrays, stacks and folders that hold something else than they seem to."""

import struct
from pathlib import Path

import numpy as np
import pytest
import tifffile

from tests.raw_cases import PICTURE, mipi, padded, pgm, pipe_in, read, save
from unglare.formats.inputs import open_raw

BYTES = (PICTURE >> 2).astype(np.uint8)
CLIP = np.stack([PICTURE, PICTURE // 2, PICTURE // 3])


def frames_read(cli, line):
    outcome = cli(f"run {line} --frames 1 --stream raw -o out.npy")
    assert outcome.status == 0, outcome.err
    return np.load("out.npy")[0, ..., 0]


def tune(packing):
    sensor = f'size = "256x160"\nbits = 10\npacking = "{packing}"'
    Path("t.toml").write_text(f"format_version = 1\n[sensor]\n{sensor}\n")


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize(
    ("rows", "packing"),
    [(padded(mipi(PICTURE, 10), 352), "mipi"), (PICTURE.astype("<u2").view(np.uint8), "u16le")],
)
def test_byte_array_of_wider_samples(cli, rows, packing, order):
    rows = np.asarray(rows, order=order)
    np.save("in.npy", rows)
    cli("run in.npy -o out.npy").assert_refused(f"--packing {packing}")
    tune(packing)
    assert np.array_equal(frames_read(cli, "in.npy --tuning t.toml"), PICTURE)
    assert np.array_equal(read(rows, size="256x160", bits=10, packing=packing)[0], PICTURE)


def test_tuning_for_dumps_leaves_sound_files_alone(cli):
    tune("u16le")
    np.save("in.npy", BYTES)
    assert np.array_equal(frames_read(cli, "in.npy --tuning t.toml") >> 2, BYTES)
    Path("in.pgm").write_bytes(pgm(PICTURE, 1023))
    assert np.array_equal(frames_read(cli, "in.pgm --tuning t.toml"), PICTURE)


@pytest.mark.parametrize("top", [1023, 65535])
def test_saved_tuning_reads_a_little_endian_pgm(cli, top):
    Path("le.pgm").write_bytes(pgm(PICTURE, top, "<"))
    assert "--packing u16le" in cli("inspect le.pgm --packing u16le --save le.toml").out
    assert np.array_equal(frames_read(cli, "le.pgm --tuning le.toml"), PICTURE)


def test_stray_file_does_not_displace_a_folder_of_mosaics(cli):
    Path("caps").mkdir()
    save("caps/dark.npy", PICTURE)
    save("caps/dark.png", BYTES)
    save("caps/look.png", np.dstack([BYTES] * 3))
    assert np.array_equal(frames_read(cli, "caps"), PICTURE)
    save("caps/0.png", PICTURE)
    cli("run caps -o out.npy").assert_refused("several kinds", "0.png", "dark.npy")


@pytest.mark.parametrize("options", [{"imagej": True}, {"imagej": True, "byteorder": ">"}, {}])
def test_stack_behind_one_page(cli, options):
    tifffile.imwrite("in.tif", CLIP, truncate=True, photometric="minisblack", **options)
    assert np.array_equal(read("in.tif", bits=10), CLIP)
    Path("in.tif").write_bytes(Path("in.tif").read_bytes()[:-5000])
    cli("run in.tif -o out.npy").assert_refused("copy")


def test_inspect_refuses_a_huge_picture_before_it_reads_it(cli):
    save("in.png", PICTURE)
    data = Path("in.png").read_bytes()
    Path("in.png").write_bytes(data[:16] + struct.pack(">II", 40000, 40000) + data[24:])
    cli("inspect in.png").assert_refused("too large")


def test_only_a_pipe_cannot_be_read_again(tmp_path, monkeypatch):
    for name in "ab":
        np.save(tmp_path / name, CLIP)
    folder = open_raw(tmp_path, bits=10)
    assert (folder.length, folder.repeatable) == (None, True)
    pipe_in(monkeypatch, CLIP.tobytes())
    assert not open_raw("-", size="256x160", bits=10).repeatable
