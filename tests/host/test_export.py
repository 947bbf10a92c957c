from pathlib import Path

import pytest

from unglare.rtl.design import load_design


def test_json_names_the_top_and_its_files(cli):
    result = cli("export --name cam -o core --json").json
    assert result["top"].startswith("cam_")
    sources = "".join(Path("core", name).read_text() for name in result["files"])
    assert f"module {result['top']}" in sources


def test_flags_become_power_up_values(cli):
    cli("export --size 640x480 --bayer BGGR --bits 12 --black 240 --set aec.enable=no -o core")
    design = load_design(Path("core"))
    assert (design.tuning.sensor.size, design.tuning.sensor.bayer) == ((640, 480), "bggr")
    words = design.tuning.words(design.pipeline)
    assert (words["bloom"]["black_r"], words["aec"]["enable"]) == (240, 0)


@pytest.mark.parametrize(
    ("flags", "params"),
    [
        ("--bits 12", {"bits": 12}),
        ("--bits 12 --param bits=10", {}),
        ("--size 640x480", {}),
        ("--size 4096x3000", {"max_width": 4096, "max_height": 3000}),
        ("--size 642x480 --ppc 2", {"ppc": 2}),
    ],
)
def test_core_is_built_for_the_sensor(cli, flags, params):
    default = {"bits": 10, "ppc": 4, "max_width": 1920, "max_height": 2160}
    assert cli(f"export {flags} -o core --json").json["params"] == default | params


@pytest.mark.parametrize(
    ("flags", "cure"),
    [
        ("--size 2592x1944 --param max_width=1920", "--param max_width=2592"),
        ("--size 642x480", "--ppc 2"),
        ("--size 15x480", "even"),
        ("--name 2cam", "2cam"),
        ("--set wb_gamma.gama=2", "wb_gamma.gamma"),
    ],
)
def test_refusal_writes_nothing(cli, flags, cure):
    cli(f"export {flags} -o core").assert_refused(cure)
    assert not any(Path().iterdir())
