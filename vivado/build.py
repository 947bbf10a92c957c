"""`python vivado/build.py` is `unglare build`. In a fresh clone, it installs that first."""

import os
import sys
from importlib.metadata import distributions
from pathlib import Path
from typing import NoReturn


def main(arguments: list[str]) -> NoReturn:
    # Found through its entry point, since this layer may not import the command line.
    for installed in distributions(name="unglare"):
        for command in installed.entry_points:
            if command.name == "unglare":
                sys.exit(command.load()(["build", *arguments]))
    installer = Path(__file__).resolve().parents[1] / "scripts" / "unglare"
    os.execv(installer, [str(installer), "build", *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
