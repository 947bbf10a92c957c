"""What only a real process shows: imports, signals, pipes, terminals and memory."""

import json
import os
import pty
import resource
import signal
import subprocess
import sys
import time
from contextlib import suppress

import numpy as np
import pytest

UNGLARE = [sys.executable, "-m", "unglare"]


def start(folder, line, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*UNGLARE, *line.split()], cwd=folder, text=True, **pipes | options)


def after_main(folder, line, expression):
    """The value of `expression` in a fresh process that has run `line`."""
    script = f"import sys, unglare.cli; assert not unglare.cli.main(); print({expression})"
    command = [sys.executable, "-c", script, *line.split()]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return done.stdout.splitlines()[-1]


@pytest.mark.parametrize(
    ("line", "unwanted"),
    [
        ("verify --help", {"numpy", "pydantic", "rich"}),
        ("run clip.npy -o out.npy", {"cv2", "jinja2", "rich", "unglare.rtl", "unglare.harness"}),
        ("export -o core", {"cv2", "unglare.rtl.tools", "unglare.harness"}),
    ],
)
def test_commands_import_only_what_they_need(tmp_path, raw, line, unwanted):
    loaded = set(after_main(tmp_path, line, "*sys.modules").split())
    assert "unglare.cli" in loaded
    assert not unwanted & loaded


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_interruption_keeps_the_earlier_output(tmp_path, raw, number):
    (tmp_path / "out.png").write_bytes(b"earlier")
    before = set(tmp_path.iterdir())
    process = start(
        tmp_path,
        "run still.npy --bayer rggb --frames 1000000 -o out.png --json",
        preexec_fn=lambda: signal.signal(
            signal.SIGINT, signal.SIG_DFL
        ),  # background jobs ignore it
    )
    while not any(tmp_path.glob(".unglare-*")) and process.poll() is None:
        time.sleep(0.01)
    time.sleep(0.1)
    process.send_signal(number)
    out, err = process.communicate()
    assert process.returncode == 2
    assert err == f"error: {json.loads(out)['error']}\n"
    assert set(tmp_path.iterdir()) == before
    assert (tmp_path / "out.png").read_bytes() == b"earlier"


@pytest.mark.parametrize("line", ["--help", "run clip.npy --bayer rggb -o out.npy --json"])
def test_closed_pipe(tmp_path, raw, line):
    reader, writer = os.pipe()
    os.close(reader)
    process = start(tmp_path, line, stdout=writer)
    os.close(writer)
    [message] = process.communicate()[1].splitlines()
    assert process.returncode == 2
    assert "closed" in message


def test_write_that_fails_half_way(tmp_path, raw):
    (tmp_path / "out.npy").write_bytes(b"earlier")
    process = start(
        tmp_path,
        "run still.npy --bayer rggb --frames 5000 -o out.npy",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20)),
    )
    assert process.communicate()[1].startswith("error: cannot write out.npy")
    assert process.returncode == 2
    assert (tmp_path / "out.npy").read_bytes() == b"earlier"


def test_terminal_gets_a_progress_bar_and_json_stays_clean(tmp_path, raw):
    screen, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm"}
    process = start(tmp_path, "run clip.npy -o out.npy --json", stderr=terminal, env=environment)
    os.close(terminal)
    shown = b""
    with os.fdopen(screen, "rb", buffering=0) as file, suppress(OSError):
        while chunk := file.read(4096):
            shown += chunk
    assert json.loads(process.communicate()[0])["frames"] == 3
    assert b"frame 3 of 3" in shown


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("name", ["in.raw", "in.npy"])
def test_memory_does_not_grow_with_the_clip(tmp_path, name):
    def peak_megabytes(frames):
        # Sparse, and so at no cost. VmHWM, unlike ru_maxrss, does not inherit the parent's peak.
        if name.endswith(".npy"):
            np.lib.format.open_memmap(tmp_path / name, "w+", np.uint16, (frames, 1080, 1920))
        else:
            with (tmp_path / name).open("wb") as file:
                file.truncate(frames * 1080 * 1920 * 2)
        line = f"run {name} --size 1920x1080 -o out.npy"
        peak = "open('/proc/self/status').read().split('VmHWM:')[1].split()[0]"
        kilobytes = int(after_main(tmp_path, line, peak))
        (tmp_path / "out.npy").unlink()
        return kilobytes / 1024

    short, long = peak_megabytes(4), peak_megabytes(24)
    assert long < min(short + 15, 400)
