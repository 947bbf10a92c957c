"""Finds Vivado, and runs it on a build folder."""

import logging
import os
import re
import shutil
import signal
import subprocess
from collections import deque
from contextlib import ExitStack, suppress
from os import PathLike
from pathlib import Path

from unglare.model.errors import ToolError
from unglare.model.interruption import interruption_postponed
from unglare.vivado.manifest import LOG
from unglare.vivado.reports.log import FAILED, STAGE
from unglare.vivado.scripts import VIVADO_OPTIONS

log = logging.getLogger(__name__)

_INSTALL_ROOTS = ("/tools", "/opt", "~")
# The release's number moved in front of "Vivado" in 2025.
_INSTALL_FOLDERS = ("Xilinx/Vivado/20*", "Xilinx/20*/Vivado", "AMD/20*/Vivado")
_WITHOUT_VIVADO = (
    "Without Vivado, --dry-run writes a folder that builds on another machine, "
    "and `unglare estimate` gives area and logic depth."
)
_REFUSED = 2  # flow.tcl's status when this Vivado lacks the part or the board
_LINES_KEPT = 2000


def find_vivado(given: str | PathLike[str] | None = None) -> Path:
    """The program that `given` is or holds; else the PATH's, $XILINX_VIVADO's or the newest."""
    candidates: list[str | Path]
    if given is not None:
        place = Path(given).expanduser()
        candidates = [os.fspath(given), place, place / "vivado", place / "bin/vivado"]
        fault = f"--vivado {given} is not a program; name Vivado's bin/vivado"
    else:
        candidates = ["vivado", *(home / "bin/vivado" for home in _installations())]
        fault = "Vivado was not found; source its settings64.sh, or name it with --vivado"
    for candidate in candidates:
        if found := shutil.which(candidate):
            return Path(found).absolute()
    raise ToolError(f"{fault}. {_WITHOUT_VIVADO}")


def _installations() -> list[Path]:
    """The one whose settings were sourced, then those in the usual places, newest first."""
    roots = (Path(root).expanduser() for root in _INSTALL_ROOTS)
    found = [home for root in roots for pattern in _INSTALL_FOLDERS for home in root.glob(pattern)]
    found.sort(key=lambda home: re.findall(r"20\d\d\.\d", str(home))[-1:], reverse=True)
    sourced = os.environ.get("XILINX_VIVADO")
    return [Path(sourced), *found] if sourced else found


def run_vivado(vivado: Path, folder: Path) -> int:
    """Logs each stage as it starts, and returns Vivado's exit status."""
    console: deque[str] = deque(maxlen=_LINES_KEPT)
    started = False
    log.info("starting Vivado; its log is %s", folder / LOG)
    with ExitStack() as cleanup:
        with interruption_postponed():  # until something will stop it
            process = cleanup.enter_context(_start(vivado, folder))
            cleanup.callback(_stop, process)
        for line in process.stdout or ():
            console.append(line)
            started |= line.startswith((STAGE, "ERROR: ["))
            if line.startswith(STAGE):
                log.info(line.removeprefix(STAGE).strip())
        status = process.wait()

    if not (folder / LOG).exists():  # it fell before opening its log
        (folder / LOG).write_text("".join(console), "utf-8")
    refusal = next((line for line in console if line.startswith(FAILED)), None)
    if status == _REFUSED and refusal:
        raise ToolError(refusal.removeprefix(FAILED).strip())
    if status and not started:
        last_words = "".join(list(console)[-3:]).strip()
        raise ToolError(
            f"{vivado} did not start (status {status}); check its installation and licence\n"
            f"{last_words}".strip()
        )
    return status


def _start(vivado: Path, folder: Path) -> subprocess.Popen[str]:
    try:
        return subprocess.Popen(
            [vivado, *VIVADO_OPTIONS],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            start_new_session=True,
        )
    except OSError as error:
        raise ToolError(f"cannot run {vivado}: {error.strerror}; check --vivado") from None


def _stop(process: subprocess.Popen[str]) -> None:
    if process.poll() is None:  # interrupted; a project's runs are processes of their own
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
