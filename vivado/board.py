"""Zynq-7000 boards, which are TOML files: ours in `boards/`, or the user's own."""

import re
from os import PathLike
from pathlib import Path

from pydantic import Field

from unglare.model.documents import Section, check_version, read_toml
from unglare.model.errors import InputError, unknown_name

_BUILT_IN = Path(__file__).parent / "boards"
_FORMAT_VERSION = 1


class Board(Section):
    format_version: int
    part: str
    clock_mhz: float = 100
    board_part: str | None = None  # Vivado's name for the maker's board files, if there are any
    processor: dict[str, str | int | float] = Field(default_factory=dict)

    @property
    def board_part_pattern(self) -> str | None:
        """Matches any installed version, unless the file names one."""
        if self.board_part and self.board_part.count(":") < 3:
            return f"{self.board_part}:*"
        return self.board_part

    @property
    def describes_memory(self) -> bool:
        return "PCW_UIPARAM_DDR_PARTNO" in self.processor


def board_names() -> list[str]:
    return sorted(path.stem for path in _BUILT_IN.glob("*.toml"))


def load_board(choice: str | PathLike[str]) -> Board:
    """A built-in board by name, or a file."""
    path = Path(choice)
    if isinstance(choice, str) and choice.lower() in board_names():
        path = _BUILT_IN / f"{choice.lower()}.toml"
    elif path.suffix != ".toml" and not path.is_file():
        fault = unknown_name("board", str(choice), board_names())
        raise InputError(f"--board: {fault} (a board file of your own will do too)")

    document = read_toml(path)
    check_version(document, _FORMAT_VERSION, str(path))
    board = Board.read(document, str(path))
    if not re.match(r"x[acq]7z", board.part, re.IGNORECASE):
        raise InputError(f"{path}: part must be a Zynq-7000 (xc7z...), not '{board.part}'")
    for key in board.processor:
        if not re.fullmatch(r"PCW_\w+", key, re.ASCII):
            raise InputError(
                f"{path}: '{key}' is no processor setting; their names start with PCW_"
            )
    if not board.board_part and not board.describes_memory:
        # Vivado's defaults would give a bitstream whose memory does not work.
        raise InputError(
            f"{path} does not describe the board's memory; give board_part, or "
            "PCW_UIPARAM_DDR_PARTNO and the other DDR settings under [processor]"
        )
    return board
