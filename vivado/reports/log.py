"""Reads Vivado's log, and the lines that our own scripts print into it."""

import re
from dataclasses import dataclass

from unglare.vivado.reports.text import CutOffError, Header, find

# templates/flow.tcl prints these.
STAGE = "unglare: stage: "
FAILED = "unglare: failed: "
FINISHED = "unglare: finished"

EMPTY_ROM = "Synth 8-4445"

_MESSAGE = re.compile(r"^(ERROR|CRITICAL WARNING|WARNING): (?:\[(.+?)\] )?(.*)", re.MULTILINE)


@dataclass(frozen=True)
class Message:
    severity: str
    id: str
    text: str


@dataclass(frozen=True)
class Log:
    header: Header
    messages: tuple[Message, ...]
    script_failures: tuple[str, ...]
    script_finished: bool

    def with_severity(self, severity: str) -> list[Message]:
        return [message for message in self.messages if message.severity == severity]


def read_log(text: str) -> Log:
    if "Exiting Vivado" not in text:
        raise CutOffError
    return scan_log(text)


def scan_log(text: str) -> Log:
    """Takes what there is: the log of a run that crashed still tells why."""
    release = find(r"^[#*]+ Vivado v(\S+)", text)
    device = find(r"(?:Loading part:?|Part is) (\S+)", text)
    return Log(
        Header(release, device, state=None),
        tuple(Message(*parts) for parts in _MESSAGE.findall(text)),
        tuple(re.findall(rf"^{FAILED}(.*)", text, re.MULTILINE)),
        FINISHED in text.splitlines(),  # a whole line, since Vivado also echoes the script
    )
