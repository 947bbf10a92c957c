"""The report of a verification: one HTML file that needs no other."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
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


def write_report(
    folder: Path,
    title: str,
    verdict: Verdict,
    exposures: Sequence[trace.Exposure],
    figures: Sequence[Figure] = (),
) -> None:
    """Write the report and, if the verdict has one, the difference picture."""
    _write_page(
        folder,
        "report.html.j2",
        verdict,
        name=verdict.design.pipeline.name if verdict.design else verdict.compared[0],
        title=title,
        figures=figures,
        trace=trace.exposure_trace(exposures),
        waves=verdict.trace and waves.waves_of(verdict.subject, verdict.trace),
        waves_box=(waves.LABEL_WIDTH, waves.CLOCK_WIDTH, waves.ROW_HEIGHT),
    )


def write_demo(
    folder: Path,
    title: str,
    verdict: Verdict,
    verdicts: Mapping[str, Verdict],
    exposures: Mapping[str, Sequence[trace.Exposure]],
    pictures: Mapping[str, Picture],
) -> None:
    """`verdicts` and `exposures` are by pipeline, and `verdict` is the one that counts."""
    traces = {name: trace.exposure_trace(it) for name, it in exposures.items()}
    shown = {"verdicts": verdicts, "traces": traces, "pictures": pictures}
    _write_page(folder, "demo.html.j2", verdict, name="demo", title=title, **shown)


def _write_page(folder: Path, template: str, verdict: Verdict, **content: object) -> None:
    if verdict.difference is not None:
        (folder / DIFFERENCE).write_bytes(encode(verdict.difference, ".png"))
    write_html(folder / REPORT, template, verdict=verdict, **content)


def write_html(file: Path, template: str, **content: object) -> None:
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {"data_url": _data_url, "counted": counted}
    page = templates.get_template(template).render(**content)
    # A file's name need not be valid Unicode.
    file.write_text(page, encoding="utf-8", errors="replace")


def drop_stale_files(folder: Path, verdict: Verdict) -> None:
    """An earlier run's difference picture or waveform would contradict this run's report."""
    stale = [folder / DIFFERENCE] if verdict.difference is None else []
    if verdict.trace is None:
        stale += ((folder / WAVEFORM).with_suffix(suffix) for suffix in (".vcd", ".gtkw", ".sucl"))
    for path in filter(Path.is_file, stale):
        path.unlink()


def _data_url(picture: Picture, kind: str) -> str:
    return f"data:image/{kind};base64,{b64encode(encode(picture, f'.{kind}')).decode()}"
