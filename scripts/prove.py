#!/usr/bin/env python3
"""Proves the cells of rtl/lib by k-induction, and checks that every cover can be reached.

The properties of `ug_NAME.v` are `rtl/formal/ug_NAME.vh`, which is included at the end of a scratch
copy of the module. Status: 0 all proved, 1 a proof failed, 2 a proof could not be run.
"""

import json
import os
import re
import shutil
import sys
import sysconfig
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from subprocess import TimeoutExpired
from tempfile import mkdtemp
from typing import Literal

import click

from unglare.model.errors import InputError, ToolError, unknown_name
from unglare.rtl import sources
from unglare.rtl.tools import Tool, find_tool

LIB = sources.ROOT / "lib"
PROPERTIES = sources.ROOT / "formal"

_USUAL_CLOCKS = {"induction": 2, "search": 40}
_SEARCH_SECONDS = 60  # for a counterexample, once the proof has failed anyway
_DIRECTIVE = re.compile(r"^// ?(?:prove|induction|search)\b.*", re.MULTILINE)
_PARAMETERS = re.compile(r"^// prove( long)?:(.*)$", re.MULTILINE)
_CLOCKS = re.compile(r"^// (induction|search): ([1-9]\d*)$", re.MULTILINE)
_COMPLAINT = re.compile(r"(?:Assert failed|Unreached cover statement).*")
_PASSED, _FAILED = "Status: PASSED", "Status: FAILED"
_INSTANCE = re.compile(r"\$flatten(\S+?)\.\$(?:assert|cover)")
_PLACE = re.compile(r"(\w+\.vh?):(\d+)")

# Yosys only warns of these, and would leave the wire free to take any value.
_MISSPELT = "implicitly declared|has no driver"
_MISSPELT_NAME = re.compile(r"\\([^\s']+)(?:' is implicitly declared|.* has no driver)")

# Memories become registers before flattening, so that `hierconn` wires can reach their words.
_SCRIPT = """\
read_verilog -formal -defer {files}
hierarchy -check -libdir lib -top {cell} {parameters}
proc -norom; memory_collect; memory_map; flatten; opt_clean; check -assert
async2sync; setundef -anyseq; opt -keepdc -fast; dffunmap
write_smt2 -wires model.smt2
"""

# refuted: a run from reset breaks an assertion. unproved: only the induction fails.
Verdict = Literal["proved", "refuted", "unproved", "vacuous"]


@dataclass(frozen=True)
class Proof:
    cell: str
    parameters: str  # such as "WIDTH=2 DEPTH=4"
    long: bool
    induction: int  # clocks
    search: int  # clocks from reset, for a cover or a counterexample

    def __str__(self) -> str:
        return f"{self.cell} {self.parameters}".strip()


@dataclass(frozen=True)
class Result:
    cell: str
    parameters: str
    verdict: Verdict
    meaning: str
    causes: tuple[str, ...]  # the statements that failed, or were not reached
    waveform: str | None
    seconds: float = 0.0

    def __str__(self) -> str:
        name = f"{self.cell} {self.parameters}".strip()
        lines = [f"{self.verdict:9}{name} ({self.seconds} s): {self.meaning}", *self.causes]
        return "\n           ".join(
            [*lines, f"waveform: {self.waveform}"] if self.waveform else lines
        )


def cells_of(lib: Path) -> list[str]:
    return sorted(path.stem for path in lib.glob("ug_*.v"))


def proofs_of(cell: str, properties: Path = PROPERTIES) -> list[Proof]:
    """One for each `// prove:` line of the cell's properties."""
    path = properties / f"{cell}.vh"
    if not path.is_file():
        raise InputError(f"{cell} has no proof; write {path}, as docs/verification.md shows")
    text = sources.text_of(path)
    for line in _DIRECTIVE.findall(text):
        if not (_PARAMETERS.match(line) or _CLOCKS.match(line)):
            forms = "`// prove: ...`, `// prove long: ...`, `// induction: N` or `// search: N`"
            raise InputError(f"{path}: cannot read '{line}'; write {forms}")
    clocks = _USUAL_CLOCKS | {name: int(count) for name, count in _CLOCKS.findall(text)}
    proofs = [
        Proof(cell, parameters.strip(), bool(long), **clocks)
        for long, parameters in _PARAMETERS.findall(text)
    ]
    if all(proof.long for proof in proofs):
        raise InputError(f"{path} names no parameters; add a line such as `// prove: WIDTH=2`")
    for word in " ".join(proof.parameters for proof in proofs).split():
        if not re.fullmatch(r"\w+=[\w']+", word):
            raise InputError(f"{path}: '{word}' is no parameter; write it as NAME=NUMBER")
    return proofs


def prove(proof: Proof, lib: Path = LIB, properties: Path = PROPERTIES) -> Result:
    """Only a failure leaves files behind: the folder of its waveform."""
    start, folder = time.monotonic(), Path(mkdtemp(prefix=f"unglare-{proof.cell}-"))
    result = None
    try:
        _write_model(proof, lib, properties, folder)
        result = _solve(proof, folder)
    finally:
        if result is None or result.waveform is None:
            shutil.rmtree(folder)
    return replace(result, seconds=round(time.monotonic() - start, 1))


def _write_model(proof: Proof, lib: Path, properties: Path, folder: Path) -> None:
    (folder / "lib").symlink_to(lib.resolve())
    checkers = (path for it in (PROPERTIES, properties) for path in sorted(it.glob("checkers/*.v")))
    modules = (lib / f"{proof.cell}.v", *checkers)
    texts = {path.name: sources.text_of(path) for path in modules}
    body, end, rest = texts[f"{proof.cell}.v"].rpartition("endmodule")
    texts[f"{proof.cell}.v"] = f'{body}`include "{proof.cell}.vh"\n{end}{rest}'
    settings = (f"-chparam {word.replace('=', ' ')}" for word in proof.parameters.split())
    script = _SCRIPT.format(files=" ".join(texts), cell=proof.cell, parameters=" ".join(settings))
    texts[f"{proof.cell}.vh"] = sources.text_of(properties / f"{proof.cell}.vh")
    for name, text in (texts | {"model.ys": script}).items():
        (folder / name).write_text(text, encoding="utf-8")
    try:
        find_tool("yosys").run("-q", "-e", _MISSPELT, "model.ys", cwd=folder)
    except ToolError as error:
        if misspelt := _MISSPELT_NAME.search(str(error)):
            _refuse_use_of(misspelt[1], properties / f"{proof.cell}.vh")
        raise


def _refuse_use_of(name: str, path: Path) -> None:
    """Yosys drops the place from a warning that it has made an error."""
    for number, line in enumerate(sources.text_of(path).splitlines(), 1):
        if re.search(rf"\b{re.escape(name)}\b", line.partition("//")[0]):
            raise InputError(f"{path}:{number}: nothing drives '{name}'; check its spelling")


def _solve(proof: Proof, folder: Path) -> Result:
    smtbmc, model = _smtbmc(), (folder / "model.smt2").read_text(encoding="utf-8")

    def solve(clocks: int, *options: str, seconds: int | None = None) -> str:
        # The solver's own limit can hang smtbmc, so it only ends a solver that is left behind.
        limit = ("--timeout", str(seconds + 5)) if seconds else ()
        arguments = *options, *limit, "-t", str(clocks), "model.smt2"
        try:
            done = smtbmc.run(*arguments, cwd=folder, check=False, timeout=seconds)
        except TimeoutExpired as expired:
            return (expired.stdout or b"").decode(errors="replace")
        if _PASSED not in done.stdout and _FAILED not in done.stdout:
            last_words = "\n".join((done.stdout + done.stderr).splitlines()[-5:])
            raise ToolError(f"yosys-smtbmc gave no verdict on {proof}:\n{last_words}")
        return done.stdout

    def result(verdict: Verdict, meaning: str, log: str = "") -> Result:
        causes = dict.fromkeys(_quoted(line, folder) for line in _COMPLAINT.findall(log))
        waveform = folder / f"{verdict}.vcd"
        kept = str(waveform) if waveform.exists() else None
        return Result(proof.cell, proof.parameters, verdict, meaning, tuple(causes), kept)

    for kind in ("assert", "cover"):
        if f"; yosys-smt2-{kind} " not in model:
            return result("vacuous", f"it has no {kind} statement")

    induction = solve(proof.induction, "-i", "--dump-vcd", "unproved.vcd")
    if _PASSED in induction:
        from_reset = solve(proof.induction + 1, "--dump-vcd", "refuted.vcd")
    else:  # a run from reset tells more, if there is one
        from_reset = solve(proof.search, "--dump-vcd", "refuted.vcd", seconds=_SEARCH_SECONDS)
    clocks = from_reset.count("Checking assertions in step")
    if _FAILED in from_reset:
        return result("refuted", f"fails on clock {clocks - 1} after power-up", from_reset)
    if _PASSED not in induction:
        held = clocks if _PASSED in from_reset else max(clocks - 1, 0)
        return result("unproved", f"holds for {held} clocks, but the induction fails", induction)

    covers = solve(proof.search, "-c")
    if _PASSED not in covers:
        meaning = f"not reached in {proof.search} clocks; `// search: N` looks further"
        return result("vacuous", meaning, covers)
    return result("proved", f"unbounded; covers reached: {covers.count('Reached cover')}")


def _smtbmc() -> Tool:
    """It needs `python3` and `z3`, and finds ours even if this environment is not active."""
    folders = sysconfig.get_path("scripts"), str(Path(sys.executable).parent), *os.get_exec_path()
    path = os.pathsep.join(folders)
    if not shutil.which("z3", path=path):
        raise ToolError("z3 is not installed; run `pip install z3-solver`")
    script = find_tool("yosys").companion("yosys-smtbmc")
    options = "-s", "z3", "--unroll", "--logic", "QF_BV", "--noprogress"
    return replace(script, options=options, environment={"PATH": path})


def _quoted(complaint: str, folder: Path) -> str:
    """The statement that a line of the solver's log is about."""
    if not (places := _PLACE.findall(complaint)):
        return complaint
    name, number = places[0]
    line = (folder / name).read_text(encoding="utf-8").splitlines()[int(number) - 1]
    inside = f" in {found[1].replace('/', '')}" if (found := _INSTANCE.search(complaint)) else ""
    return f"{name}:{number}{inside}: {line.strip()}"


def _chosen(names: Sequence[str], lib: Path) -> list[str]:
    known = cells_of(lib)
    if not known:
        raise InputError(f"{lib} holds no ug_*.v; give --lib a copy of rtl/lib")
    cells = [f"ug_{Path(name).stem.removeprefix('ug_')}" for name in names]
    for cell in cells:
        if cell not in known:
            raise InputError(unknown_name("cell", cell, known))
    return cells or known


_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command(help=__doc__)
@click.argument("cells", nargs=-1)
@click.option("--lib", type=_FOLDER, default=LIB, help="A folder to take as rtl/lib.")
@click.option("--properties", type=_FOLDER, default=PROPERTIES, help="One to take as rtl/formal.")
@click.option("--long", is_flag=True, help="Also prove at the `// prove long:` parameters.")
@click.option("--json", "as_json", is_flag=True, help="Print the results as JSON.")
def main(cells: tuple[str, ...], lib: Path, properties: Path, long: bool, as_json: bool) -> None:
    results = []
    try:
        proofs = [proof for cell in _chosen(cells, lib) for proof in proofs_of(cell, properties)]
        for proof in proofs:
            if long or not proof.long:
                results.append(prove(proof, lib, properties))
                click.echo(results[-1], err=as_json)
    except (InputError, ToolError) as error:
        click.echo(f"error: {error}", err=True)
        sys.exit(2)
    passed = all(result.verdict == "proved" for result in results)
    if as_json:
        click.echo(json.dumps({"passed": passed, "proofs": list(map(asdict, results))}, indent=2))
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
