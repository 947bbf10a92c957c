"""Finds blocks by their folders, so that adding one edits no central file."""

import pkgutil
from importlib import import_module

from unglare.model import blocks
from unglare.model.description import Block
from unglare.model.errors import InputError, unknown_name


def block_types() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(blocks.__path__) if module.ispkg)


def block_class(block_type: str) -> type[Block]:
    if block_type not in block_types():
        raise InputError(unknown_name("block type", block_type, block_types()))
    found: type[Block] = import_module(f"{blocks.__name__}.{block_type}").BLOCK
    return found
