"""Builds that go wrong, with the faults injected into the stand-in."""

import os
import select
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from unglare.vivado import launcher

EMPTY_ROM = "CRITICAL WARNING: [Synth 8-4445] could not open $readmem data file 'gamma.mem'"
NO_ROOM = "ERROR: [Place 30-640] Place Check : This design requires more cells"
ALL_ROUTED = "fully routed nets............. :       57882"
NO_ERRORS = "routing errors.......... :           0"

# A report that Vivado writes before it exits 0: its kind, a sample or an edit, and the verdict.
BAD_REPORTS = {
    "setup": ("timing", "timing_failed_a200t_2019.2.rpt", "timing is missed"),
    "hold": ("timing", ("  0.073", " -0.073"), "timing is missed"),
    "pulse width": ("timing", ("  4.230", " -4.230"), "timing is missed"),
    "says met": ("timing", "timing_inf_s50_2024.1_says_met_crlf.rpt", "no path was timed"),
    "no clock": ("timing", "timing_na_z010_2022.2_unconstrained.rpt", "no path was timed"),
    "unrouted": ("routing", (ALL_ROUTED, ALL_ROUTED[:-1] + "1"), "routing is incomplete"),
    "shorted": ("routing", (NO_ERRORS, NO_ERRORS[:-1] + "3"), "routing is incomplete"),
    "design rule": ("drc", ("DPOP-1 | Warning", "DPOP-1 | Error  "), "DPOP-1 is broken"),
    "too large": ("utilization", ("| 1102 |", "|91102 |"), "over the part's"),
    "no report": ("timing", "", "did not write reports/timing.rpt"),
}
UNKNOWN = {"unknown_setting": "CONFIG.PCW_SD0_SD0_IO"}
FLOWS = {"core": "--target core", "system": "--board pynq-z2"}


def assert_fails_every_way(cli, vivado, flags, reason):
    """Through `build`; by itself, from a dry run's folder; and when that folder is read back."""
    built = cli(f"build {flags} -o here")
    assert built.status == 1, built.err
    assert reason in built.out
    cli(f"build {flags} --dry-run -o there")
    alone = vivado.run_folder("there")
    assert alone.returncode == 1
    assert reason in alone.stdout
    read = cli("report there")
    assert read.status == 1
    assert reason in read.out
    assert not list(Path().glob("*/outputs/*.bit"))


@pytest.mark.parametrize("flow", FLOWS)
@pytest.mark.parametrize("fault", BAD_REPORTS)
def test_a_bad_report_fails_the_build(cli, vivado, flow, fault):
    kind, report, reason = BAD_REPORTS[fault]
    vivado.plan(report={kind: vivado.edited(kind, *report) if type(report) is tuple else report})
    assert_fails_every_way(cli, vivado, FLOWS[flow], reason)


@pytest.mark.parametrize("flow", FLOWS)
@pytest.mark.parametrize(
    ("resource", "used"), [("lut", 8297), ("ff", 5434), ("bram", 29.5), ("dsp", 4)]
)
def test_a_budget_may_be_reached_but_not_passed(cli, vivado, flow, resource, used):
    vivado.plan(report={"utilization": "util_placed_a35t_2019.2_half_bram.rpt"})
    assert cli(f"build {FLOWS[flow]} --budget {resource}={used} -o here").status == 0
    flags = f"{FLOWS[flow]} --budget {resource}={used - 0.5}"
    assert_fails_every_way(cli, vivado, flags, "over the budget")


@pytest.mark.parametrize(
    ("flags", "scenario", "reason"),
    [
        (FLOWS["core"], {"message": {"synth_design": EMPTY_ROM}}, "gamma.mem"),
        (FLOWS["core"], {"message": {"place_design": NO_ROOM}}, "Place 30-640"),
        (FLOWS["system"], {"run_message": {"synth_1": EMPTY_ROM}}, "a ROM would be empty"),
        (FLOWS["system"], {"run_message": {"impl_1": NO_ROOM}}, "Place 30-640"),
        (FLOWS["system"], {"run_message": {"impl_1": NO_ROOM}, "wait_throws": 1}, "Place 30-640"),
        (FLOWS["system"], UNKNOWN, "ps has no setting CONFIG.PCW_SD0_SD0_IO"),
        (FLOWS["system"], UNKNOWN | {"get_throws": 1}, "ps has no setting CONFIG.PCW_SD0_SD0_IO"),
        (FLOWS["system"], {"unknown_setting": "CONFIG.c_num_fstores"}, "vdma has no setting"),
        (FLOWS["core"], {"no_checkpoint": 1}, "did not write outputs/ug_classic.dcp"),
        ("--target ip", {"unrecognised": "m_axis"}, "did not recognise the interface m_axis"),
    ],
)
def test_a_fault_on_the_way_fails_the_build(cli, vivado, flags, scenario, reason):
    vivado.plan(**scenario)
    assert_fails_every_way(cli, vivado, flags, reason)


def test_a_setting_that_vivado_respells_does_not_fail_the_build(cli, vivado):
    respelt = {
        "PCW_USE_M_AXI_GP0": "true",
        "PCW_FPGA0_PERIPHERAL_FREQMHZ": "100.000000",
        "PCW_UIPARAM_DDR_BUS_WIDTH": "16 BIT",
        "c_use_mm2s_fsync": "",
    }
    vivado.plan(reads_back={f"CONFIG.{name}": value for name, value in respelt.items()})
    assert cli(f"build {FLOWS['system']}").status == 0


@pytest.mark.parametrize(
    ("flags", "command"), [(FLOWS["system"], "write_hw_platform"), ("--target ip", "close_project")]
)
def test_a_run_killed_at_its_last_step_does_not_read_back_as_good(cli, vivado, flags, command):
    cli(f"build {flags} --dry-run -o here")
    vivado.plan(killed_in=command)
    assert vivado.run_folder("here").returncode == 137
    with Path("here/vivado.log").open("a") as log:
        log.write('##     puts "unglare: finished"\n')  # as Vivado echoes flow.tcl
    read = cli("report here")
    assert read.status == 1
    assert "ends before the build does" in read.out


@pytest.mark.parametrize("flags", [*FLOWS.values(), "--target ip"])
def test_reading_back_needs_the_log_but_not_the_outputs(cli, vivado, flags):
    cli(f"build {flags} -o here")
    shutil.rmtree("here/outputs")
    log = Path("here/vivado.log")
    log.write_bytes(log.read_bytes().replace(b"\n", b"\r\n"))
    assert cli("report here").status == 0
    log.unlink()
    assert cli("report here").status != 0


def test_a_report_that_vivado_broke_off_fails_the_build(cli, vivado):
    vivado.plan(report={"power": vivado.edited("power", "\n3.1 By Hierarchy\n---", "")})
    outcome = cli("build")
    assert outcome.status == 1
    assert "power.rpt is cut off" in outcome.out


def test_results_of_an_earlier_run_never_stand_for_a_failed_one(cli, vivado):
    for run_again in (lambda: cli("build -o here"), lambda: vivado.run_folder("here")):
        vivado.plan()
        assert cli("build -o here").status == 0
        vivado.plan(message={"synth_design": NO_ROOM})
        run_again()
        assert not [*Path("here/reports").iterdir(), *Path("here/outputs").iterdir()]


def test_a_vivado_that_does_nothing_does_not_pass(cli, vivado):
    cli("build -o here")
    vivado.program.write_text("#!/bin/sh\n")
    outcome = cli("build --json -o here")
    assert (outcome.status, outcome.json["reports"], outcome.json["met"]) == (1, [], None)


def test_a_crash_fails_the_build_and_keeps_its_last_words(cli, vivado):
    vivado.program.write_text("#!/bin/sh\necho 'unglare: stage: routing'; echo Killed; exit 137")
    outcome = cli("build -o here")
    assert outcome.status == 1
    assert "status 137" in outcome.out
    assert "Killed" in Path("here/vivado.log").read_text()


def test_a_vivado_that_cannot_start_is_a_missing_tool(cli, vivado):
    vivado.program.write_text("#!/bin/sh\necho 'libtinfo.so.5: cannot open' >&2; exit 1")
    outcome = cli("build")
    assert outcome.status == 2
    assert "libtinfo.so.5" in outcome.err


def test_a_missing_part_points_to_the_free_one(cli, vivado):
    vivado.plan(missing_part="xc7z035ffg676-2")
    outcome = cli("build --json")
    assert outcome.status == 2
    assert "The free edition has xc7z020" in outcome.json["error"]


def test_a_board_that_relies_on_absent_board_files_is_refused(cli, vivado):
    Path("b.toml").write_text('format_version = 1\npart = "xc7z020clg400-1"\nboard_part = "a:b"')
    outcome = cli("build --json --board b.toml")
    assert outcome.status == 2
    assert "no board files for a:b" in outcome.json["error"]
    vivado.plan(boards=["a:b:part0:1.2"])
    assert cli("build --board b.toml").status == 0


def test_an_interrupted_build_takes_vivado_and_its_runs_along(vivado, tmp_path):
    os.mkfifo(tmp_path / "alive")
    # More than a pipe holds, so that the run starts only once the build is reading.
    chatter = "seq 200000"
    vivado.program.write_text(f"#!/bin/sh\n{chatter}\n(echo up; exec sleep 100) >../alive &\nwait")
    command = [sys.executable, "-m", "unglare", "build"]
    with subprocess.Popen(command, cwd=tmp_path) as build, (tmp_path / "alive").open() as alive:
        assert alive.readline() == "up\n"
        build.send_signal(signal.SIGTERM)
        assert build.wait(timeout=30) == 2
        assert select.select([alive], [], [], 30)[0], "the run still holds the pipe open"


def test_an_interruption_just_as_vivado_starts_takes_it_along(cli, vivado, monkeypatch):
    vivado.program.write_text("#!/bin/sh\nexec sleep 100")
    start, started = launcher._start, []

    def start_and_be_interrupted(*arguments):
        started.append(start(*arguments))
        signal.raise_signal(signal.SIGTERM)
        return started[0]

    monkeypatch.setattr(launcher, "_start", start_and_be_interrupted)
    assert cli("build").status == 2
    assert started[0].wait(timeout=30) == -signal.SIGTERM


class TestFindingVivado:
    @pytest.fixture(autouse=True)
    def nothing_installed(self, tmp_path, monkeypatch):
        monkeypatch.setenv("PATH", str(tmp_path / "nowhere"))
        monkeypatch.delenv("XILINX_VIVADO", raising=False)
        monkeypatch.setattr(launcher, "_INSTALL_ROOTS", [tmp_path])

    @staticmethod
    def install(home):
        (home / "bin").mkdir(parents=True)
        (home / "bin/vivado").touch(0o755)
        return home / "bin/vivado"

    def test_none_points_to_the_other_ways_and_touches_nothing(self, cli):
        cli("build --dry-run -o here")
        Path("here/vivado.log").write_text("an earlier run")
        cli("build -o here").assert_refused("--dry-run", "estimate")
        cli("build --vivado nowhere -o new").assert_refused("--vivado nowhere", "--dry-run")
        assert Path("here/vivado.log").exists()
        assert not Path("new").exists()

    def test_the_users_choice_comes_before_the_newest(self, tmp_path, monkeypatch):
        old = self.install(tmp_path / "Xilinx/Vivado/2023.2")
        new = self.install(tmp_path / "Xilinx/2025.1/Vivado")
        assert launcher.find_vivado() == new
        assert {launcher.find_vivado(place) for place in (old, *old.parents[:2])} == {old}
        monkeypatch.setenv("XILINX_VIVADO", str(old.parents[1]))
        assert launcher.find_vivado() == old
        monkeypatch.setenv("PATH", str(new.parent))
        assert launcher.find_vivado() == new
