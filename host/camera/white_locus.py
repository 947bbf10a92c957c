"""How a sensor's white balance moves with the light's colour temperature."""

import math

from unglare.camera.light import Colour

_WAVELENGTHS = (600e-9, 535e-9, 460e-9)  # about the middle of each filter
_RADIATION = 1.4388e-2  # the second constant of Planck's law, in metre kelvins


def relit(wb: tuple[float, ...], kelvin: float, other: float) -> Colour:
    """The gains under a black body of `other`, from those under one of `kelvin`. Green's stays."""
    red, green, blue = (
        math.expm1(_RADIATION / (it * other)) / math.expm1(_RADIATION / (it * kelvin))
        for it in _WAVELENGTHS
    )
    return wb[0] * red / green, wb[1], wb[2] * blue / green
