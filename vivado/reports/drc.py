"""Reads `report_drc`."""

from dataclasses import dataclass

from unglare.vivado.reports.text import (
    CutOffError,
    Header,
    boxed_rows,
    check_whole,
    number,
    read_header,
)


@dataclass(frozen=True)
class Rule:
    rule: str
    severity: str
    count: int


@dataclass(frozen=True)
class Drc:
    header: Header
    rules: tuple[Rule, ...]  # the broken ones

    @property
    def violations(self) -> int:
        return sum(rule.count for rule in self.rules)


def read_drc(text: str) -> Drc:
    check_whole(text)
    rules = tuple(
        # The last column is "Violations" or, in newer releases, "Checks".
        Rule(
            row["Rule"], row["Severity"], int(number(row.get("Violations", row.get("Checks", ""))))
        )
        for row in boxed_rows(text, "Rule", "Severity")
    )
    drc = Drc(read_header(text), rules)
    if text.count("\nRelated violations") < drc.violations:
        raise CutOffError
    return drc
