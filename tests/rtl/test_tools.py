"""Choosing, running and installing the outside programs."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from unglare.model.cache import cache_dir
from unglare.model.errors import ToolError
from unglare.rtl import installer
from unglare.rtl.tools import find_compiler, find_tool

INVERTER = 'module t (input a, output b); assign b = ~a; initial $display("hello"); endmodule\n'


def write_program(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return path


@pytest.fixture
def bare_machine(tmp_path, monkeypatch):
    """An empty PATH, which this returns, and an empty cache whose path has spaces."""
    for name in [name for name in os.environ if name.startswith("UNGLARE_")] + ["CXX"]:
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setenv("UNGLARE_CACHE", str(tmp_path / "my tool cache"))
    return tmp_path / "bin"


@pytest.fixture
def downloads(bare_machine, monkeypatch):
    """Replaces the download by a script that says it is Yosys, and lists what was fetched."""
    fetched = []

    async def fetch(package, series, prefix, _downloads):
        fetched.append(package)
        write_program(prefix / "bin" / package, f"echo Yosys {series}")

    monkeypatch.setattr(installer, "_fetch", fetch)
    return fetched


@pytest.mark.parametrize("version", ["0.69", "0.100", "1.0"])
def test_a_recent_tool_on_the_path_is_used(bare_machine, downloads, version):
    path = write_program(bare_machine / "yosys", f"echo 'Yosys {version}+12 (git sha1 9f0)'")
    tool = find_tool("yosys")
    assert (tool.path, tool.version, downloads) == (path, version, [])


@pytest.mark.parametrize("body", ["echo Yosys 0.9", "exit 127"])
def test_an_old_or_broken_tool_is_passed_over(bare_machine, downloads, body):
    write_program(bare_machine / "yosys", body)
    assert find_tool("yosys").path.is_relative_to(cache_dir())
    assert downloads == ["yosys"]


def test_a_tool_that_the_user_names_is_used_at_any_version(bare_machine, monkeypatch):
    monkeypatch.setenv("UNGLARE_YOSYS", str(write_program(bare_machine / "y", "echo Yosys 0.23")))
    assert find_tool("yosys").version == "0.23"
    monkeypatch.setenv("UNGLARE_YOSYS", "nowhere")
    with pytest.raises(ToolError, match="UNGLARE_YOSYS is 'nowhere'"):
        find_tool("yosys")


def test_forbidding_installs_names_the_cause_and_the_cure(bare_machine, downloads, monkeypatch):
    write_program(bare_machine / "yosys", "echo Yosys 0.23")
    monkeypatch.setenv("UNGLARE_NO_INSTALL", "1")
    with pytest.raises(ToolError, match=r"0\.23, which is too old.*put yosys 0\.69 or newer"):
        find_tool("yosys")
    assert downloads == []


def test_many_callers_share_one_install(downloads):
    with ThreadPoolExecutor(4) as pool:
        assert len({tool.path for tool in pool.map(find_tool, ["yosys"] * 4)}) == 1
    assert downloads == ["yosys"]


def test_what_a_failed_download_leaves_is_never_used(downloads, monkeypatch):
    async def break_off(package, _series, prefix, _downloads):
        write_program(prefix / "bin" / package, "echo Yosys 9.9")
        raise ConnectionResetError("connection reset")

    with monkeypatch.context() as patch:
        patch.setattr(installer, "_fetch", break_off)
        with pytest.raises(ToolError, match=r"connection reset.*check the network"):
            find_tool("yosys")
    assert find_tool("yosys").version == "0.69"


def test_a_moved_cache_is_installed_again(downloads, tmp_path, monkeypatch):
    find_tool("yosys")
    monkeypatch.setenv("UNGLARE_CACHE", str(cache_dir().rename(tmp_path / "elsewhere")))
    find_tool("yosys")
    assert downloads == ["yosys", "yosys"]


def test_an_unwritable_cache_is_named(downloads):
    cache_dir().write_text("a file")
    with pytest.raises(ToolError, match="name another folder in UNGLARE_CACHE"):
        find_tool("yosys")


def test_a_failure_shows_the_complaint_and_not_the_chatter(tmp_path):
    (tmp_path / "t.v").write_text("module t; oops endmodule")
    yosys = find_tool("yosys")
    with pytest.raises(ToolError, match=r"t\.v:1: ERROR") as failure:
        yosys.run("t.v", cwd=tmp_path)
    assert "Copyright" not in str(failure.value)
    assert yosys.run("t.v", cwd=tmp_path, check=False).returncode == 1


def test_the_compiler_follows_cxx(bare_machine, monkeypatch):
    with pytest.raises(ToolError, match=r"install g\+\+"):
        find_compiler()
    usual, other = (write_program(bare_machine / name, "") for name in ("g++", "other++"))
    assert find_compiler() == usual
    monkeypatch.setenv("CXX", "other++")
    assert find_compiler() == other


# The tests below download for real.


def test_installed_icarus_simulates_after_its_caller_has_gone(bare_machine, tmp_path):
    (tmp_path / "t.v").write_text(INVERTER)
    compile_it = "from unglare.rtl.tools import find_tool; find_tool('iverilog').run('t.v')"
    subprocess.run([sys.executable, "-c", compile_it], cwd=tmp_path, check=True)
    assert find_tool("iverilog").companion("vvp").run("a.out", cwd=tmp_path).stdout == "hello\n"


@pytest.mark.long
def test_installed_verilator_needs_no_perl(bare_machine, tmp_path, monkeypatch):
    monkeypatch.setenv("VERILATOR_ROOT", "/an/older/verilator")
    (tmp_path / "t.v").write_text(INVERTER)
    verilator = find_tool("verilator")
    verilator.run("--cc", "t.v", cwd=tmp_path)
    root = verilator.run("--getenv", "VERILATOR_ROOT").stdout.strip()
    assert (tmp_path / "obj_dir/Vt.cpp").is_file()
    assert (tmp_path / root / "include/verilated.cpp").is_file()


@pytest.mark.long
def test_installed_yosys_finds_its_cell_library_and_abc(bare_machine, tmp_path):
    (tmp_path / "t.v").write_text("module t (input [3:0] a, output b); assign b = ^a; endmodule")
    assert "LUT4" in find_tool("yosys").run("-p", "synth_xilinx -abc9", tmp_path / "t.v").stdout


@pytest.mark.long
def test_installed_tclsh_finds_its_library(bare_machine, tmp_path):
    (tmp_path / "t.tcl").write_text("puts [clock format 0 -gmt 1 -format %Y]")
    assert find_tool("tclsh").run(tmp_path / "t.tcl").stdout == "1970\n"
