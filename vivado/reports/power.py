"""Reads `report_power`."""

from dataclasses import dataclass

from unglare.vivado.reports.text import (
    Header,
    ReportError,
    boxed_lines,
    check_whole,
    number,
    read_header,
)


@dataclass(frozen=True)
class Power:
    header: Header
    total_w: float
    dynamic_w: float
    static_w: float
    junction_c: float
    confidence: str


def read_power(text: str) -> Power:
    check_whole(text)
    summary = {line[0]: line[-1] for line in next(boxed_lines(text), []) if line}
    try:
        return Power(
            header=read_header(text),
            total_w=number(summary["Total On-Chip Power (W)"]),
            dynamic_w=number(summary["Dynamic (W)"]),
            static_w=number(summary["Device Static (W)"]),
            junction_c=number(summary["Junction Temperature (C)"]),
            confidence=summary["Confidence Level"],
        )
    except KeyError as missing:
        raise ReportError(f"has no {missing} in its summary; write the report again") from None
