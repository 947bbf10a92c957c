"""The readers, against real reports and the values that their index gives."""

import json
import re
import shutil
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import pytest

import unglare
from unglare.vivado.reports.files import read_report

UTILIZATION = "util_placed_z010_2022.2.rpt"
HIERARCHY = "util_hier_a35t_2025.2.rpt"
TIMING = "timing_met_z020_2020.2.rpt"


@pytest.fixture(scope="module")
def index(samples):
    return json.loads((samples / "index.json").read_text())["files"]


def in_index_words(value):
    """Our JSON, with the index's name for block RAM."""
    if isinstance(value, list):
        return [in_index_words(item) for item in value]
    if isinstance(value, dict):
        return {"bram_tiles" if k == "bram" else k: in_index_words(v) for k, v in value.items()}
    return value


def values(kind, path, result):
    """What `report --json` printed, in the shape of the index."""
    if kind == "utilization_hierarchical":
        top, *rest = result["hierarchy"]
        assert all(result[key] == top[key] for key in ("lut", "ff", "bram_tiles", "dsp"))
        return top | {"rows": 1 + len(rest), "children": [r for r in rest if r["depth"] == 1]}
    if kind == "timing_summary":
        return result | {"verdict_line": read_report(path).verdict}
    if kind == "drc":
        return {"rules": result["drc"], "violations": sum(r["count"] for r in result["drc"])}
    if kind == "log":
        found = {}
        for name in ("error", "critical_warning", "warning"):
            severity = name.replace("_", " ").upper()
            ids = [m["id"] for m in result["messages"] if m["severity"] == severity]
            found |= {f"{name}s": len(ids), f"{name}_ids": ids}
        return found
    return {"power": result["power"], "route_status": result["routing"]}.get(kind, result)


def assert_holds(found, expected, where):
    if isinstance(expected, dict):
        # These describe the table, not the design; the tiles stand for the two kinds of RAM.
        for key in expected.keys() - {"columns", "ramb36", "ramb18"}:
            assert_holds(found[key], expected[key], f"{where} {key}")
    elif isinstance(expected, list):
        for one, other in zip(found, expected, strict=True):
            assert_holds(one, other, where)
    else:
        assert found == (None if expected == "inf" else expected), where


def test_every_sample_gives_the_values_in_its_index(cli, samples, index):
    assert {entry["file"] for entry in index} >= {path.name for path in samples.glob("*.rpt")}
    for entry in index:
        path, expected = samples / entry["file"], entry["expected"]
        outcome = cli("report --json", path)
        assert_holds(values(entry["kind"], path, in_index_words(outcome.json)), expected, path.name)
        assert outcome.status == cli("report", path).status == (not expected.get("met", True))
        if entry["kind"] != "route_status":
            header = [entry[key] for key in ("vivado_version", "device", "design_state")]
            assert list(asdict(read_report(path).header).values()) == header


def test_a_cut_off_sample_is_refused_by_name(samples, index, tmp_path):
    for entry in index:
        lines = (samples / entry["file"]).read_bytes().splitlines(keepends=True)
        cut, whole = tmp_path / entry["file"], read_report(samples / entry["file"])
        for percent in range(0, 95, 5):
            kept = b"".join(lines[: len(lines) * percent // 100])
            cut.write_bytes(kept + b"half a li")
            with pytest.raises(unglare.InputError, match=re.escape(entry["file"])):
                read_report(cut)

            # A cut between two paths of the last group leaves no trace, and loses no figure.
            cut.write_bytes(kept)
            with suppress(unglare.InputError):
                assert read_report(cut) == whole
                assert percent > 50


def test_every_sample_survives_an_editor_that_trims_it(samples, index, tmp_path):
    for entry in index:
        text = (samples / entry["file"]).read_text(errors="replace")
        (tmp_path / "trimmed").write_text(re.sub(r" +\n", "\n", text).rstrip() + "\n")
        assert read_report(tmp_path / "trimmed") == read_report(samples / entry["file"])


@pytest.mark.parametrize("data", [b"", b"\x89PNG\r\n\xff\x00", b"| Slice LUTs | 12 |\n"])
def test_a_foreign_file_is_refused_by_name(cli, data):
    Path("timing.rpt").write_bytes(data)
    cli("report timing.rpt").assert_refused("timing.rpt is not one of Vivado's")
    cli("report .").assert_refused("none of Vivado's reports")
    cli("report gone.rpt").assert_refused("gone.rpt")


def reordered(text):
    """Swaps the second and fifth column of every boxed table that has them."""
    return re.sub(r"(?m)^(\|[^|\n]*\|)([^|\n]*\|)((?:[^|\n]*\|){2})([^|\n]*\|)", r"\1\4\3\2", text)


def as_versal(text):
    text = text.replace("Slice LUTs", "CLB LUTs*").replace("Slice Registers", "Registers")
    return text.replace("| DSPs", "| DSP Slices")


def with_percentages(text):
    return re.sub(r"(?<= )(\d+) \|", r"\1(0.5%) |", text).replace("DSP Blocks", "DSP48 Blocks")


@pytest.mark.parametrize(
    ("name", "change"),
    [
        (UTILIZATION, reordered),
        (UTILIZATION, as_versal),
        (HIERARCHY, reordered),
        (HIERARCHY, with_percentages),
    ],
)
def test_columns_and_rows_are_found_by_name(samples, tmp_path, name, change):
    text = (samples / name).read_text()
    assert change(text) != text
    (tmp_path / name).write_text(change(text))
    assert read_report(tmp_path / name) == read_report(samples / name)


@pytest.mark.parametrize(
    ("name", "period", "slack"),
    [
        ("timing_failed_a200t_2019.2.rpt", 5, -3.463),
        ("timing_met_a100t_2023.2_multiclock.rpt", 10, 0.55),
        ("timing_met_z010_2017.2_two_clocks_crlf.rpt", 10, 2.84),
    ],
)
def test_fmax_is_that_of_the_clock_with_least_slack(samples, name, period, slack):
    fmax = unglare.report(samples / name).as_json()["fmax_mhz"]
    assert fmax == pytest.approx(1000 / (period - slack), abs=0.01)


def test_black_boxes_are_pointed_out(cli, samples):
    assert "black boxes" in cli("report", samples / "util_synth_z020_2021.1_black_boxes.rpt").err
    assert cli("report", samples / "util_placed_z010_2017.2.rpt").err == ""


def test_a_projects_folder_gives_its_latest_reports(cli, samples):
    for folder, name in [
        ("impl_1", "util_placed_z010_2017.2.rpt"),
        ("impl_1", TIMING),
        ("synth_1", "util_synth_z020_2021.1_black_boxes.rpt"),
    ]:
        Path("runs", folder).mkdir(parents=True, exist_ok=True)
        shutil.copy(samples / name, Path("runs", folder))
    Path("runs/impl_1/io.rpt").write_text("IO Information\n")
    result = cli("report --json runs").json
    assert (result["lut"], result["wns"], result["power"]) == (1102, 3.993, None)
    cli("report runs", samples / UTILIZATION).assert_refused(UTILIZATION, "one run")


def test_a_budget_applies_to_any_report(cli, samples):
    assert cli("report --budget bram=24.5", samples / HIERARCHY).status == 0
    assert cli("report --budget bram=24", samples / HIERARCHY).status == 1
    cli("report --budget bram=24", samples / TIMING).assert_refused("utilization")


def test_colour_codes_are_passed_over_and_a_missing_heading_is_named(samples, tmp_path):
    sample, edited = samples / "timing_met_z020_2020.2.rpt", tmp_path / "timing.rpt"
    edited.write_text(sample.read_text().replace("\nClock ", "\n\x1b[1mClock\x1b[0m "))
    assert read_report(edited) == read_report(sample)
    edited.write_text(sample.read_text().replace("\nClock  ", "\nKlock  "))
    with pytest.raises(unglare.InputError, match="without 'Clock'"):
        read_report(edited)
