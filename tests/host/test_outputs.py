"""Every output, read back by another program than the one that wrote it."""

import signal
from pathlib import Path

import cv2
import numpy as np
import pytest
import tifffile

from tests.raw_cases import modelled, scene
from unglare.rtl.tools import find_tool

CLIP = np.stack([scene(64, 48, seed=seed) for seed in range(3)])
PICTURES = modelled(CLIP)
RUN = "run clip.npy --bits 10 --bayer rggb"


@pytest.fixture(autouse=True)
def clip(cli):
    np.save("clip.npy", CLIP)


def played(name):
    video, frames = cv2.VideoCapture(name), []
    while (read := video.read())[0]:
        frames.append(read[1][..., ::-1])
    return np.stack(frames).astype(int), video.get(cv2.CAP_PROP_FPS)


def names(folder):
    return sorted(path.name for path in Path(folder).iterdir())


def test_pictures_hold_the_last_frame(cli):
    for name in ("out.PNG", "out.tif", "out.jpeg"):
        assert cli(f"{RUN} -o {name}").status == 0
    assert np.array_equal(cv2.imread("out.PNG")[..., ::-1], PICTURES[-1])
    assert np.array_equal(cv2.imread("out.tif")[..., ::-1], PICTURES[-1])
    assert np.abs(cv2.imread("out.jpeg")[..., ::-1].astype(int) - PICTURES[-1]).mean() < 3


def test_npy_is_what_numpy_saves_and_raw_is_its_samples(cli):
    cli(f"{RUN} -o out.npy")
    cli(f"{RUN} -o out.rgb")
    np.save("numpy.npy", PICTURES)
    assert Path("out.npy").read_bytes() == Path("numpy.npy").read_bytes()
    assert Path("out.rgb").read_bytes() == PICTURES.tobytes()


@pytest.mark.parametrize("stream", ["bloom", "demosaic"])
def test_deep_stream_is_visible_and_keeps_every_bit_where_it_can(cli, stream):
    for name in ("out.npy", "out.png", "out.tiff", "out.raw", "out.jpg", "out.mp4", "out.y4m"):
        assert cli(f"{RUN} --stream {stream} -o {name}").status == 0
    samples = np.load("out.npy")
    assert samples.max() > 255
    assert np.array_equal(np.fromfile("out.raw", "<u2"), samples.ravel())
    for name in ("out.png", "out.tiff"):
        stored = np.atleast_3d(cv2.imread(name, cv2.IMREAD_UNCHANGED))[..., ::-1]
        assert np.array_equal(stored, samples[-1] << 6)
    assert np.abs(cv2.imread("out.jpg")[..., ::-1] - samples[-1] / 4).mean() < 3
    assert np.abs(played("out.mp4")[0] - samples / 4).mean() < 5
    assert np.abs(played("out.y4m")[0] - samples / 4).max() < 2.5


@pytest.mark.parametrize(("name", "mean_error"), [("out.y4m", 0.6), ("out.mp4", 4)])
def test_video_plays_back(cli, name, mean_error):
    cli(f"{RUN} --fps 29.97 -o {name}")
    frames, fps = played(name)
    assert np.abs(frames - PICTURES).mean() < mean_error
    assert fps == pytest.approx(29.97, abs=0.01)


def test_mp4_of_an_odd_height_says_what_it_cut(cli):
    np.save("clip.npy", CLIP[:, :47])
    assert "cut to 64x46" in cli(f"{RUN} -o out.mp4").err
    assert played("out.mp4")[0].shape == (3, 46, 64, 3)


@pytest.mark.parametrize("output", ["frames", "frames/", "frames/frame_%06d.png"])
def test_folder_loses_the_frames_of_a_longer_run_and_nothing_else(cli, output):
    cli(f"{RUN} --skip 1 -o frames")
    for name in ("frame_000007.png", "frame_7.png", "notes.txt"):
        Path("frames", name).write_bytes(b"earlier")
    assert cli(f"{RUN} --frames 1 -o {output}").status == 0
    assert names("frames") == ["frame_000000.png", "frame_000007.png", "frame_7.png", "notes.txt"]
    assert np.array_equal(cv2.imread("frames/frame_000000.png")[..., ::-1], PICTURES[0])


def test_numbered_files_of_another_format_are_a_clip_again(cli):
    cli(f"{RUN} --stream raw -o frames/%d.tiff")
    assert names("frames") == ["0.tiff", "1.tiff", "2.tiff"]
    with tifffile.TiffFile("frames/2.tiff") as file:
        assert file.pages.first.bitspersample == 16
    cli("run frames -o out.npy")
    assert np.array_equal(np.load("out.npy"), PICTURES)


def test_fault_in_a_late_frame_leaves_a_folder_as_it_was(cli):
    cli(f"{RUN} --skip 2 -o frames")
    before = Path("frames/frame_000000.png").read_bytes()
    np.save("clip.npy", CLIP << np.array([0, 0, 3], np.uint16)[:, None, None])
    cli(f"{RUN} -o frames").assert_refused("frame 2")
    assert names("frames") == ["frame_000000.png"]
    assert Path("frames/frame_000000.png").read_bytes() == before


def test_interruption_among_the_renames_waits_for_the_last(cli, monkeypatch):
    rename = Path.replace

    def interrupted(file, target):
        signal.raise_signal(signal.SIGTERM)
        return rename(file, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    cli(f"{RUN} -o frames").assert_refused("interrupted")
    assert len(names("frames")) == 3


def test_settled_still_gives_one_picture(cli):
    np.save("dark.npy", np.full((16, 16), 20))
    assert cli("run dark.npy -o frames --json").json["frames"] > 1
    cli("run dark.npy -o last.png")
    assert names("frames") == ["frame_000000.png"]
    assert Path("frames/frame_000000.png").read_bytes() == Path("last.png").read_bytes()


BENCH = """
module bench;
  reg aclk = 0, aresetn = 0;
  reg [{in_bits}-1:0] sent[0:{beats}-1];
  reg [{out_bits}-1:0] expected[0:{beats}-1];
  integer taken = 0, seen = 0, wrong = 0;
  wire [{out_bits}-1:0] data;
  wire ready, valid;
  wire sending = aresetn && taken < {beats};

  {top} core (
      .aclk(aclk), .aresetn(aresetn), .s_axi_awvalid(1'b0), .s_axi_wvalid(1'b0),
      .s_axi_arvalid(1'b0), .s_axis_tdata(sent[taken]), .s_axis_tvalid(sending),
      .s_axis_tready(ready), .s_axis_tuser(taken % {frame} == 0),
      .s_axis_tlast(taken % {line} == {line} - 1), .m_axis_tdata(data), .m_axis_tvalid(valid),
      .m_axis_tready(1'b1));

  always #1 aclk = !aclk;
  always @(posedge aclk) begin
    if (sending && ready) taken <= taken + 1;
    if (aresetn && valid) seen <= seen + 1;
    if (aresetn && valid && data !== expected[seen]) wrong <= wrong + 1;
  end
  initial begin
    $readmemh("in.hex", sent);
    $readmemh("out.mem", expected);
    #20 aresetn = 1;
    #5000 $display("seen %0d wrong %0d", seen, wrong);
    $finish(0);
  end
endmodule
"""


@pytest.mark.parametrize(("ppc", "in_bits"), [(4, 40), pytest.param(1, 16, marks=pytest.mark.long)])
def test_vectors_drive_and_check_the_exported_core_in_icarus(cli, ppc, in_bits):
    np.save("clip.npy", CLIP[:2, :16, :16])
    core = cli(f"export --size 16x16 --ppc {ppc} -o . --json").json
    cli(f"{RUN} --ppc {ppc} --stream raw -o in.hex")
    cli(f"{RUN} --ppc {ppc} -o out.mem")
    sizes = {"line": 16 // ppc, "frame": 256 // ppc, "beats": 512 // ppc, "out_bits": 24 * ppc}
    Path("bench.v").write_text(BENCH.format(top=core["top"], in_bits=in_bits, **sizes))
    icarus = find_tool("iverilog")
    icarus.run("-s", "bench", "-o", "sim", "bench.v", *core["files"])
    printed = icarus.companion("vvp").run("sim").stdout
    assert printed == f"seen {sizes['beats']} wrong 0\n"


def test_vectors_say_which_core_they_suit(cli):
    assert "--param bits=12" in cli("run clip.npy --bits 12 -o out.hex").err
    np.save("clip.npy", CLIP[..., :62])
    cli(f"{RUN} -o out.hex").assert_refused("--ppc 2")
