#!/usr/bin/env python3
"""Runs pytest, with these arguments, on a model built with ASan and UBSan. It needs GCC on Linux.

The C of a user's block is built in the same way: add `--unglare-block=DIR -k every_form`.
"""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import click

_FLAGS = "-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all"
# Python is not built with ASan, whose runtime must then come first. That runtime looks for C++'s
# as it starts, long before OpenCV would load it.
_PRELOADED = ("libasan.so", "libstdc++.so")


def _library(name: str) -> str:
    compiler = shlex.split(os.environ.get("CC") or "cc")
    try:
        path = subprocess.check_output([*compiler, f"-print-file-name={name}"], text=True).strip()
    except (OSError, subprocess.CalledProcessError):
        raise click.UsageError(f"'{compiler[0]}' does not run; name GCC in CC") from None
    if not Path(path).is_absolute():
        raise click.UsageError(f"'{compiler[0]}' has no {name}; install it, or name GCC in CC")
    return path


@click.command(help=__doc__, context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def main(arguments: tuple[str, ...]) -> None:
    environment = os.environ | {
        "UNGLARE_CFLAGS": _FLAGS,
        "LD_PRELOAD": " ".join(map(_library, _PRELOADED)),
        # Python frees little at its exit, and allocates so often that deep records of it cost time.
        "ASAN_OPTIONS": "detect_leaks=0:malloc_context_size=4:quarantine_size_mb=16",
        "UBSAN_OPTIONS": "print_stacktrace=1",
        "PYTHONMALLOC": "malloc",  # ASan cannot see the ends of objects in Python's own pools
    }
    # A sanitiser ends the process at once, and pytest's usual capture would swallow its report.
    command = (sys.executable, "-m", "pytest", "--capture=sys", *arguments)
    os.execve(sys.executable, command, environment)


if __name__ == "__main__":
    main()
