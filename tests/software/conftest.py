import ctypes
import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest

from tests.rtl_cases import classic

MANUAL = Path(__file__).parents[2] / "docs/software.md"
STRICT = ("-O2", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Werror")


def compile_c(folder, *arguments):
    command = [*shlex.split(os.environ.get("CC") or "cc"), *STRICT, "-fPIC", *arguments]
    subprocess.run(command, cwd=folder, check=True)


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    """The driver as an export ships it, and the manual's examples."""
    folder = tmp_path_factory.mktemp("software") / "core"
    classic().export(folder)
    examples = re.findall(r"```c\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    (folder / "examples.c").write_text("\n".join(examples))
    compile_c(folder, "-std=c99", "-ffreestanding", "-c", *folder.glob("driver/*.c"))
    compile_c(folder, "-shared", "-o", "driver.so", "examples.c", *folder.glob("*.o"))
    loaded = ctypes.CDLL(str(folder / "driver.so"))
    loaded.unglare_explain.restype = ctypes.c_char_p
    return loaded


@pytest.fixture
def register_file(tmp_path):
    """An ordinary file that holds the registers of `classic`, as at power-up."""
    image = bytearray(1 << classic().address_bits)
    for it in classic().registers:
        image[it.address : it.address + 4] = (it.reset or 0).to_bytes(4, "little")
    (tmp_path / "registers").write_bytes(image)
    return tmp_path / "registers"
