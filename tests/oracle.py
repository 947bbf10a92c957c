"""The `classic` pipeline in NumPy, from its specification. It shares no code with the model."""

import numpy as np

R, GR, GB, B = range(4)
SITES = {"rggb": [[R, GR], [GB, B]], "grbg": [[GR, R], [B, GB]]}
SITES |= {"gbrg": [[GB, B], [R, GR]], "bggr": [[B, GB], [GR, R]]}
AEC_RESET = {"gain": 64, "smoothed": 1024, "p98": 255, "frame": 0}
AEC_STATES = ("idle", "lift", "clamp", "both", "cut")


def sites(shape, bayer):
    height, width = shape
    return np.tile(SITES[bayer], (height // 2 + 1, width // 2))[:height]


def greens(shape, bayer):
    site = sites(shape, bayer)
    return (site == GR) | (site == GB)


def box_sum(plane, reach, border):
    (height, width), padded = plane.shape, np.pad(plane, reach, border)
    columns = sum(padded[y : y + height] for y in range(2 * reach + 1))
    return sum(columns[:, x : x + width] for x in range(2 * reach + 1))


def bloom_fill(raw, bayer, bits=10):
    r8 = raw.astype(np.int64) >> (bits - 8)
    return np.where(greens(raw.shape, bayer), r8, r8[:, np.arange(raw.shape[1]) ^ 1])


def bloom_vsum(fill):
    return box_sum(fill, 5, "edge")


def bloom_excess(vsum, compared):
    return np.maximum(0, ((vsum * 542 + 32768) >> 16) - compared)


def bloom_local(excess, r8, p98):
    core = max(1, (p98 * 200) >> 8)
    inv = min(65535, 65536 // core)
    t = np.where(excess >= core, 256, (excess * inv) >> 8)
    return np.where(r8 > core, 64, 64 - ((32 * t) >> 8))


def bloom_scale(raw, black, g, local, bits=10):
    gain = (g * local + 32) >> 6
    return np.minimum(2**bits - 1, (np.maximum(raw - black, 0) * gain + 32) >> 6)


def bloom(raw, words, bayer="rggb", bits=10):
    raw = raw.astype(np.int64)
    if words["bypass"]:
        return raw
    r8, fill = raw >> (bits - 8), bloom_fill(raw, bayer, bits)
    excess = bloom_excess(bloom_vsum(fill), fill if words["compare"] else r8)
    local = bloom_local(excess, r8, words["p98"]) if words["enable"] else 64
    blacks = np.array([words[f"black_{site}"] for site in ("r", "gr", "gb", "b")])
    return bloom_scale(raw, blacks[sites(raw.shape, bayer)], words["gain"], local, bits)


def demosaic(mosaic, bayer="rggb"):
    """A pixel's own colour, and for the others the rounded mean of that colour within 3x3."""

    def around(plane):
        return box_sum(plane.astype(np.int64), 1, "reflect")

    mosaic, planes = mosaic.astype(np.int64), []
    for colour in ((R,), (GR, GB), (B,)):
        known = np.isin(sites(mosaic.shape, bayer), colour)
        count = around(known)
        planes.append(np.where(known, mosaic, (around(mosaic * known) + count // 2) // count))
    return np.dstack(planes)


def gamma_table(wb, gamma):
    level = np.minimum(np.arange(256) * wb, 255) / 255
    return np.floor(255 * level ** (1 / gamma) + 0.5).astype(np.int64)


def wb_gamma(rgb, words, bits=10):
    tables = np.array([words[colour] for colour in ("red", "green", "blue")])
    return tables[np.arange(3), rgb >> (bits - 8)]


def aec(raw, words, state, bayer="rggb", bits=10):
    """The statistics of a frame, and the state after it."""
    ranked = np.sort(raw[greens(raw.shape, bayer)].astype(np.int64) >> (bits - 8))
    p02, p50, p98 = (int(ranked[-(-nn * ranked.size // 100) - 1]) for nn in (2, 50, 98))
    over = int(np.count_nonzero(raw >= words["over_level"]))
    under = int(np.count_nonzero(raw <= words["under_level"]))

    g, s = state["gain"], state["smoothed"]
    low = max(0, p02 - (words["black"] >> (bits - 8)))
    safe = min(words["max_gain"], words["highlight_limit"] * 64 // max(p98, 1))
    lift = min(words["max_gain"], words["shadow_target"] * 64 // max(low, 1))
    bright, dark = p98 > words["highlight_limit"], low <= words["noise_floor"]
    table = (
        ("cut", over > raw.size >> 7, min(g, (3 * safe) >> 2)),
        ("both", bright and dark, min(g, safe)),
        ("clamp", bright, min(g, safe)),
        ("lift", dark, max(g, min(lift, safe))),
        ("idle", True, g),
    )
    name, target = next((name, target) for name, when, target in table if when)

    if words["enable"]:
        target = min(max(target, words["min_gain"]), words["max_gain"])
        s = target << 4 if name == "cut" else s + (((target << 4) - s) >> 2)
        g += min(max(((s + 8) >> 4) - g, -words["slew"]), words["slew"])
    else:
        g = words["gain"]
    frame = (state["frame"] + 1) % 2**16
    statistics = {"frame": frame, "state": AEC_STATES.index(name), "gain": g}
    statistics |= {"p02": p02, "p50": p50, "p98": p98, "over": over, "under": under}
    return statistics, {"gain": g, "smoothed": s, "p98": p98, "frame": frame}


def classic(frames, words, bayer="rggb", bits=10):
    """For each frame of a clip, every block's picture as (H, W, C), and aec's statistics."""
    state = AEC_RESET
    metering = {**words["aec"], "black": words["bloom"]["black_gr"]}
    for raw in frames:
        gain = state["gain"] if metering["enable"] else metering["gain"]
        dimmed = bloom(raw, {**words["bloom"], "gain": gain, "p98": state["p98"]}, bayer, bits)
        rgb = demosaic(dimmed, bayer)
        pictures = {"bloom": dimmed[..., None], "demosaic": rgb}
        pictures["wb_gamma"] = wb_gamma(rgb, words["wb_gamma"], bits)
        statistics, state = aec(raw, metering, state, bayer, bits)
        yield pictures, statistics
