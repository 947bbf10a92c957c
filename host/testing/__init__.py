"""Test classes to inherit from in pytest.

Each is imported at its first use, since every run of pytest loads the plugin in this package.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from unglare.testing.block_suite import BlockSuite
    from unglare.testing.capture_suite import CaptureSuite

__all__ = ["BlockSuite", "CaptureSuite"]

_HOMES = {"BlockSuite": "block_suite", "CaptureSuite": "capture_suite"}

if not TYPE_CHECKING:  # a type checker that saw this would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
