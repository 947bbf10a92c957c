"""The model under the address and undefined-behaviour sanitisers, and proof that they can fail."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LOOP = "    for (int x = 0; x < frame->in[0].width; x++) {\n"
LAST_OF_THE_SLACK = "frame->in[0].width + UG_SLACK - 1"
# These only run compilers and simulators.
NOT_THE_MODEL = (
    "rtl or verilog or simulators or whole_beats or compile or edited_header or stated_latency"
    " or holds_up or downstream or last_node"
)


def sanitised(*arguments, cwd):
    command = [sys.executable, ROOT / "scripts/sanitise.py", "-q", *arguments]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True)


def test_every_kernel_passes_on_random_words_and_so_does_the_engine():
    files = "tests/rtl/test_block_suite.py", "tests/model/test_engine.py"
    done = sanitised(*files, f"-kevery_form or (test_engine and not ({NOT_THE_MODEL}))", cwd=ROOT)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.long
def test_the_models_tests_pass():
    done = sanitised("tests/model", "tests/blocks", f"-knot ({NOT_THE_MODEL})", cwd=ROOT)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    ("planted", "report"),
    [
        (f"out[{LAST_OF_THE_SLACK}] = 0;", None),
        (f"out[{LAST_OF_THE_SLACK} + 1] = 0;", "AddressSanitizer"),
        ("out[0] = (in[0] - 1024) << 1;", "left shift of negative value"),
    ],
    ids=["sound", "overflow", "signed shift"],
)
def test_a_fault_that_changes_no_pixel(tmp_path, planted, report):
    block = shutil.copytree(ROOT / "examples/own_block/knee", tmp_path / "knee")
    source = (block / "knee.c").read_text()
    assert LOOP in source
    (block / "knee.c").write_text(source.replace(LOOP, f"{planted}\n{LOOP}"))
    done = sanitised("--unglare-block=knee", "-kevery_form", cwd=tmp_path)
    assert done.returncode == bool(report), done.stdout + done.stderr
    if report:
        assert report in done.stderr
        assert "knee.c:" in done.stderr
