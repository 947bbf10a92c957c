"""scripts/prove.py on a new cell: what it passes, what it refuses, and what it says."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import pywellen
from click.testing import CliRunner

from scripts import prove

CELL = """\
module ug_dial #(parameter TOP = 9) (input wire clk, rst, step, output reg [7:0] count);
  always @(posedge clk) if (rst || step) count <= rst || count == TOP ? 0 : count + 1;
endmodule
"""
SOUND = """\
// prove: TOP=5
initial assume (rst);
always @* if (!rst) assert (count <= TOP);
always @* if (!rst) cover (count == TOP);
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Holds the cell and its properties, and all that a proof leaves behind."""
    folder = tmp_path / "my cells; new"
    folder.mkdir()
    (folder / "ug_dial.v").write_text(CELL)
    (folder / "ug_dial.vh").write_text(SOUND)
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    return folder


def run(folder, *args, edit=None):
    if edit:
        assert edit[0] in SOUND
        (folder / "ug_dial.vh").write_text(SOUND.replace(*edit))
    return CliRunner().invoke(prove.main, [f"--lib={folder}", f"--properties={folder}", *args])


def test_one_file_proves_a_cell_with_no_environment_active(folder):
    others = [path for path in os.get_exec_path() if Path(path) != Path(sys.executable).parent]
    done = subprocess.run(
        [sys.executable, prove.__file__, "--lib=.", "--properties=.", "--json"],
        cwd=folder,
        env={**os.environ, "PATH": os.pathsep.join(others), "TMPDIR": str(folder)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    [proof] = json.loads(done.stdout)["proofs"]
    assert (proof["cell"], proof["parameters"], proof["verdict"]) == ("ug_dial", "TOP=5", "proved")
    assert sorted(path.name for path in folder.iterdir()) == ["ug_dial.v", "ug_dial.vh"]


@pytest.mark.long
def test_the_yosys_that_is_downloaded_proves(folder, tmp_path, monkeypatch):
    monkeypatch.delenv("UNGLARE_YOSYS", raising=False)
    monkeypatch.setenv("UNGLARE_CACHE", str(tmp_path / "a new cache"))
    monkeypatch.setenv("PATH", "")
    done = run(folder)
    assert done.exit_code == 0, done.output
    assert list(tmp_path.glob("a new cache/tools/*/bin/yosys-smtbmc"))


def test_a_failure_names_its_assertion_and_a_waveform_that_leads_to_it(folder):
    done = run(folder, edit=("<= TOP", "< TOP"))
    verdict, cause, waveform = map(str.strip, done.stdout.splitlines())
    assert done.exit_code == 1
    assert verdict.startswith("refuted")
    assert verdict.endswith("fails on clock 6 after power-up")
    assert cause == "ug_dial.vh:3: always @* if (!rst) assert (count < TOP);"
    waves = pywellen.Waveform(waveform.removeprefix("waveform: "))
    counts = [count for _, count in waves["ug_dial.count"].signal]
    assert counts[-5:] == [1, 2, 3, 4, 5]


def test_a_failure_in_a_checker_names_the_instance(folder):
    rules = "ug_stream_rules f_out (clk, rst, count == 1, 1'b0, 1'b0);\n"
    done = run(folder, edit=("initial", f"{rules}initial"))
    assert done.exit_code == 1
    assert " in f_out: " in done.stdout


@pytest.mark.parametrize(
    ("edit", "verdict", "words"),
    [
        (("<= TOP", "!= 100"), "unproved", "holds for 40 clocks, but the induction fails"),
        (("== TOP", "> TOP"), "vacuous", "ug_dial.vh:4: always @* if (!rst) cover (count > TOP);"),
        (("initial assume", "always @* assume"), "vacuous", "not reached in 40 clocks"),
        (("initial", "always @* assume (!rst);\ninitial"), "vacuous", "not reached in 40 clocks"),
        (("cover (count == TOP)", "assert (count < 9)"), "vacuous", "no cover statement"),
        (("assert (", "cover ("), "vacuous", "no assert statement"),
        (("initial assume (rst);", ""), "refuted", "fails on clock 0"),
    ],
    ids=["bounded", "dead cover", "stuck", "contradiction", "no cover", "no assert", "no base"],
)
def test_less_than_a_proof_does_not_pass(folder, edit, verdict, words):
    done = run(folder, edit=edit)
    assert (done.exit_code, done.stdout.split()[0]) == (1, verdict)
    assert words in done.stdout


@pytest.mark.long
def test_the_search_for_a_run_from_reset_gives_up(folder, monkeypatch):
    monkeypatch.setattr(prove, "_SEARCH_SECONDS", 1)
    done = run(folder, edit=("<= TOP);", "!= 100);\n// search: 1000000000"))
    assert (done.exit_code, done.stdout.split()[0]) == (1, "unproved")
    assert "unproved.vcd" in done.stdout


def test_a_deep_cover_needs_a_longer_search(folder):
    assert run(folder, edit=("TOP=5", "TOP=45")).stdout.startswith("vacuous")
    assert run(folder, edit=("TOP=5", "TOP=45\n// search: 50")).stdout.startswith("proved")


def test_the_checkers_beside_the_properties_are_the_ones_used(folder):
    rules = "ug_stream_rules f_out (clk, rst, 1'b0, 1'b0, 1'b0);\n"
    text = (prove.PROPERTIES / "checkers/ug_stream_rules.v").read_text()
    (folder / "checkers").mkdir()
    (folder / "checkers/ug_stream_rules.v").write_text(text.replace("assert (", "assert (!"))
    assert run(folder, edit=("initial", f"{rules}initial")).stdout.startswith("refuted")


def test_long_parameters_are_proved_only_when_asked_for(folder):
    edit = ("initial", "// prove long: TOP=6\ninitial")
    assert "TOP=6" not in run(folder, edit=edit).stdout
    assert "proved   ug_dial TOP=6" in run(folder, "--long").stdout


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (("// prove: TOP=5", ""), "names no parameters"),
        (("TOP=5", "TOP=5;shell"), "'TOP=5;shell' is no parameter"),
        (("TOP=5", "TIP=5"), "TIP"),
        (("count <= TOP", "cuont <= TOP"), "ug_dial.vh:3: nothing drives 'cuont'"),
        (
            ("initial", "wire idle;\nalways @* assume (idle);\ninitial"),
            "vh:2: nothing drives 'idle'",
        ),
        (("initial", "// search: 0\ninitial"), "// search: 0"),
        (("initial", "// prove lnog: TOP=6\ninitial"), "// prove lnog"),
        (("initial", "// induction: many\ninitial"), "// induction: many"),
    ],
)
def test_a_mistake_in_the_properties_is_named(folder, edit, words):
    done = run(folder, edit=edit)
    assert done.exit_code == 2
    assert words in done.stderr


def test_a_cell_without_properties_is_an_error(folder):
    (folder / "ug_dial.vh").unlink()
    done = run(folder)
    assert done.exit_code == 2
    assert "ug_dial has no proof" in done.stderr


def test_an_unknown_cell_is_an_error(folder):
    done = run(folder, "dail")
    assert done.exit_code == 2
    assert "ug_dial" in done.stderr
