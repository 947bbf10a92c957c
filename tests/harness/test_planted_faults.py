"""The gate can fail. One edited export holds many faults, and a `.mem` file chooses among them."""

import numpy as np
import pytest

from tests.rtl_cases import classic
from unglare.harness.verification import verify_design
from unglare.model.errors import InputError
from unglare.rtl.design import load_design

CHOOSER = """
  reg [7:0] choice[0:0];
  initial $readmemh("fault.mem", choice);
  wire [7:0] fault = choice[0];
  `include "planted.vh"
"""

# In the core: what is replaced, and by what.
EDITS = {
    "(bloom_data),\n      .m_sof": "(true_bloom_data),\n      .m_sof",
    "(demosaic_valid),\n      .m_ready": "(true_demosaic_valid),\n      .m_ready",
    "(demosaic_eol),\n      .m_eof": "(true_demosaic_eol),\n      .m_eof",
    "(aec_stat_p50)": "(true_p50)",
    "(aec_signal_gain)": "(true_gain)",
    "bloom_black_r <= 10'd0": "bloom_black_r <= fault == 15 ? 200 : 0",
    "(aec_publish)": "(true_publish)",
    "(aec_s_ready)": "(true_aec_ready)",
    "(raw_valids[1])": "(raw_valids[1] && !(fault == 7 && late))",
    "m_axis_tdata = wb_gamma_data": "m_axis_tdata = wb_gamma_data ^ (fault == 4 && !m_axis_tready)",
    "m_axis_tvalid = wb_gamma_valid": "m_axis_tvalid = planted_valid",
    "  // The entrance\n": CHOOSER + "  // The entrance\n",
}
PLANTED = """
  `define BEAT {beat}
  wire [39:0] true_bloom_data;
  wire [7:0] true_p50, true_gain;
  wire true_demosaic_valid, true_demosaic_eol, true_publish, true_aec_ready;
  reg [15:0] beats;
  reg even;
  wire late = beats > `BEAT;
  always @(posedge clk) begin
    beats <= rst ? 0 : beats + (bloom_valid && bloom_ready);
    even <= !even;
    if (fault == 11 && late) $stop;
    if (fault == 12 && late) $finish;
    if (fault == 0 && beats == 1) $display("a word from the design");
  end
  assign bloom_data = true_bloom_data ^ (fault == 1 && beats == `BEAT ? 40'h1 << 20 : 0);
  assign aec_stat_p50 = true_p50 + (fault == 2);
  assign demosaic_eol = true_demosaic_eol && fault != 3;
  assign demosaic_valid = true_demosaic_valid && !(fault == 5 && system_frames_out == 1);
  wire planted_valid = fault == 9 ? wb_gamma_valid && (m_axis_tready || even)
      : wb_gamma_valid || (fault == 10 && system_frames_out == 2);
  assign aec_publish = (true_publish && fault != 6) || (fault == 13 && !rst);
  assign aec_signal_gain = true_gain + (fault == 14);
  assign aec_s_ready = true_aec_ready && !(fault == 7 && late);
"""

CLIP = np.random.default_rng(0).integers(0, 1024, (2, 16, 32))
FRAME_BEATS = 16 * 8


def plant(folder, fault, beat=FRAME_BEATS + 3 * 8 + 5):
    classic().write(folder)
    core = folder / "ug_classic_core.v"
    text = core.read_text()
    for old, new in EDITS.items():
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    core.write_text(text)
    (folder / "planted.vh").write_text(PLANTED.format(beat=beat))
    (folder / "fault.mem").write_text(f"{fault:x}")
    return load_design(folder)


def test_with_no_fault_chosen_it_passes(tmp_path, capfd):
    verdict = verify_design(plant(tmp_path / "with space", 0), CLIP, stall=0.3)
    assert (verdict.passed, verdict.pixels) == (True, CLIP.size)
    printed = capfd.readouterr()
    assert (printed.out, "a word from the design" in printed.err) == ("", True)


def test_a_module_that_the_manifest_does_not_list_is_refused(tmp_path):
    classic().write(tmp_path)
    (tmp_path / "extra.v").write_text("module extra;\nendmodule\n")
    fork = tmp_path / "ug_fork.v"
    fork.write_text(fork.read_text().replace("endmodule", "extra mine ();\nendmodule"))
    with pytest.raises(InputError, match=r"extra\.v, which manifest\.json does not list"):
        verify_design(load_design(tmp_path), CLIP)


def test_one_wrong_bit_is_found_where_it_is(tmp_path):
    verdict = verify_design(plant(tmp_path, 1), [*CLIP, *CLIP], stall=0.3)
    first = verdict.first_mismatch
    assert (first.kind, first.block, first.frame) == ("pixel", "bloom", 1)
    assert (first.x, first.y, first.channel, first.expected ^ first.actual) == (22, 3, "gb", 1)
    assert (verdict.mismatches, verdict.frames) == (1, 2)
    assert np.argwhere((verdict.difference == (255, 0, 64)).all(axis=2)).tolist() == [[3, 22]]


def test_an_edited_include_is_built_again(tmp_path):
    places = [verify_design(plant(tmp_path, 1, *beat), CLIP).first_mismatch for beat in ((), (2,))]
    assert [(at.frame, at.x, at.y) for at in places] == [(1, 22, 3), (0, 10, 0)]


@pytest.mark.parametrize(
    ("fault", "kind", "block", "words"),
    [
        (2, "statistic", "aec", "p50"),
        (3, "protocol", "demosaic", "end of a line"),
        (4, "protocol", "wb_gamma", "changed a beat while it was stalled"),
        (5, "hang", "demosaic", "its output ends early"),
        (6, "hang", "aec", "no statistics"),
        (7, "hang", "aec", "takes no more input"),
        (9, "protocol", "wb_gamma", "dropped valid"),
        (10, "protocol", "wb_gamma", "no frame was due"),
        (11, "protocol", "ug_classic", "planted.vh"),
        (12, "protocol", "ug_classic", "$finish"),
        (13, "protocol", "aec", "no frame called for"),
        (14, "statistic", "aec", "gain, which it gives bloom"),
        (15, "pixel", "bloom", "with no register written"),
    ],
)
def test_each_kind_of_fault_names_its_block(tmp_path, fault, kind, block, words):
    stall = 0.3 if fault in (4, 9) else 0
    verdict = verify_design(plant(tmp_path, fault), CLIP, stall=stall)
    assert (verdict.first_mismatch.kind, verdict.first_mismatch.block) == (kind, block)
    assert words in verdict.first_mismatch.message
    assert verdict.mismatches
    assert fault not in (11, 12) or verdict.first_mismatch.cycle > FRAME_BEATS


def test_a_syntax_error_is_reported_with_its_file_and_line(tmp_path):
    classic().write(tmp_path)
    (tmp_path / "ug_fork.v").write_text("module ug_fork;\nwire wire;\nendmodule\n")
    with pytest.raises(InputError, match=r"ug_fork\.v:2"):
        verify_design(load_design(tmp_path), CLIP)
