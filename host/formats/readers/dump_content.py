"""Holds a dump's stated layout against its content."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from unglare.formats.content.colour import colour_layout
from unglare.formats.content.packing import Bytes, Packing, find_packing, looks_pisp_compressed
from unglare.formats.content.pitch import Pitches
from unglare.formats.content.survey import HEAD_BYTES, Survey, survey
from unglare.formats.facts import Facts, as_flags
from unglare.formats.layout import Layout, Packer
from unglare.formats.readers.stored import colour_picture
from unglare.model.errors import InputError
from unglare.model.pixel_formats import PISP_CURE
from unglare.notes import note

_GLANCE_BYTES = 4 << 20
_EXCERPT_BYTES = 1 << 17
_MARGIN_ROWS = 64


@dataclass(frozen=True)
class Content:
    name: str
    read: Callable[[int, int], bytes]  # up to so many bytes, from this offset
    total_bytes: int | None

    def survey(self, most_bytes: int = HEAD_BYTES, offset: int = 0) -> Survey:
        """What the bytes from `offset` on show. Refuses those that hold no mosaic."""
        head = self._bytes(most_bytes, offset)
        self._refuse_pisp(head)
        found = survey(head, len(head) if self.total_bytes is None else self.total_bytes - offset)
        if found.colour:
            raise colour_picture(self.name, "three bytes a pixel")
        return found

    def suggestion(self, lead: str, layout: Layout | None = None) -> str:
        """`lead` and the flags that the content suggests, unless they add nothing to `layout`."""
        found = None if self.total_bytes is None else self.survey()
        if not found or found.confidence["width"] == "unsure":
            return ""
        if layout and _is_cut_short(found, layout):
            return ""
        return f"{lead}what its content suggests: {as_flags(found.sensor.facts)}"

    def check(self, layout: Layout, facts: Facts) -> None:
        """A glance at every dump, and a survey of those that the glance finds odd."""
        head = self._bytes(_GLANCE_BYTES, layout.offset)
        self._refuse_pisp(head)
        if self._is_drawn(layout):
            return
        colour = colour_layout(head, as_words=layout.packer.packing.startswith("u16"))
        if colour and not facts.stated("packing"):
            raise colour_picture(self.name, colour)
        packing = find_packing(head)
        pitches = Pitches(head, packing.period, _EXCERPT_BYTES).candidates()
        if packing.name == "rgb":  # a test pattern may have that rhythm, but not such rows too
            if pitches[:1] == [3 * layout.width] and not facts.stated("packing"):
                raise colour_picture(self.name, "three bytes a pixel")
            return
        same_packing, runs_on = _same_kind(packing, layout.packer), self._runs_on(layout)
        odd_height = runs_on or layout.height > layout.width
        if pitches and (odd_height or not same_packing or pitches[0] != layout.stride):
            few_frames = min(max(4 * layout.frame_bytes, _GLANCE_BYTES), HEAD_BYTES)
            found = self.survey(few_frames, layout.offset)
            # The colours of a cell confirm a layout. Test patterns and dark frames lack them.
            if found.confidence["width"] != "unsure" and found.greens and found.greens.likely:
                other_height = self.total_bytes and _other_height(found, layout, runs_on=runs_on)
                if other_height or not same_packing or found.pitch != layout.stride:
                    self._doubt(found, layout, facts, refuse=not same_packing)
                return
        if layout.packer.packing == "u8" and packing.name != "u8":
            flags = as_flags({"packing": packing.name, "bits": packing.bits or "N"})
            note(f"{self.name} is read as bytes, but may hold wider samples; if so, give {flags}")

    def _is_drawn(self, layout: Layout) -> bool:
        """Rows that repeat exactly at the stated stride confirm it, as bars and stripes do."""
        needed, rows = layout.packer.row_bytes(layout.width), (0, 2, layout.height // 4 * 2)
        first, *rest = (self.read(needed, layout.offset + row * layout.stride) for row in rows)
        return len(set(first)) > 1 and all(row == first for row in rest)

    def _runs_on(self, layout: Layout) -> bool:
        """Whether the second frame starts as the first ends, and not as it starts."""
        packer, needed = layout.packer, layout.packer.row_bytes(layout.width)
        starts = (0, (layout.height - 2) * layout.stride, layout.frame_bytes)
        rows = [self._bytes(needed, layout.offset + start) for start in starts]
        if len(rows[-1]) < needed:
            return False
        first, last, following = packer.unpack(np.stack(rows), layout.width).astype(np.int32)
        return bool(2 * np.abs(following - last).mean() < np.abs(following - first).mean())

    def _doubt(self, found: Survey, layout: Layout, facts: Facts, *, refuse: bool) -> None:
        suggested = found.sensor.facts | ({"offset": layout.offset} if layout.offset else {})
        if self.total_bytes is None and found.sensor.size:  # a pipe's length says nothing
            suggested["size"] = (found.sensor.size[0], layout.height)
            suggested.pop("frame_bytes", None)
        doubt = (
            f"{self.name} does not look like {facts.cite('size')} {layout.packer} with a stride "
            f"of {layout.stride}; its content suggests {as_flags(suggested)}"
        )
        if refuse and not facts.stated("packing"):
            packing = layout.packer.packing
            raise InputError(f"{doubt}; if it is right as it is, give --packing {packing}")
        note(doubt)

    def _bytes(self, count: int, offset: int) -> Bytes:
        return np.frombuffer(self.read(count, offset), np.uint8)

    def _refuse_pisp(self, head: Bytes) -> None:
        if looks_pisp_compressed(head):
            raise InputError(f"{self.name} looks like {PISP_CURE}")


def _same_kind(packing: Packing, packer: Packer) -> bool:
    """Byte order is judged later, on the words."""
    if packer.packing.startswith("u16"):
        return packing.name.startswith("u16")
    return (packing.name, packing.bits) == (packer.packing, packer.bits)


def _is_cut_short(found: Survey, layout: Layout) -> bool:
    """Whether the rows are as stated, and only their number is odd."""
    same_rows = found.pitch == layout.stride and found.sensor.packing == layout.packer.packing
    if not same_rows or not found.sensor.size or (found.sensor.offset or 0) != layout.offset:
        return False
    return not layout.height <= found.sensor.size[1] <= layout.height + _MARGIN_ROWS


def _other_height(found: Survey, layout: Layout, *, runs_on: bool) -> bool:
    """Whether a frame has been taken for several, or several for one."""
    height = found.sensor.size[1] if found.sensor.size else layout.height
    if height > layout.height:
        return runs_on and height % layout.height == 0
    return 2 * height <= layout.height
