"""The `veil` block in NumPy, from the equations on its page. It shares no code with the model."""

from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from tests.oracle import sites

RED, GREEN, BLUE = range(3)
MOST_LAMPS = 12
SLOPES = range(8, 13)
LOGARITHMS = np.rint(64 * np.log2(np.arange(64, 128) / 64)).astype(np.int64)
POWERS = np.rint(256 * 2 ** (np.arange(64) / 64)).astype(np.int64)


def lg(n):
    n = np.maximum(n, 1).astype(np.int64)
    octave = np.frexp(n)[1] - 1
    return 64 * octave + LOGARITHMS[((n << 6) >> octave) - 64]


def ex(level):
    return (POWERS[level & 63] << (level >> 6)) >> 8


def fall(q, log_square):
    return (q * log_square) >> 3


@dataclass(frozen=True)
class Lamp:
    centre: np.ndarray  # x, y
    speed: np.ndarray
    q: int
    amplitudes: np.ndarray  # by colour
    held: int = 0  # frames


def colours_of(shape, bayer):
    return np.array([RED, GREEN, GREEN, BLUE])[sites(shape, bayer)]


def tiles(plane, height, width, padding):
    """(rows, height, columns, width), padded to whole tiles."""
    margins = (0, -plane.shape[0] % height), (0, -plane.shape[1] % width)
    padded = np.pad(plane, margins, constant_values=padding)
    return padded.reshape(-1, height, padded.shape[1] // width, width)


def in_groups(plane):
    """Each line as whole groups, of which the last is its last four pixels."""
    width = plane.shape[1]
    return np.hstack([plane[:, : (width - 1) // 4 * 4], plane[:, -4:]])


def span_floors(levels, colours):
    """f by colour, line and span; 1023 for the colour that a line lacks."""
    floors = np.full((3, len(levels), -(-levels.shape[1] // 8)), 1023)
    for parity in (0, 1):
        means = (levels[:, parity::4] + levels[:, parity + 2 :: 4]) >> 1
        floors[colours[:, parity], np.arange(len(levels))] = tiles(means, 1, 2, 1023).min((1, 3))
    return floors


def clipped_areas(clipped, colours):
    counts = [tiles(clipped & (colours == c), 16, 16, False).sum((1, 3)) for c in range(3)]
    return np.max([4 * counts[RED], 2 * counts[GREEN], 4 * counts[BLUE]], axis=0)


def blobs(areas):
    """(S, X, Y) of each, in the order in which they end."""
    ended, above = [], []
    for row, cells in enumerate([*areas, []]):
        runs = []
        for lit, group in groupby(enumerate(cells), lambda cell: cell[1] >= 32):
            if lit:
                columns, n = np.array(list(group)).T
                runs.append((columns, np.array([n.sum(), n @ columns, n.sum() * row])))
        for columns, sums in above:
            touching = (to for at, to in runs if set(at) & set(columns))
            if (heir := next(touching, None)) is None:
                ended.append(sums)
            else:
                heir += sums
        above = runs
    return ended


def largest(candidates):
    """Once every place is taken, a larger blob takes that of the first smallest."""
    places = []
    for blob in candidates:
        areas = [area for area, *_ in places]
        if len(places) < MOST_LAMPS:
            places.append(blob)
        elif blob[0] > min(areas):
            places[np.argmin(areas)] = blob
    return places


def distance(one, other):
    return int(np.abs(one - other).sum())


def fitted(floor_map, area, centre, old):
    """q, and A by colour."""
    stride = 4 if area >= 16384 else 2 if area >= 4096 else 1
    steps = np.mgrid[-8:9, -8:9].reshape(2, -1)
    cells = (centre >> 4)[:, None] + stride * steps
    inside = (cells >= 0).all(0) & (cells[0] < floor_map.shape[2]) & (cells[1] < floor_map.shape[1])
    cells, outermost = cells[:, inside], np.abs(steps[:, inside]).max(0) == 8
    floors = floor_map[:, cells[1], cells[0]]
    reach = lg(((np.abs(16 * cells + 8 - centre[:, None]) + 7) ** 2).sum(0))
    ring, edge = lg(area + 1024), lg(area) - 106
    f1, f2, f3 = (
        floors.min(1, where=within, initial=1023)
        for within in (reach <= ring, reach <= ring + 128, True)
    )

    def amplitudes(q):
        under = lg(floors - np.maximum((5 * f3) >> 3, f3 - 16)[:, None] + 8) + fall(q, reach)
        limits = (
            under.min(1, where=floors < 640, initial=2**20),
            lg((5 * (f1 - f2)) >> 2) + fall(q, ring),
            lg((3 * (1023 - f1)) >> 1) + fall(q, edge),
        )
        return np.min(limits, axis=0)

    def merit(q):
        kept = old is not None and q == old.q
        return amplitudes(q)[lead] - fall(q, ring) - 6 * max(0, 10 - q) + 8 * kept, q

    drop = f1 - f2
    lead = max(RED, BLUE, key=lambda colour: drop[colour])
    lead = lead if drop[lead] > 1.25 * drop[GREEN] else GREEN
    q = max(SLOPES, key=merit)
    a = amplitudes(q)
    a = np.where(np.abs(a - a[lead]) <= 8, a[lead], a)
    rim = np.minimum(floors[GREEN, outermost], 255).sum()
    faint, crowded = max(0, 448 - a[lead] + fall(q, edge)), (floors[:, reach > ring] >= 640).any()
    doubt = 2 * faint + 12 * crowded + np.clip(rim // 64 - f3[GREEN] - 32, 0, 24)
    a = np.maximum(0, a + 256 - doubt) * (faint < 128 and not (crowded and area < 512))
    if old is not None and q == old.q:
        a = np.where(a < old.amplitudes, old.amplitudes - ((old.amplitudes - a + 3) >> 2), a)
    return q, a


def tracked(floor_map, areas, last, words):
    """The lamps of this frame, and then those that are held."""
    found = []
    for area, *moments in largest(blob for blob in blobs(areas) if blob[0] >= words["min_area"]):
        centre = 16 * np.array(moments) // area + 8
        d, old = min(
            ((distance(centre, it.centre), it) for it in last),
            key=lambda pair: pair[0],
            default=(0, None),
        )
        old = old if d <= 64 else None
        speed = centre - old.centre if old is not None and d > 2 else np.zeros(2, int)
        found.append(Lamp(centre, speed, *fitted(floor_map, area, centre, old)))
    held = [
        replace(it, centre=it.centre + it.speed, held=it.held + 1)
        for it in last
        if found
        and it.held < words["hold"]
        and all(distance(it.centre, new.centre) > 64 for new in found)
    ]
    return (found + held)[:MOST_LAMPS]


def veil_at(lamps, xs, ys):
    """By colour, y and x."""
    total = np.zeros((3, len(ys), len(xs)), np.int64)
    for lamp in lamps:
        squares = (xs - lamp.centre[0]) ** 2 + (ys[:, None] - lamp.centre[1]) ** 2
        total += ex(np.clip(lamp.amplitudes[:, None, None] - fall(lamp.q, lg(squares)), 0, 895))
    return np.minimum(1023, total >> 4)


def bare_scene(floor_map, lamps):
    """B."""
    shining = [it for it in lamps if not it.held]
    ys, xs = (16 * np.arange(cells) + 8 for cells in floor_map.shape[1:])
    bare = np.maximum(0, floor_map - veil_at(shining, xs, ys))
    return np.maximum(0, bare - (bare >> 4) - 2)


def to_the_left(nodes):
    """The first span has its node on both sides."""
    return np.concatenate([nodes[..., :1], nodes[..., :-1]], axis=-1)


def trusts(supports, k):
    """s by line and node."""
    lines = [np.full(supports.shape[1], k)]
    for support in supports[:-1]:
        s, around = lines[-1], np.pad(lines[-1], 1, constant_values=k)
        limits = support, np.append(support[1:], k), s + 16, around[:-2] + 16, around[2:] + 16
        lines.append(np.maximum(s - 32, np.min(limits, axis=0)))
    return np.array(lines)


def checksums(floor_map, lamps):
    cells = floor_map[RED] | floor_map[GREEN] << 10 | floor_map[BLUE] << 20
    shifts = np.array([0, 4, 0, 8, 12, 9, 0, 2, 4])
    parts = [(*it.centre % 4096, *it.speed % 256, it.q, it.held, *it.amplitudes) for it in lamps]
    return {
        "floor_sum": (cells ^ cells >> 16).sum() % 2**16,
        "lamp_sum": sum(np.bitwise_xor.reduce(part << shifts) for part in parts) % 2**16,
    }


def at_depth(samples, given, wanted):
    return (samples << wanted) >> given


class Veil:
    """For a clip whose frames have one size."""

    def __init__(self, words, bayer="rggb", bits=10):
        self.words, self.bayer, self.bits = words, bayer, bits
        self.frame, self.lamps, self.k, self.floor_map = 0, [], 0, None

    def process(self, mosaic):
        """The picture and the statistics."""
        mosaic, words = mosaic.astype(np.int64), self.words
        levels = in_groups(at_depth(mosaic, self.bits, 10))
        colours = colours_of(levels.shape, self.bayer)
        floors = span_floors(levels, colours)
        if self.lamps and words["enable"] and not words["bypass"]:
            room = np.minimum(mosaic - ((mosaic + 7) >> 3), 2 * (2**self.bits - 1 - mosaic))
            veil = self._veil(floors, colours)[:, : mosaic.shape[1]]
            mosaic = mosaic - np.minimum(veil, room)

        self.floor_map = np.array([tiles(f, 16, 2, 1023).min((1, 3)) for f in floors])
        areas = clipped_areas(levels >= words["clip_level"], colours)
        self.lamps = tracked(self.floor_map, areas, self.lamps, words)
        level = int(np.minimum(floors[GREEN], 255).sum() // floors[GREEN].size)
        self.k = min(max(4 * (words["day_level"] - level), 0), words["strength"])
        self.frame += 1
        held = sum(it.held > 0 for it in self.lamps)
        statistics = {"frame": self.frame, "lamps": len(self.lamps) - held, "held": held}
        statistics |= {"level": level, "strength": self.k}
        return mosaic, statistics | checksums(self.floor_map, self.lamps)

    def _veil(self, floors, colours):
        """v of each pixel."""
        _, height, spans = floors.shape
        lines, columns = np.ogrid[:height, : colours.shape[1]]
        moved = [replace(it, centre=it.centre + it.speed) for it in self.lamps]
        grid = veil_at(moved, 8 * np.arange(1, spans + 1), 8 * np.arange(height // 8 + 2))
        above, h, i = np.arange(height) >> 3, lines & 7, columns & 7
        u = (grid[:, above] * (8 - h) + grid[:, above + 1] * h) >> 3

        bare = bare_scene(self.floor_map, self.lamps)[:, lines >> 4, np.arange(spans) >> 1]
        low = np.minimum(u, to_the_left(u))
        support = self.k - 4 * (lg(low) - lg(np.maximum(0, floors - bare) + 1))
        supports = np.clip(support[colours[:, :2], lines].min(1), 0, self.k)

        brightest = np.pad(floors[colours[:, :2], lines].max(1), ((2, 0), (0, 1)))
        room = 1023 - np.maximum(brightest[:, :-1], brightest[:, 1:])
        t = (u * np.min([trusts(supports, self.k), room[1:-1], room[:-2]], axis=0)) >> 8
        left, right = (nodes[colours, lines, columns >> 3] for nodes in (to_the_left(t), t))
        return at_depth(left * (8 - i) + right * i, 13, self.bits)
