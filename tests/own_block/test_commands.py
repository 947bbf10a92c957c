"""The commands, on a pipeline that holds a user's block."""

import re
import shutil
from pathlib import Path

import pytest

import unglare.block
import unglare.testing
from unglare.rtl.tools import find_tool


def test_verify_passes_with_either_model_and_blames_a_wrong_one(cli, project):
    def verify():
        return cli("verify --block knee --stall 0.3 --json --pipeline", project.pipeline)

    assert verify().status == 0
    project.drop_the_c()
    assert verify().status == 0
    project.edit("knee/__init__.py", ">> 6", ">> 7")
    outcome = verify()
    assert (outcome.status, outcome.json["first_mismatch"]["block"]) == (1, "knee")


def test_an_export_needs_nothing_that_it_leaves_behind(cli, project, tmp_path):
    (project.block / "widths.vh").write_text("localparam FRACTION = 6;\n")
    project.edit("knee/ug_knee_pixel.v", "  reg [", '  `include "widths.vh"\n  reg [')
    project.edit("knee/ug_knee_pixel.v", "+5:6]", "+5:FRACTION]")
    assert cli("export -o core --name cam --size 64x32 --pipeline", project.pipeline).status == 0
    moved = Path("core").rename(tmp_path / "moved")
    original = project.folder.rename(tmp_path / "elsewhere") / "pipeline.toml"
    assert unglare.verify(rtl=moved, pipeline=original, stall=0.2).passed

    shutil.rmtree(original.parent)
    assert cli("verify --rtl moved").status == 0
    assert {file.name for file in (moved / "models/knee").iterdir()} == {"__init__.py", "knee.c"}


def test_two_exports_share_a_project(project, tmp_path):
    files = [
        tmp_path / name / file
        for name in ("left", "right")
        for file in unglare.export(tmp_path / name, name=name, pipeline=project.pipeline).verilog
    ]
    assert tmp_path / "left/left_knee_pixel.v" in files
    assert not any(re.search(r"\bug_", file.read_text()) for file in files)
    find_tool("iverilog").run("-g2005", "-t", "null", *files)


def test_build_is_given_the_users_verilog(project, tmp_path):
    folder = unglare.build(tmp_path / "build", pipeline=project.pipeline, dry_run=True).folder
    assert (folder / "rtl/ug_knee_pixel.v").is_file()
    assert any("ug_knee_pixel.v" in script.read_text() for script in folder.rglob("*.tcl"))


@pytest.mark.long
def test_estimate_measures_a_block_that_states_no_budget(cli, project):
    outcome = cli("estimate --pipeline", project.pipeline)
    assert outcome.status == 0
    assert re.search(r"knee +[1-9]\d* +[1-9]", outcome.out)


def test_a_syntax_error_names_the_folder_file_and_line(cli, project):
    place = project.edit("knee/ug_knee_pixel.v", "base + scaled", "base + * scaled")
    outcome = cli("verify --pipeline", project.pipeline)
    assert outcome.status == 2
    assert str(project.block) in outcome.err
    assert Path(place).name in outcome.err


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("ug_knee_pixel.v", "module ug_knee_pixel", "module pixel", "must hold the module"),
        ("ug_knee_pixel.v", "  reg [", '`include "gone.vh"\n  reg [', "gone.vh"),
        ("ug_knee_pixel.v", "  reg [", 'initial $readmemh("a", b);\n  reg [', "use a Table"),
        ("ug_knee.v", "ug_knee_pixel #", "helper #", "ug_knee_helper"),
        ("__init__.py", "0x08, 6", "0x08, 4", "knee.slope must be a whole number from 0 to 15"),
    ],
)
def test_what_an_export_cannot_carry_is_refused(cli, project, file, old, new, words):
    (project.block / "helper.v").write_text("module helper; endmodule\n")
    project.edit(f"knee/{file}", old, new)
    cli("export -o core --pipeline", project.pipeline).assert_refused(words)


def test_the_manual_lists_the_public_names():
    manual = (Path(__file__).parents[2] / "docs/api.md").read_text()
    for module in (unglare.block, unglare.testing):
        [row] = (line for line in manual.splitlines() if f"`{module.__name__}`" in line)
        assert set(re.findall(r"`(\w+)`", row)) == set(module.__all__)


def test_a_module_may_not_replace_a_cell(cli, project):
    (project.block / "ug_fifo.v").write_text("module ug_fifo; endmodule\n")
    cli("export -o core --pipeline", project.pipeline).assert_refused("ug_fifo.v", "rename it")
