"""Where builds and downloaded tools are kept."""

import os
from pathlib import Path

import platformdirs


def cache_dir() -> Path:
    """`$UNGLARE_CACHE` if set, else the user's cache folder."""
    if chosen := os.environ.get("UNGLARE_CACHE"):
        return Path(chosen).expanduser().absolute()
    return platformdirs.user_cache_path("unglare")
