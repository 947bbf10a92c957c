"""What the raw format names of V4L2 and libcamera say about a sensor."""

import re

from unglare.model.stream import BAYER_ORDERS

PISP_CURE = (
    "Raspberry Pi 5's compressed raw (PISP_COMP1), which unglare does not decode; "
    "capture it uncompressed, as with `rpicam-raw --mode 1920:1080:12:U`, or as DNG"
)

# SRGGB10 and SRGGB10P are V4L2's, SRGGB10_CSI2P is libcamera's, and SRGGB10_1X10 a media bus code.
NAME = (
    rf"(?:v4l2_pix_fmt_|media_bus_fmt_)?s?(?P<bayer>{'|'.join(BAYER_ORDERS)})"
    r"(?P<bits>8|10|12|14|16)(?:(?P<packed>_csi2p|p)|(?P<bus>_1x\d+))?"
)
PISP_NAME = r"pisp_comp\d|(?<![a-z0-9])pc[12][rgbm](?![a-z0-9])"

# V4L2's four-character codes, in the order of BAYER_ORDERS. Their letter case matters.
_CODES = {
    "8": ("RGGB", "GRBG", "GBRG", "BA81"),
    "10": ("RG10", "BA10", "GB10", "BG10"),
    "12": ("RG12", "BA12", "GB12", "BG12"),
    "14": ("RG14", "GR14", "GB14", "BG14"),
    "16": ("RG16", "GR16", "GB16", "BYR2"),
    "10p": ("pRAA", "pgAA", "pGAA", "pBAA"),
    "12p": ("pRCC", "pgCC", "pGCC", "pBCC"),
    "14p": ("pREE", "pgEE", "pGEE", "pBEE"),
}
FOURCC = {
    code: f"s{bayer}{ending}"
    for ending, codes in _CODES.items()
    for bayer, code in zip(BAYER_ORDERS, codes, strict=True)
}


def format_facts(name: str) -> dict[str, object]:
    """The keys of `[sensor]` that a format's name or code gives. Raises ValueError."""
    if re.search(PISP_NAME, name, re.IGNORECASE):
        raise ValueError(f"{name} is {PISP_CURE}")
    match = re.fullmatch(NAME, _spelt_out(name.strip()), re.IGNORECASE)
    if not match or (match["packed"] and match["bits"] in ("8", "16")):
        raise ValueError(
            "should be a Bayer format of V4L2 or libcamera, such as SRGGB10, pRAA or "
            f"SBGGR12_CSI2P, not {name!r}"
        )
    facts = {"bayer": match["bayer"].lower(), "bits": int(match["bits"])}
    if match["bus"]:  # describes the wire, and nothing of memory
        return facts
    unpacked = "u8" if match["bits"] == "8" else "u16le"
    return {**facts, "packing": "mipi" if match["packed"] else unpacked}


def _spelt_out(name: str) -> str:
    """A code in another letter case will do, unless two codes differ only in that."""
    alike = [full for code, full in FOURCC.items() if code.lower() == name.lower()]
    return FOURCC.get(name) or (alike[0] if len(alike) == 1 else name)
