"""scripts/rtl_coverage.py: how it counts, and that it can fail."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from scripts import rtl_coverage
from unglare.harness.coverage import Point, points_in

ROOT = Path(__file__).parents[2]


def counts_file(*records):
    lines = ("C '" + "".join(f"\1{k}\2{v}" for k, v in it.items()) + f"' {n}" for it, n in records)
    return "\n".join(("# SystemC::Coverage-3", *lines))


def test_any_instance_in_any_run_covers_a_point_and_a_line_needs_all_its_branches(tmp_path):
    place = {"f": "any/ug_x.v", "t": "branch", "n": 5, "h": "one"}
    taken, skipped = (place | {"l": 7, "o": way} for way in ("if", "else"))
    block = place | {"l": 9, "o": "block", "S": "9-10,12"}
    rise, fall = (place | {"t": "toggle", "l": 2, "o": f"q:{way}"} for way in ("0->1", "1->0"))
    (tmp_path / "a").write_text(counts_file((taken, 3), (skipped, 0), (block, 0), (rise, 10)))
    (tmp_path / "b").write_text(counts_file((block | {"h": "two"}, 1), (rise, 0), (fall, 0)))
    assert rtl_coverage.of_file(Path("ug_x.v"), points_in(tmp_path)) == {
        "lines": 4,
        "lines_covered": 3,
        "toggles": 2,
        "toggles_covered": 1,
        "uncovered_lines": [7],
        "uncovered_toggles": ["q:1->0"],
    }


@pytest.mark.parametrize(("covered", "passed"), [(95, True), (94, False)])
def test_it_asks_for_95_lines_in_100(covered, passed):
    points = {Point(path.name, True, "q", ()): True for path in ROOT.glob("rtl/**/*.v")}
    points |= {Point("ug_fifo.v", False, "", (line,)): line < covered for line in range(100)}
    assert rtl_coverage.summary(points)["passed"] == passed


def test_the_table_comes_after_the_lines_that_were_missed(monkeypatch):
    monkeypatch.setattr(
        rtl_coverage, "gathered", lambda _: {Point("ug_fifo.v", False, "", (1,)): 0}
    )
    first, *_, last = CliRunner().invoke(rtl_coverage.main).stdout.splitlines()
    assert first.startswith("rtl/lib/ug_fifo.v:1: not covered")
    assert last.split()[:4] == ["all", "0", "of", "1"]


@pytest.mark.long
def test_one_test_alone_leaves_lines_and_files_out():
    one = "tests/rtl/test_classic.py::test_known_answers"
    done = subprocess.run(
        [sys.executable, rtl_coverage.__file__, "--json", one], capture_output=True
    )
    found = json.loads(done.stdout)
    guard = found["files"]["rtl/lib/ug_guard.v"]
    assert done.returncode == 1
    assert "rtl/blocks/crop/ug_crop.v" in found["unsimulated"]
    assert "short_line:0->1" in guard["uncovered_toggles"]
    assert 0 < guard["lines_covered"] < guard["lines"]
