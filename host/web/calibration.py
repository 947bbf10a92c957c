"""The report of a calibration: one HTML file that needs no other."""

from pathlib import Path
from typing import TYPE_CHECKING

from unglare.model.documents import as_toml
from unglare.web.report import write_html

if TYPE_CHECKING:
    from unglare.calibration.finding import Finding


def write_calibration(file: Path, kind: str, title: str, finding: "Finding") -> None:
    keys = {key: as_toml(value, wrap=True) for key, value in finding.changes.items()}
    name = f"calibrate {kind}"
    write_html(file, "calibration.html.j2", name=name, title=title, finding=finding, keys=keys)
