"""Mutants that no test can catch, each with the argument for that."""

import tomllib
from pathlib import Path

from .faults import identity

LIST = Path(__file__).with_name("equivalents.toml")


def arguments() -> dict[str, str]:
    """By the mutant's name."""
    return {
        identity(it["file"], it["was"], it["now"], it.get("repeat", 0)): " ".join(it["why"].split())
        for it in tomllib.loads(LIST.read_text()).get("equivalent", [])
    }
