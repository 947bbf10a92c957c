"""The timing of the sensors that the driver starts, and of the pictures sent to a monitor."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class SensorMode:
    driver: str  # its file in rtl/driver
    lane_mbps: float
    line_us: float
    frame_lines: int
    width: int = 1920
    height: int = 1080
    bits: int = 10
    lanes: int = 2

    @property
    def blanking_us(self) -> float:
        return (self.frame_lines - self.height) * self.line_us


_IMX290 = SensorMode("imx290", lane_mbps=445.5, line_us=4400 / 148.5, frame_lines=1125)

# Each has a built-in tuning of the same name.
SENSORS = {
    "imx290": _IMX290,
    "imx291": _IMX290,
    "ov5640": SensorMode("ov5640", lane_mbps=420, line_us=2500 / 84, frame_lines=1120),
}


@dataclass(frozen=True)
class Axis:
    """Pixels along a line, or lines down a frame, in the order of their sending."""

    active: int
    front: int
    sync: int
    back: int

    @property
    def total(self) -> int:
        return self.active + self.front + self.sync + self.back


@dataclass(frozen=True)
class VideoMode:
    pixel_mhz: float
    across: Axis
    down: Axis

    @property
    def serial_mhz(self) -> float:
        """Ten bits a pixel, on both edges."""
        return 5 * self.pixel_mhz

    @property
    def line_us(self) -> float:
        return self.across.total / self.pixel_mhz


_FULL_HD = Axis(1920, 88, 44, 148), Axis(1080, 4, 5, 36)

# CTA-861's formats 4, 34 and 16.
VIDEO_MODES = {
    "720p60": VideoMode(74.25, Axis(1280, 110, 40, 220), Axis(720, 5, 5, 20)),
    "1080p30": VideoMode(74.25, *_FULL_HD),
    "1080p60": VideoMode(148.5, *_FULL_HD),
}


def fastest_serial_mhz(part: str) -> int:
    """What the part's BUFIO can carry. All but the 600 are recalled from DS187 and DS191."""
    found = re.match(r"x[acq]7z(\d+).*?-L?(\d)", part, re.IGNORECASE)
    is_kintex, is_fast = bool(found and int(found[1]) >= 30), bool(found and found[2] != "1")
    if is_kintex:
        return 800 if is_fast else 710
    return 680 if is_fast else 600
