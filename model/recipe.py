"""What the C extension is built from. `setup.py` runs this file, so it imports nothing of ours."""

import hashlib
import os
import shlex
from pathlib import Path

ROOT = Path(__file__).parent
INCLUDE = ROOT / "c"
FLAGS = (
    *("-std=c11", "-O3", "-pthread", "-fvisibility=hidden", "-Wall", "-Wextra"),
    *shlex.split(os.environ.get("UNGLARE_CFLAGS", "")),
)


def files(suffixes: str = "ch") -> list[Path]:
    """The engine's files and every block's. Names with a leading dot are editors' leavings."""
    name = f"[!.]*.[{suffixes}]"
    return sorted([*INCLUDE.glob(name), *ROOT.glob(f"blocks/*/{name}")])


def source_hash() -> str:
    digest = hashlib.sha256(repr(FLAGS).encode())
    for path in files():
        digest.update(repr((path.relative_to(ROOT).as_posix(), path.read_bytes())).encode())
    return digest.hexdigest()[:32]


def compile_flags(source_hash: str) -> list[str]:
    return [*FLAGS, f"-DUG_SOURCE_HASH={source_hash}"]
