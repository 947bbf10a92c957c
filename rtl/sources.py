"""The hand-written Verilog: which files a design needs, and their text under another prefix."""

import re
from collections.abc import Iterable
from pathlib import Path

PREFIX = "ug"
ROOT = Path(__file__).parent

_MODULE_NAME = re.compile(rf"\b{PREFIX}_\w+")
_COMMENT = re.compile(r"//.*")


def library() -> dict[str, Path]:
    """Every module, by name. Each has a file of its own name."""
    paths = (*ROOT.glob("lib/*.v"), *ROOT.glob("blocks/*/*.v"))
    return {path.stem: path for path in sorted(paths)}


def needed_by(modules: Iterable[str]) -> list[Path]:
    """The files of these modules and all below them, each after those that it uses."""
    known = library()
    ordered: dict[str, Path] = {}

    def visit(module: str) -> None:
        if module not in ordered:
            code = _COMMENT.sub("", known[module].read_text(encoding="utf-8"))
            for used in sorted(set(_MODULE_NAME.findall(code)) & set(known) - {module}):
                visit(used)
            ordered[module] = known[module]

    for module in modules:
        visit(module)
    return list(ordered.values())


def renamed(text: str, prefix: str) -> str:
    """`text` with `prefix` in place of the usual one on every module name."""
    return _MODULE_NAME.sub(lambda name: prefix + name[0].removeprefix(PREFIX), text)
