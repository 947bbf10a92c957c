"""`python vivado/build.py` is this checkout's `unglare build`, installed first if need be."""

import os
import sys
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

_ROOT = Path(__file__).resolve().parents[1]


def main(arguments: list[str]) -> NoReturn:
    spec = find_spec("unglare")
    installed = Path(spec.origin).resolve().parent if spec and spec.origin else None
    # The package is host/ in a checkout, and the folder above this one once it is installed.
    if installed in (_ROOT / "host", _ROOT):
        # Found through its entry point, since this layer may not import the command line.
        for command in entry_points(group="console_scripts", name="unglare"):
            sys.exit(command.load()(["build", *arguments]))
    installer = _ROOT / "scripts" / "unglare"
    if installed:
        note = f"note: this Python's unglare is in {installed}; running {installer} instead"
        print(note, file=sys.stderr, flush=True)
    os.execv(installer, [str(installer), "build", *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
