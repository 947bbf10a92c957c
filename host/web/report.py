"""The report of a verification: one HTML file that needs no other."""

from base64 import b64encode
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from unglare.formats.pictures import Picture, encode
from unglare.harness.verdict import Verdict
from unglare.notes import counted
from unglare.web import trace, waves

REPORT = "report.html"
DIFFERENCE = "difference.png"
WAVEFORM = "mismatch.vcd"


class Figure(NamedTuple):
    caption: str
    picture: Picture


class Comparison(NamedTuple):
    name: str
    caption: str
    before: Picture
    after: Picture


def write_report(
    folder: Path,
    title: str,
    verdict: Verdict,
    per_frame: Sequence[trace.FrameStatistics],
    figures: Sequence[Figure] = (),
    comparisons: Sequence[Comparison] = (),
) -> None:
    """Write the report and, if the verdict has one, the difference picture."""
    if verdict.difference is not None:
        (folder / DIFFERENCE).write_bytes(encode(verdict.difference, ".png"))
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"data_url": _data_url, "counted": counted}
    page = templates.get_template("report.html.j2").render(
        title=title,
        verdict=verdict,
        figures=figures,
        comparisons=comparisons,
        trace=trace.exposure_trace(per_frame),
        waves=verdict.trace and waves.waves_of(verdict.subject, verdict.trace),
        waves_box=(waves.LABEL_WIDTH, waves.CLOCK_WIDTH, waves.ROW_HEIGHT),
        trace_box=(trace.WIDTH, trace.HEIGHT),
    )
    # A file's name need not be valid Unicode.
    (folder / REPORT).write_text(page, encoding="utf-8", errors="replace")


def drop_stale_files(folder: Path, verdict: Verdict) -> None:
    """An earlier run's difference picture or waveform would contradict this run's report."""
    stale = [folder / DIFFERENCE] if verdict.difference is None else []
    if verdict.trace is None:
        stale += ((folder / WAVEFORM).with_suffix(suffix) for suffix in (".vcd", ".gtkw", ".sucl"))
    for path in filter(Path.is_file, stale):
        path.unlink()


def _data_url(picture: Picture, kind: str) -> str:
    return f"data:image/{kind};base64,{b64encode(encode(picture, f'.{kind}')).decode()}"
