"""A long clip needs no more memory to verify than a short one."""

import subprocess
import sys

import pytest

PROGRAM = """
import sys, numpy, unglare
assert unglare.verify(numpy.zeros((1080, 1920), "u2"), frames=int(sys.argv[1])).passed
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_memory_stays_level_and_under_400_mb_at_1080p():
    def peak_megabytes(frames):
        return int(subprocess.check_output([sys.executable, "-c", PROGRAM, str(frames)])) / 1024

    # One frame's pictures and captures are 58 MB.
    assert peak_megabytes(14) < min(peak_megabytes(6) + 40, 400)
