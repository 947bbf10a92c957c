"""Works out what a raw input is: from its header or, failing that, from its content."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from unglare.formats.clip import Frame
from unglare.formats.content.mosaic import Greens, find_greens
from unglare.formats.content.survey import Survey, depth_of_words
from unglare.formats.facts import CONTENT, FILE, Facts, as_flags
from unglare.formats.inputs import as_clip, name_facts, open_stored
from unglare.formats.names import refuse_pisp_name
from unglare.formats.readers import folder, kinds
from unglare.formats.readers.dump_content import Content
from unglare.formats.readers.files import read_head
from unglare.formats.readers.stored import Stored
from unglare.model.sensor import DUMP_KEYS, WORD_BITS, Sensor
from unglare.notes import note

_KEYS = {"width": "size", "height": "size", "bits": "bits", "packing": "packing", "bayer": "bayer"}
_SLACK = 32  # samples by which a size that was found may be off


@dataclass(frozen=True)
class Identity:
    kind: str
    sensor: Sensor
    # For each of _KEYS that applies: sure, likely or unsure; or else who says so.
    confidence: dict[str, str]
    frames: int | None = None
    first: Frame | None = None  # None if no rows show
    bayer_alternative: str | None = None  # as likely as `sensor.bayer`, for all that the data shows
    flags: str | None = None  # those that read it under any name


def identify(path: Path, facts: Facts, skip: int = 0) -> Identity:
    facts = name_facts(path, facts)
    confidence: dict[str, str] = {}
    if found := _survey(path):
        facts, confidence = _with_survey(str(path), facts, found), dict(found.confidence)
        if not facts.sensor.size:
            return Identity(kinds.DUMP, facts.sensor, {**confidence, "bayer": "unsure"})
    stored, facts = open_stored(path, facts)
    if not stored.exact_bits and not stored.cut_off:
        facts, confidence["bits"] = _with_depth(stored, facts)
    clip = as_clip(stored, facts, skip=skip)
    facts.note_conflicts(clip.name)

    [first] = clip.frames(1)
    greens = find_greens(first)
    bayer, alternative = (clip.sensor.bayer, None) if clip.sensor.bayer else greens.orders
    chosen = facts.stated("packing") and facts.sensor.packing == stored.packing
    packing = stored.packing if stored.headerless or chosen else None
    known = clip.sensor.model_copy(update={"size": stored.size, "bayer": bayer, "packing": packing})
    confidence = _credited(facts, known, {**confidence, "bayer": _trust(greens)})
    told = () if stored.headerless else [key for key in known.facts if facts.origin(key) == FILE]
    flags = as_flags({key: it for key, it in known.facts.items() if key not in told})
    return Identity(stored.kind, known, confidence, clip.length, first, alternative, flags)


def _survey(path: Path) -> Survey | None:
    """None for a file with a header."""
    file = folder.frame_files(path)[0] if kinds.is_folder(path) else path
    if kinds.kind_of(file) != kinds.DUMP:
        return None
    refuse_pisp_name(file.name, str(file))
    return Content(str(file), partial(read_head, file), file.stat().st_size).survey()


def _with_survey(name: str, facts: Facts, found: Survey) -> Facts:
    """The content fills the gaps in what is said, and overrules a name that is plainly wrong."""
    seen, named = found.sensor, facts.named
    if seen.size and found.confidence["width"] != "unsure" and not _agree(named, seen):
        note(f"the name of {name} says {as_flags(named.facts)}, which its content belies")
        facts = replace(facts, named=Sensor(bayer=named.bayer))
    said = facts.sensor
    kept = seen.facts
    if not _agree(said, seen):
        kept = {key: it for key, it in kept.items() if key not in DUMP_KEYS}
    elif said.size and seen.size and found.pitch:
        # The picture that is asked for may be smaller than the one that was found.
        if said.size[0] < seen.size[0]:
            kept["stride"] = found.pitch
        if 0 < seen.size[1] - said.size[1] <= _SLACK:
            kept["frame_bytes"] = seen.frame_bytes or found.pitch * seen.size[1]
        elif said.size[1] - seen.size[1] > _SLACK:
            kept.pop("frame_bytes", None)
    if seen.packing not in ("u8", "mipi"):  # judged again, once the words are read as is said
        kept = {key: it for key, it in kept.items() if key not in ("bits", "align", "shift")}
    return replace(facts, content=Sensor.model_validate(kept))


def _agree(said: Sensor, seen: Sensor) -> bool:
    """Whether they can mean the same rows."""
    if said.packing and seen.packing and said.packing != seen.packing:
        return False
    if seen.packing in ("u8", "mipi") and said.bits not in (None, seen.bits):
        return False
    return not (said.size and seen.size) or abs(said.size[0] - seen.size[0]) <= _SLACK


def _with_depth(stored: Stored, facts: Facts) -> tuple[Facts, str]:
    first = next(stored.read(0))
    if first.min() < 0 or first.max() >> WORD_BITS:  # refused when it is read
        return facts, "unsure"
    depth, confidence = depth_of_words(first, facts.sensor.bits)
    return replace(facts, content=Sensor.model_validate(facts.content.facts | depth)), confidence


def _trust(greens: Greens) -> str:
    return "sure" if greens.sure else "likely" if greens.likely else "unsure"


def _credited(facts: Facts, known: Sensor, found: dict[str, str]) -> dict[str, str]:
    credited = {}
    for fact, key in _KEYS.items():
        origin = facts.origin(key)
        guessed = origin in (None, CONTENT)
        if key in known.facts:
            credited[fact] = found.get(fact, "unsure") if guessed else f"from {origin}"
    return credited
