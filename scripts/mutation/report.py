"""The count, as data and as text."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from .campaign import Result


def summary(results: list[Result], equivalents: Mapping[str, str]) -> dict[str, Any]:
    """An equivalent mutant counts as not caught."""
    results = sorted(results, key=lambda it: (it.mutant.file, it.mutant.span))
    counted = [it for it in results if it.verdict.outcome != "refused"]
    caught = [it for it in counted if it.verdict.outcome == "caught"]
    drawn, found = (Counter(_part_of(it.mutant.file) for it in some) for some in (counted, caught))
    missed = [it.mutant.id for it in counted if it.verdict.outcome != "caught"]
    return {
        "mutants": len(counted),
        "caught": len(caught),
        "equivalent": sum(name in equivalents for name in missed),
        "unexplained": sum(name not in equivalents for name in missed),
        "refused": len(results) - len(counted),
        "by_layer": Counter(it.verdict.layer for it in caught),
        "by_part": {part: {"mutants": drawn[part], "caught": found[part]} for part in drawn},
        "results": [_entry(it, equivalents) for it in results],
    }


def lines(found: Mapping[str, Any]) -> Iterator[str]:
    for it in found["results"]:
        if it["outcome"] in ("survived", "undecided"):
            yield f"{it['file']}:{it['line']}: {it['id']} {it['outcome']} {it['message']}".rstrip()
            yield f"  - {it['was']}\n  + {it['now']}"
            if it["equivalent"]:
                yield f"  equivalent: {it['equivalent']}"
    for part, counts in found["by_part"].items():
        yield f"{part:12}{counts['caught']:4} of {counts['mutants']}"
    share = found["caught"] / max(found["mutants"], 1)
    layers = ", ".join(f"{count} by {layer}" for layer, count in found["by_layer"].items())
    yield f"Caught {found['caught']} of {found['mutants']} ({share:.1%}): {layers or 'none'}."
    yield f"Of the rest, {found['equivalent']} equivalent and {found['unexplained']} unexplained."
    yield f"Not counted: {found['refused']} that did not compile."


def _entry(result: Result, equivalents: Mapping[str, str]) -> dict[str, Any]:
    mutant = result.mutant
    facts = ("id", "file", "line", "kind", "was", "now", "repeat")
    return {
        **{name: getattr(mutant, name) for name in facts},
        **asdict(result.verdict),
        "equivalent": equivalents.get(mutant.id),
        "seconds": result.seconds,
    }


def _part_of(file: str) -> str:
    return Path(file).parent.name
